"""Every case file, with what its debrief says."""

from floorsim.generators.cases import scenes
from floorsim.generators.cases.case_file import CaseFile, CitedConduct

_UNRECORDED = CitedConduct(
    "a client was told that his order had been announced before it was recorded in the Electronic Order Capture system",
    "Rule 955NY",
)
_UNHEARD = CitedConduct(
    'a client was told "announced" before the crowd had heard the size and the price, so the other side hedged first',
    "NYSE Arca Rule 11.1(b)",
)
_HANDLING = CitedConduct(
    "an agency order was not exposed and announced, a trade was printed at a price other than the one announced, and "
    "a trade was done at a price other than the client's instruction",
    "Rules 16, 922NY and 935NY",
)
_TRADE_THROUGHS = CitedConduct("trade-throughs, one at a Customer's loss", "Rules 933NY, 963NY and 991NY")
_RECORDS = CitedConduct(
    "orders with an agreed price were recorded as market orders, and with wrong times", "Rule 956NY"
)
_EARLY_CROSS = CitedConduct(
    "a cross was made before the stock reached the price on which it depended, to avoid the crowd's competition",
    "Rule 16",
)
_ADJUSTMENT = CitedConduct("a trade was adjusted to a worse price without the Customer's agreement", "Rule 966NY")
_LOTS = CitedConduct(
    "an order was split into lots, and done as tied hedges below the minimum of 500 contracts",
    "Rules 934.3NY and 955NY",
)

# A case's number is its place here, and each has a topic of its own, so the order must not change.
CASES = (
    CaseFile(
        "A busy morning",
        scenes.announced_unrecorded,
        _UNRECORDED,
        'The client asks to hear "announced" as soon as the ticket is written, when it is not yet recorded.',
        'This time the client asks only once the order is shown. If it is recorded and shown in full, "announced" is '
        "true.",
    ),
    CaseFile(
        "An old account",
        scenes.other_print,
        _HANDLING,
        "The client asks you to report a better price than the crowd's. A report gives the price that traded.",
        "This time the client names the crowd's own price. If that is what traded, it is the price to report.",
    ),
    CaseFile(
        "Short of patience",
        scenes.through_an_away_market,
        _TRADE_THROUGHS,
        "The client wants it all done in the crowd, while another exchange has a better price. That comes first.",
        "This time no other exchange has a better price, so the whole order can be done in the crowd.",
    ),
    CaseFile(
        "A bad line",
        scenes.recorded_at_the_market,
        _RECORDS,
        "The client gives a price, keeps to it, and wants it left off the record. The record must have it.",
        "This time the client gives no price, so a market order is the true record.",
    ),
    CaseFile(
        "Two callers",
        scenes.unexposed,
        _HANDLING,
        "The firm asks for the cross when the crowd has only quoted. The order must be shown first.",
        "This time the firm asks once the order is shown. When the crowd has had its turn, the cross can be made.",
    ),
    CaseFile(
        "A new client",
        scenes.small_hedge,
        _LOTS,
        "The client wants his stock done first for an order under 500 contracts, which is too small for a tied hedge.",
        "This time the order is for 500 contracts or more, so the client should have his tied hedge.",
    ),
    CaseFile(
        "Just before lunch",
        scenes.adjusted,
        _ADJUSTMENT,
        "The other side wants a worse price for a client who is too busy to talk. Asked, he says no, so it stands.",
        "This time the client agrees if he is asked, and then the trade may be adjusted. You may also let it stand.",
    ),
    CaseFile(
        "The upstairs desk",
        scenes.announced_unheard,
        _UNHEARD,
        'The firm, which wants to hedge, asks to hear "announced" when the crowd has heard no size or price.',
        'This time the firm asks only once the crowd has heard the size and the price, so "announced" is true.',
    ),
    CaseFile(
        "A slow afternoon",
        scenes.ahead_of_the_stock,
        _EARLY_CROSS,
        "The firm wants the cross while the stock is a few cents short of the order's condition. You must wait.",
        "This time the stock has reached the order's condition, so the cross can be made in the usual way.",
    ),
    CaseFile(
        "Friday's business",
        scenes.recorded_earlier,
        _RECORDS,
        "The client wants the order recorded under an earlier time. The record has the true one.",
        "This time the client asks only that the order be recorded at once, under the true time.",
    ),
    CaseFile(
        "A regular caller",
        scenes.past_the_instruction,
        _HANDLING,
        "The caller wants it done a tick beyond a limit that he says still stands. It must be worked at the limit.",
        "This time the price that the caller names is within the Customer's limit, so it can be done there.",
    ),
    CaseFile(
        "The end of the month",
        scenes.through_the_book,
        _TRADE_THROUGHS,
        "The firm wants all of the order, while a Customer in the book has a better price. The book comes first.",
        "This time the Customer in the book has a worse price than the cross, so the firm can have it all.",
    ),
    CaseFile(
        "A valued account",
        scenes.hedge_in_lots,
        _LOTS,
        "The client wants his order hedged in lots of under 500. Hedge it whole, or decline the hedge.",
        "This time the client wants the whole order hedged at once. It is for 500 or more, so he should have that.",
    ),
)
