"""The rules of the electronic market. The system applies them, so a drill cites one only for a wrong answer."""

from floorsim.engine.rules import Rule, Standing

_TEXT, _HOUSE, _OPEN = Standing.TEXT, Standing.HOUSE, Standing.OPEN
_PRIORITY = "Floor Broker Manual, Priority and Allocation Procedures"
_EXECUTIONS = "Floor Broker Manual, Trade Allocation: Executions"
_TYPES = "Floor Broker Manual, Order Types"
_MAKING = "Floor Broker Manual, Market Making"
_OPRA = "OPRA BBO Guidelines"
_AUCTION = "Floor Broker Manual, Opening Auction"
_NOTICE = "Opening Auctions notice of 24 February 2009"
_ERRORS = "Floor Broker Manual, Obvious Errors"

# fmt: off
CUSTOMERS = Rule("screen-customers-first",
    "customers-by-time", "Customers first, by time", f"{_PRIORITY} (2)(A)", _TEXT,
    "At each price, displayed Customer orders fill before anyone else, earliest first.")
DIRECTED = Rule("directed-forty",
    "directed-guarantee", "The Directed MM's 40%", f"{_PRIORITY} (2)(B)", _TEXT,
    "A Directed MM quoting at the NBBO gets 40% of what Customers leave, or his pro rata share if that is more. "
    "The Specialist then has no guarantee.")
SPECIALIST = Rule("screen-specialist-forty",
    "specialist-guarantee", "The Specialist's 40% on the screen", f"{_PRIORITY} (2)(C)", _TEXT,
    "A Specialist quoting at the NBBO when the order arrives gets 40% of what Customers leave, or his pro rata "
    "share if that is more, up to his size.")
POOL = Rule("specialist-pool-shares",
    "specialist-pool", "The Specialist Pool shares one 40%", "Floor Broker Manual, Specialist Participation", _HOUSE,
    "The Specialist and the e-Specialists share the 40% by size. His size is weighted, but he gets at most two "
    "thirds beside one e-Specialist, and half beside more.")
SMALL_ORDER = Rule("five-or-fewer",
    "small-order", "Five or fewer go to the Specialist", f"{_PRIORITY} (2)(C)(iv)", _TEXT,
    "What Customers leave of an order for five or fewer goes whole to a member of the Specialist Pool at the NBBO "
    "who is large enough. The members take turns.")
PRO_RATA = Rule("screen-pro-rata",
    "pro-rata", "Size pro rata", f"{_PRIORITY} (2)(D) and (3)", _TEXT,
    "Non-Customers share by size, whoever came first. Shares round down, and spare contracts go one each to the "
    "largest fractions, then by time.")
WORKING = Rule("working-order-file",
    "working-order-file", "Hidden size trades last", f"{_PRIORITY} (2)(E); Executions (D)", _TEXT,
    "After everything displayed at a price, and before the next price, come reserve size and all-or-none orders "
    "that can fill whole, by time.")
TRACKING = Rule("tracking-order",
    "tracking-order", "A Tracking Order before routing", f"{_EXECUTIONS} (E)(ii)", _TEXT,
    "An order that reaches an away price meets a Tracking Order there before it is routed or cancelled.")
TRACKING_SIZE = Rule("tracking-order-size",
    "tracking-order", "A Tracking Order too small for the balance", f"{_PRIORITY} (2)(F)", _OPEN,
    "The manual does not list a Tracking Order's conditions. Here it trades only if it can fill the whole balance.")
ROUTING = Rule("route-to-better-price",
    "routing", "Route to a better price", f"{_EXECUTIONS} (E)(iii)", _TEXT,
    "The book trades first at its own price, but never through a better one away: the order goes there for the "
    "quoted size. A reserve order goes one displayed size at a time.")
RETURNED = Rule("routed-return",
    "routing", "An unfilled return loses its time", _EXECUTIONS, _TEXT,
    "What an away market does not fill comes back, and ranks behind the orders that arrived meanwhile.")
LIMIT = Rule("limit-order",
    "limit-order", "A limit order rests", f"{_TYPES}: Limit", _TEXT,
    "What cannot trade within its limit, here or away, is ranked in the book.")
MARKET = Rule("market-order",
    "market-order", "A market order with no market", f"{_TYPES}: Market", _HOUSE,
    "A market order takes every price here and away. If it outlasts them all, the rest is cancelled.")
IOC = Rule("ioc-order",
    "ioc", "Immediate or cancel", f"{_TYPES}: IOC", _TEXT,
    "An IOC takes what it can here at once. It never routes or trades through, and the rest is cancelled.")
