"""The rules on delay. The manual asks for promptness and gives no figure, so each limit is the house's."""

from floorsim.engine.rules import Rule, Standing

_HOUSE = Standing.HOUSE
_USAGE = "The usage of the trade; the limit is floorsim's"

# fmt: off
REPRESENT_IN_TIME = Rule("represent-in-time",
    "kept-waiting", "Do not keep a marketable or immediate order waiting",
    "Floor Broker Manual, Responsibilities of Floor Brokers (Rule 933NY), Commentary .05; the limit is floorsim's",
    _HOUSE,
    "A marketable or immediate order is traded, bid or offered within the limit, and nobody stands by holding one.")
ANSWER_IN_TIME = Rule("take-the-order-in-time",
    "kept-waiting", "Do not keep a caller waiting", _USAGE, _HOUSE,
    "A telephone is answered, and its order written, each within its limit, and nobody stands by while a caller waits.")
REPORT_IN_TIME = Rule("report-in-time",
    "reported-late", "Report a trade promptly", _USAGE, _HOUSE,
    "In real time, a trade in the crowd or a cross is reported within the limit.")
LAPSED_QUOTE = Rule("quote-has-lapsed",
    "lapsed-quote", "Ask again once the crowd's quote has lapsed",
    "Floor Broker Manual, At-Risk Cross Transactions (v); the figures, and their use for any order, are floorsim's",
    _HOUSE,
    "The crowd's quote is in effect until a reasonable time has passed, the stock has moved significantly, or the "
    "quote has been improved. After that, ask again before you trade or cross.")
# fmt: on
