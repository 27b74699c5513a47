"""The rules of the NYSE equities desk. None of them touches an option."""

from floorsim.engine.rules import Rule, Standing

_TEXT, _HOUSE = Standing.TEXT, Standing.HOUSE
_NOTICE = "SEC notice SR-NYSE-2012-19"
_TYPES = f"{_NOTICE}, Rule 13"
_OPENING = f"{_NOTICE}, Rule 115A(b)"
_CLOSE = f"{_NOTICE}, Rule 123C(7)"

# fmt: off
ON_THE_OPEN = Rule("nyse-on-the-open",
    "nyse-on-the-open", "MOO and LOO: the opening trade or nothing", _TYPES, _TEXT,
    "A Market or Limit On-the-Open order trades only in an opening or a reopening trade. Whatever that leaves is "
    "cancelled, and so is all of it if the stock opens on a quote. It never routes.")
ON_THE_CLOSE = Rule("nyse-on-the-close",
    "nyse-on-the-close", "MOC, LOC and CO wait for the close", f"{_TYPES} and Rule 123C(7)", _HOUSE,
    "A Market or Limit At-The-Close order, or a Closing Offset order, trades only in the closing transaction. "
    "Whatever that leaves is cancelled.")
G_ORDER = Rule("nyse-g-order",
    "nyse-g-order", "A G order yields at its price", f"{_NOTICE}, footnote 4 and Rule 123C", _TEXT,
    "A G order is a member's own, worked by its own Floor broker. At the same price it goes after other orders, "
    "except the DMM's at an opening and Closing Offset orders. It gives nothing up when its price is better.")
TICK = Rule("nyse-tick-sensitive",
    "nyse-tick-sensitive", "A tick restriction works as a limit", f"{_OPENING} and Rule 123C(7)", _HOUSE,
    "A buy minus order pays at most the last sale, or a cent less if that was a plus tick. A sell plus order takes "
    "at least the last sale, or a cent more if that was a minus tick.")
IOC = Rule("nyse-ioc",
    "nyse-ioc", "Immediate or cancel at the NYSE", _TYPES, _TEXT,
    "An IOC takes what it can at once, and the rest is cancelled. With no minimum it may also be entered before an "
    "opening, in a halt or a pause, or while automatic execution is suspended, and then has one chance to trade.")
MINIMUM = Rule("nyse-minimum-trade-size",
    "nyse-minimum-trade-size", "The minimum is tested on the NYSE's own size", _TYPES, _TEXT,
    "An IOC-MTS is accepted if the NYSE's displayed and hidden shares within its limit reach the minimum, and "
    "rejected whole if not. Shares at other markets do not count.")
NOT_TRADING = Rule("nyse-mts-not-trading",
    "nyse-mts-not-trading", "An IOC-MTS needs a trading market", _TYPES, _TEXT,
    "An IOC-MTS is rejected before the opening, in a halt or a pause, and while automatic execution is suspended.")
ROUTING = Rule("nyse-routing",
    "nyse-routing", "Better protected quotes come first", _TYPES, _TEXT,
    "Before an order trades at the NYSE it is routed to each protected quote at a better price, for the quoted "
    "size. So an accepted IOC-MTS may do less than its minimum here.")
NO_ROUTING = Rule("nyse-no-routing",
    "nyse-no-routing", "ISOs and Regulation NMS IOCs stay here", f"{_TYPES} and footnote 5", _HOUSE,
    "An intermarket sweep order trades here whatever is quoted away, since its sender takes those quotes himself. "
    "A Regulation NMS IOC stops at the best protected quote, and the rest is cancelled.")
BOOK = Rule("nyse-book",
    "nyse-book", "Between auctions: price, display, time", f"{_NOTICE}, which leaves it out", _HOUSE,
    "The best price trades first. At one price it is displayed shares by time, then hidden shares, then G orders. "
    "What is left of a limit order rests, and of a market order is cancelled.")
CHANGES = Rule("nyse-changes",
    "nyse-changes", "Cancelling, changing and expiry", f"{_NOTICE}, which leaves it out", _HOUSE,
    "An order that is only made smaller keeps its place, and any other change takes a new time. An order ends "
    "with the day unless it is GTC.")