FOK = Rule("fok-order",
    "fok", "Fill or kill", f"{_TYPES}: FOK", _TEXT,
    "A FOK fills whole, here and at once, or is cancelled whole. It never routes.")
AON = Rule("aon-order",
    "aon", "All or none", f"{_TYPES}: AON", _TEXT,
    "An AON fills whole or waits, undisplayed, for an order large enough. It never routes.")
NOW = Rule("now-order",
    "now", "NOW", f"{_TYPES}: NOW", _TEXT,
    "A NOW order takes what it can here and away. It never rests.")
PNP = Rule("pnp-order",
    "pnp", "Post no preference", f"{_TYPES}: PNP", _TEXT,
    "A PNP never routes. What is left posts, unless it would lock or cross an away quote; then it is cancelled.")
RESERVE = Rule("reserve-order",
    "reserve", "Reserve", f"{_TYPES}: Reserve", _TEXT,
    "A reserve order displays only part of its size. When that is used up it shows more, with a new time.")
STOP = Rule("stop-order",
    "stop", "Stop and stop limit", f"{_TYPES}: Stop, Stop Limit", _TEXT,
    "A buy stop wakes when Amex bids, or any exchange trades, at or above its stop price; a sell stop is the "
    "mirror. It becomes a market order, or a limit order if it has a limit.")
ON_AUCTION = Rule("on-auction",
    "on-auction", "On-auction orders", f"{_NOTICE}, Part 1", _HOUSE,
    "Market- and limit-on-auction orders trade only in the opening auction. What it leaves of them is cancelled.")
DAY = Rule("day-and-gtc",
    "day-and-gtc", "Day and good till cancelled", f"{_TYPES}: Day Order, GTC", _TEXT,
    "An order ends with the day unless it is GTC. A GTC order joins the next opening.")
CORPORATE_ACTION = Rule("gtc-corporate-action",
    "day-and-gtc", "A corporate action cancels GTC orders", f"{_TYPES}: GTC", _TEXT,
    "When a corporate action changes the contract's terms, GTC orders are cancelled.")
CANCEL = Rule("cancel-and-replace",
    "cancel-and-replace", "Cancel and replace", f"{_MAKING}: Quoting Obligations", _HOUSE,
    "An order that is only made smaller keeps its place. Any other change to an order takes a new time.")
REQUOTE = Rule("changed-quote",
    "changed-quote", "A changed quote loses its place", f"{_MAKING}: Quoting Obligations", _TEXT,
    "Any change to a quote, even a smaller size, gives it a new time.")
QUOTE = Rule("locked-quotes",
    "locked-quotes", "Quotes trade here and never route", "Floor Broker Manual, Locked or Crossed Markets", _TEXT,
    "A quote that locks or crosses the book trades at once. One that locks or crosses an away market is posted.")
WIDTH = Rule("five-dollar-width",
    "quote-width", "No quote wider than $5", f"{_MAKING}: Quote Width", _TEXT,
    "During the day a maker's bid and offer may be at most $5 apart.")
RISK = Rule("risk-limit",
    "risk-limit", "The Market Maker risk limit", f"{_MAKING}: Risk Limitation", _TEXT,
    "On a maker's n-th trade against his quotes within one second, all his quotes and orders in the class are "
    "cancelled. His quotes are rejected until he enables them again.")
MITIGATION = Rule("quote-mitigation",
    "quote-mitigation", "Quote mitigation", f"{_MAKING}: Quote Mitigation", _TEXT,
    "Amex sends OPRA no quotes in a series unless it has traded in 14 days, is listed only here, is at most 10 days "
    "old or has an order. A trade, an order or a request for a quote wakes it.")
OPRA_PRICE = Rule("opra-best-price",
    "opra-price", "The best price, earliest first", f"{_OPRA}, 1 and 5", _TEXT,
    "OPRA shows the best firm price, with the actual size of the market that was there first.")
OPRA_DISPLACED = Rule("opra-ten-more",
    "opra-size", "Ten more displaces", f"{_OPRA}, 2", _TEXT,
    "At the same price, a market takes the BBO if its size is ten or more above the incumbent's actual size.")
OPRA_SIZE = Rule("opra-size-shown",
    "opra-size", "The size shown moves by ten or more", f"{_OPRA}, 2", _TEXT,
    "With no change of price, OPRA shows a new size only once the actual size is ten or more from the one shown.")
