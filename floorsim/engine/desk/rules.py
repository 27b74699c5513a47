"""The rules of a broker's desk. Only those on soliciting are in the manual: the rest are practice or convention."""

from floorsim.engine.rules import Rule, Standing

_PRACTICE, _CONVENTION = Standing.PRACTICE, Standing.CONVENTION
_CITED = "Later than the manual: NYSE American disciplinary settlements, citing"
_USAGE = "The usage of the trade"
_SOLICITATION = "Floor Broker Manual, Solicitation Crosses"

# fmt: off
RECORD_FIRST = Rule("record-before-representing",
    "not-recorded", "Record an order before you work it", f"{_CITED} Rule 955NY", _PRACTICE,
    "An order goes into the Electronic Order Capture system before the crowd or the book hears of it.")
TRUE_RECORD = Rule("record-it-truly",
    "false-record", "Record the true price and the true time", f"{_CITED} Rule 956NY", _PRACTICE,
    "An order with a price is not recorded as a market order, and no order is recorded under another time.")
ANNOUNCED_UNRECORDED = Rule("announced-only-once-recorded",
    "told-too-soon", 'Say "announced" only of a recorded order', f"{_CITED} Rule 955NY", _PRACTICE,
    "A client is not told that his order has been announced before it has been recorded.")
ANNOUNCED_UNHEARD = Rule("announced-only-once-heard",
    "told-too-soon", 'Say "announced" only once the crowd has heard',
    "Later than the manual: NYSE Arca disciplinary settlements, citing Rule 11.1(b)", _PRACTICE,
    "A client is not told that his order has been announced until the crowd has heard its size and its price.")
PRINTED_PRICE = Rule("report-the-price-traded",
    "false-report", "Report the price that traded", f"{_CITED} Rules 16, 922NY and 935NY", _PRACTICE,
    "A trade is printed at the price that was announced in the crowd, and at no other.")
READ_BACK = Rule("read-it-back",
    "not-read-back", "Read a telephoned order back", _USAGE, _CONVENTION,
    "A ticket is read back to its client, as it is written, before it is worked.")
TRUE_TICKET = Rule("write-the-order-given",
    "wrong-ticket", "Write the order that was given", _USAGE, _CONVENTION,
    "A ticket has every term of its client's order, with its marks for opening or closing and for the firm given up.")
TRUE_MARKET = Rule("give-the-true-market",
    "false-market", "Give a client the crowd's market", _USAGE, _CONVENTION,
    "A client who asks for a market is given the best bid and offer, once the crowd has answered.")
REPORT = Rule("report-each-trade",
    "not-reported", "Report each trade", _USAGE, _CONVENTION,
    "Each trade in the crowd, and each cross, is reported with its price, its size and who took the other side.")
TELL_CLIENT = Rule("tell-the-client",
    "client-not-told", "Tell the client what was done", _USAGE, _CONVENTION,
    "A client is told how many have been done and their average price, and is answered when he calls.")
SAME_TERMS = Rule("solicited-same-terms",
    "different-terms", "Tell the crowd what you told the solicited party", _SOLICITATION, Standing.TEXT,
    "The crowd hears the same terms and conditions of the originating order as the solicited party did.")
AGREED_PRICE = Rule("solicited-bid-the-agreed-price",
    "not-the-agreed-price", "Bid or offer the solicited party's price", _SOLICITATION, Standing.TEXT,
    "Bid at the price at which you are prepared to buy from the solicited party, or offer at the price at which you "
    "are prepared to sell to it.")
MARK_SOLICITED = Rule("solicited-mark-the-ticket",
    "not-marked", "Mark a solicited ticket", _SOLICITATION, Standing.TEXT,
    "The ticket of an order that you solicited is marked so before it trades.")
TIED_HEDGE = Rule("tied-hedge-minimum",
    "tied-hedge", "A tied hedge needs a whole order of 500", f"{_CITED} Rules 934.3NY and 955NY", _PRACTICE,
    "The stock is done before the crowd hears an order only for one of 500 contracts or more, and the order is not "
    "split into lots.")
HEDGE_AS_ASKED = Rule("hedge-as-asked",
    "due-diligence", "Do a lawful hedge when the client asks", _USAGE, _CONVENTION,
    "A client who asks for a tied hedge on a whole order of 500 contracts or more has it before the crowd hears him.")
# fmt: on