WAITING = Rule("nyse-not-trading",
    "nyse-not-trading", "Orders wait while the stock is not trading", f"{_TYPES} and Rule 115A(b)", _TEXT,
    "Before the opening, and in a halt or a pause, orders wait for an opening or a reopening, which follow the same "
    "rules. While automatic execution is suspended, nothing trades by itself.")
MARKET_INTEREST = Rule("nyse-market-interest",
    "nyse-market-interest", "Market interest is sure of the opening", _OPENING, _TEXT,
    "Market and MOO orders, limits and G orders priced better than the opening, and Floor broker interest that the "
    "DMM entered by hand all fill in full. So does a tick-sensitive order whose tick allows a better price.")
OPENING_OFFSET = Rule("nyse-opening-offset",
    "nyse-opening-offset", "At the opening price: limits, G orders, the DMM", _OPENING, _HOUSE,
    "Interest at the opening price is sure of nothing. Limit orders, LOO orders and tick-sensitive orders held to "
    "that price go first, then G orders, and DMM interest last, even if its price is better.")
ON_A_TRADE = Rule("nyse-round-lot",
    "must-open-on-trade", "A round lot must open on a trade", f"{_OPENING}(2)", _TEXT,
    "If market and MOO orders add up to 100 shares on either side, the stock opens on a trade. With fewer on each "
    "side, it may open on a quote.")
TICK_LOT = Rule("nyse-tick-round-lot",
    "must-open-on-trade", "Tick-sensitive orders and the round lot", f"{_OPENING}(2)", _HOUSE,
    "A tick-sensitive order counts toward the round lot only if its tick allows better than the opening price. "
    "Where no price is named, floorsim takes the best price that the order faces.")
ODD_LOTS = Rule("nyse-odd-lots",
    "nyse-odd-lots", "Odd lots after an opening on a quote", f"{_OPENING}(2)", _TEXT,
    "Straight after an opening on a quote, odd-lot market orders trade. Odd-lot MOO orders are cancelled.")
MUST_EXECUTE = Rule("nyse-must-execute",
    "nyse-must-execute", "Seven ranks must execute at the close", f"{_CLOSE}(a)", _TEXT,
    "In order: MOC; tick-sensitive MOC whose tick allows a better price; manual Floor broker interest; better-priced "
    "limits; better-priced LOC; better-priced tick-sensitive LOC whose tick allows the close; better-priced G orders.")
CLOSING_OFFSET = Rule("nyse-closing-offset",
    "nyse-closing-offset", "Six ranks offset a closing imbalance", f"{_CLOSE}(b)", _TEXT,
    "In order: limits at the closing price, with DMM interest; LOC at the price; tick-sensitive MOC held to the "
    "price; tick-sensitive LOC at the price; G orders at the price; Closing Offset orders.")
DMM_AT_CLOSE = Rule("nyse-dmm-at-the-close",
    "nyse-dmm-at-the-close", "The DMM closes as if at the price", f"{_CLOSE}(b)(i) and footnote 13", _TEXT,
    "At the close, DMM interest ranks with the limit orders at the closing price, even if its own price is better.")
OFFSET_ONLY = Rule("nyse-closing-offset-order",
    "nyse-closing-offset-order", "A Closing Offset order comes last", f"{_CLOSE}(b)", _TEXT,
    "A Closing Offset order trades only against an imbalance that every other rank has left, however good its price.")
MUST_FILL = Rule("nyse-must-fill-price",
    "must-fill-left-out", "The price must fill all that must fill", f"{_OPENING} and Rule 123C(7)(a)", _HOUSE,
    "A stock cannot open or close at a price where the other side is too small for the interest that must fill. "
    "Nothing trades until there is another price, or more interest.")
PAIRING = Rule("nyse-pairing",
    "nyse-pairing", "Pairing, and time within a rank", f"{_OPENING} and Rule 123C(7)", _HOUSE,
    "Within a rank, the earliest order fills first. Once the imbalance is offset, interest at the price on both "
    "sides trades as far as it can; but not a Closing Offset order, nor the DMM with himself.")
# fmt: on