PRE_OPEN = Rule("pre-open",
    "pre-open", "Nothing trades before the opening", f"{_NOTICE}, Part 1", _TEXT,
    "Before an opening, and during a halt, orders are accepted and wait. Market, limit, on-auction and reserve "
    "orders join the auction with the quotes; other contingencies sit it out.")
LEGAL_WIDTH = Rule("legal-width",
    "legal-width", "A legal-width market opens the series", f"{_NOTICE}, Legal Width Quotes", _TEXT,
    "The makers' market or the away market must have an offer, be no wider than its bid allows, and not be crossed. "
    "Crossed makers open a series only if one maker's own quote is of legal width. "
    "Past 9 months, or 12 for an index, the width is tripled.")
OVERRIDE = Rule("width-override",
    "legal-width", "The desk may override the width", f"{_NOTICE}, Legal Width Quotes", _TEXT,
    "When the stock opens wide and stays wide, the Trade Desk may allow wider quotes in all its options.")
LATE_OPEN = Rule("late-open",
    "late-open", "A late open", f"{_NOTICE}, NYSE Late Opens", _TEXT,
    "If NYSE has not opened the stock by a set time and two other exchanges have, the desk treats it as open.")
BAND = Rule("opening-band",
    "opening-band", "The opening band", _AUCTION, _TEXT,
    "The auction trades between the better of the makers' and the away bid, and the better of their offers.")
INVERTED = Rule("inverted-band",
    "opening-band", "An inverted band", f"{_AUCTION}, 2", _OPEN,
    "Where the quotes are crossed, floorsim takes the inverted market itself as the band.")
OPENING_PRICE = Rule("opening-price",
    "opening-price", "The price that trades most", _AUCTION, _TEXT,
    "The auction has one price: the one in the band that trades most. Among equals, buyers left over push it up, "
    "sellers left over push it down, and otherwise it is nearest the middle.")
AUCTION_SHARES = Rule("auction-shares",
    "auction-shares", "Who fills in the auction", _AUCTION, _OPEN,
    "The sources do not say. Here it is market orders, better limits, Customers by time, and then pro rata.")
SWEEP = Rule("opening-sweep",
    "opening-sweep", "The sweep and its collar", f"{_NOTICE}, Part 3", _OPEN,
    "What the auction leaves sweeps the book and the away markets, but no further than one legal width. The rest "
    "waits for interest inside that collar, or for a legal-width NBBO.")
NOTICE = Rule("error-deadline",
    "error-deadline", "Give notice in time", _ERRORS, _TEXT,
    "A Market Maker has 5 minutes and anyone else 20. A Customer has until 4:30 pm for the opening auction.")
THEORETICAL = Rule("theoretical-price",
    "theoretical-price", "Measure from the theoretical price", _ERRORS, _TEXT,
    "For an erroneous buy it is the offer, and for a sell the bid, of the most liquid other exchange. A trade at "
    "least the minimum amount beyond it is an obvious error.")
REMEDY = Rule("adjust-or-bust",
    "adjust-or-bust", "Adjust or bust", _ERRORS, _TEXT,
    "Between two Market Makers the price is adjusted to the theoretical price, plus or minus 0.15, or 0.30 from $3. "
    "Any other trade is busted.")
AGREEMENT = Rule("error-agreement",
    "error-agreement", "The parties may agree otherwise", _ERRORS, _TEXT,
    "Once told, two Market Makers have 10 minutes to agree another price or a bust. Others have 30 to agree a price.")
PANEL = Rule("error-panel",
    "error-panel", "The Obvious Error Panel", f"{_ERRORS}: Review Procedures", _TEXT,
    "The Chief Regulatory Officer and two firms' representatives have the last word. A lost appeal costs $500.")
QUOTING = Rule("quoting-time",
    "quoting-obligation", "Continuous quotes", f"{_MAKING}: Quoting Obligations", _TEXT,
    "Each month a Specialist or a Directed MM quotes 90% of the time over all his issues together, and a Market "
    "Maker 60% of the time in each. A Specialist is excused the Exchange's own outages.")
APPOINTMENT = Rule("appointment-volume",
    "appointment-volume", "75% in the appointment", f"{_MAKING}: Trading Obligations", _TEXT,
    "Each quarter, at least 75% of a maker's contracts are in the classes of his appointment.")
PERMITS = Rule("permits-and-issues",
    "permits", "Permits and issues", f"{_MAKING}: Appointment of Market Makers", _TEXT,
    "One trading permit covers 100 issues, two cover 250, three cover 750 and four cover all.")
# fmt: on
