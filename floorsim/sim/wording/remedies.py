"""What to do about each kind of breach. A remedy has no price or size of the drill's, and names no cross to choose."""

from floorsim.engine import rules as r
from floorsim.engine.corrections import rules as corrections
from floorsim.engine.day import rules as day
from floorsim.engine.desk import rules as desk
from floorsim.engine.rules import Rule

_WAIT = 'Say "wait", and let the crowd go quiet first.'
_ANNOUNCE = "Say what kind of order it is before the crowd answers your price."
_CROSS_PRICE = "Compare your price with the crowd's bid and offer, and show one that this kind of cross allows."
_SHARE = "Work out each party's share again, and trade no more than that."
_BETTER_FIRST = "Find the best price in the crowd, the book and the away markets, and trade there first."
_LEG_PRICES = "Check each leg against the book in its own series, and price the legs again."
_REMEDIES = {
    r.REQUEST: 'Say "how\'s the market", and hear the answer before you trade.',
    r.TIME_TO_QUOTE: _WAIT,
    r.TIME_TO_TAKE: _WAIT,
    r.OFFICIAL: 'Say "official" to ask again with the Trading Official aware.',
    r.OFFICIAL_FOR_QUOTES: 'Say "official", so that the crowd is called on to quote both sides.',
    r.TOO_WIDE: 'Say "official", so that the crowd is called on to quote again.',
    r.DISCLOSE: _ANNOUNCE,
    r.DISCLOSE_SOLICITED: _ANNOUNCE,
    r.DISCLOSE_CUSTOMER: _ANNOUNCE,
    r.FALSE_DISCLOSURE: "Read whose order each ticket is, and announce only what is true of it.",
    r.EXPOSE: "Bid or offer for the order aloud, at the price and size that you mean to cross.",
    r.EXPOSE_BOTH: "Both bid and offer aloud, and then cross at one of those prices.",
    r.EXPOSE_BOOKED: "Keep one ticket from meeting the other in the book: cross them in the crowd.",
    r.EXPOSE_AT_RISK: "Show each order in its turn, and let the crowd answer each.",
    r.ELIGIBLE: "Read whose order each ticket is, and choose the kind of cross from that.",
    r.NO_CROSS: "Look for a price within both limits and the NBBO. Decline only if there is none.",
    r.CUSTOMER_PRICE: _CROSS_PRICE,
    r.REGULAR_PRICE: _CROSS_PRICE,
    r.FACILITATION_PRICE: _CROSS_PRICE,
    r.AT_RISK_PRICE: "Price the second order one MPV from the first.",
    r.TICK: "Use a price that is a whole number of MPVs.",
    r.LIMIT: "Read the ticket's limit, and stay at it or better.",
    r.SIZE: "Compare what is left on the ticket with what the other side wants, and trade the smaller.",
    r.AWAY: _BETTER_FIRST,
    r.BOOK_PRICE: _BETTER_FIRST,
    r.CROWD_PRICE: _BETTER_FIRST,
    r.DILIGENCE: _BETTER_FIRST,
    r.BOOK_CUSTOMER: "Trade with the book's Customers at that price first.",
    r.ONE_QUEUE: "Let those ahead of you on your side trade first, or better their price.",
    r.CROSS_OUTBID: "Deal with the live bid or offer that stands in the way before you cross.",
    r.ORDER_SPOKEN: "Follow the numbers on the bubbles, and fill the earlier voice first.",
    r.COLLECTIVE: _SHARE,
    r.PARITY: _SHARE,
    r.SPECIALIST: _SHARE,
    r.ONE_FORTY: _SHARE,
    r.FIRM_FORTY: _SHARE,
    r.SOLICITED_FORTY: _SHARE,
    r.REGULAR_SHARE: _SHARE,
    r.CUSTOMER_SHARE: _SHARE,
    r.AT_RISK_SHARE: _SHARE,
    r.DEALERS_LAST: "Fill the crowd at that price before you go back to the book.",
    r.AWAY_LAST: "Fill this floor at that price before you go to another exchange.",
    r.BACKING_AWAY: "Trade with whoever took your price before you change it or stop.",
    r.CLOSED: "Leave that ticket alone, and work one that is still live.",
    r.AGREED_NET: "Choose leg prices that add up to the net that the member named.",
    r.LEGS_IN_BOOK: _LEG_PRICES,
    r.LEG_TEST: _LEG_PRICES,
    r.LOCKED_BOOK: _LEG_PRICES,
    r.BOOK_HAS_NET: "Trade with the book's Customers before the crowd.",
    r.ONE_FOR_ONE: "Count how much of each leg the spread's priority covers, and give the book the rest.",
    r.FIRST_RESPONSE: "Follow the numbers on the bubbles, and begin with the first within your limit.",
    r.SINGLE_LEG: "Begin with the response that came first, though it is in one series.",
    r.SOURCE: "Read who sent the ticket, and hand back one that you may not take.",
    r.DISCRETION: "Read what the ticket leaves to you, and hand it back if that is not yours to choose.",
    r.PROMPT: "Ask first for the market of the ticket that can trade now.",
    r.CONTINUOUS: "Stay at the post, and work the order until it is done.",
    day.REPRESENT_IN_TIME: "Go first to the order that can trade now, and trade it or bid or offer for it.",
    day.ANSWER_IN_TIME: "Pick up, and write the ticket, before anything that can wait.",
    day.REPORT_IN_TIME: "Report each trade as soon as the crowd has had its shares.",
    day.LAPSED_QUOTE: 'Say "how\'s the market" again, and hear the answer before you trade or cross.',
    desk.SAME_TERMS: "Give the firm and the crowd the ticket's own terms. If they differ, ring round again.",
    desk.AGREED_PRICE: "Bid or offer the price that the firm agreed, or ring it again with the new one.",
    desk.MARK_SOLICITED: 'Say "mark it solicited" as soon as the firm\'s order reaches you.',
    desk.TIED_HEDGE: "Compare the whole order with the minimum. Decline the hedge if it is under, and never split it.",
    desk.HEDGE_AS_ASKED: "Do the client's stock before you take the order to the crowd.",
    r.LEFT_BEHIND: 'Say "take it down" before you go.',
    r.VOCALISE: "Say the ticket's contingency aloud, before the crowd answers your price.",
    r.NOT_DISSEMINATED: "Keep the order off the screen, and book it only with its own term.",
    r.ALL_OR_NONE: "Read the ticket's terms, and trade it only as they allow.",
    r.STOCK: "Compare the stock's last price with the ticket's condition before you trade.",
    r.PRINT_THROUGH: "Fill what you owe the order before you do anything else with it.",
    r.ERROR_ACCOUNT: "Use the account only for a real error. For a print-through, go to the book and the crowd first.",
    corrections.TAKE_THE_ERROR: "Move the fills that the client never asked for to the error account.",
    corrections.TRADE_OUT: "Work the error account's order as you would any market order.",
    corrections.GROUNDS: "Take the away price from the fill's, and compare the gap with the minimum amount.",
    corrections.CONSENT: "Ask the client first, and let the trade stand if the answer is no.",
    r.FILL_IN_FULL: "Take everything within the limit before you book or stop.",
    r.KEEP_WORKING: "Book what is left, or bid or offer for all of it aloud.",
    r.OWN_CUSTOMER: "Fill your Customer's ticket before the dealer's.",
    r.ONE_TURN: "Hand back what is left once the order has had its turn.",
}


def remedy(rule: Rule) -> str:
    """What a broker who broke the rule should do, or nothing if it is not one that a broker breaks."""
    return _REMEDIES.get(rule, "")
