"""The broker's steps that trade a ticket: with another party, or in a cross."""

import re

from floorsim.engine import commands as c
from floorsim.market.orders import Side
from floorsim.market.prices import dollars, net_text
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk.grammar import (
    NUMBER,
    Dialect,
    Words,
    cross_kind,
    price_if_said,
    read_net,
    read_price,
    read_size,
    says,
    size_if_said,
)
from floorsim.sim.talk.phrase_context import PhraseContext, UnreadableError, needs_legs
from floorsim.sim.talk.steps.declarations import BrokerWords, Hand
from floorsim.sim.views.view import FloorView
from floorsim.sim.wording import floor_words

EXAMPLES = (
    ("take the book", "Trade at the book's best price: with its Customers if it has any."),
    ("buy 48 from M1", 'Trade with a member, "the book" or an away market; add "at 2.10" to name the price.'),
    ("sell 48 to M1", "The same, selling."),
    ("buy 'em", "Buy from the member with the first, best offer, for his whole size."),
    ("sold", "Sell to the member with the first, best bid, for his whole size."),
    ("cross 32 at 2.10 facilitation", 'Cross your tickets; or "customer", "regular", "solicited", "at-risk".'),
    ("cross 50 at 2.10 and 50 at 2.15 customer", "Cross at split prices."),
    ("trade 48 with M1: APR at 1.00, JUL at 2.00", 'Trade a spread, with a price for each leg; or with "the book".'),
    ("cross 32 facilitation: APR at 1.00, JUL at 2.00", "Cross two spreads."),
    ("buy 48 from the error account at 2.10", "Fill the order yourself."),
)


class TradeWords(BrokerWords[c.Trade]):
    @says("(?P<verb>take|clear|hit|lift) (?:the )?book(?: customers?)?(?: at PRICE)?")
    def read_with_the_book(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        side = {"hit": Side.SELL, "lift": Side.BUY}.get(words["verb"])
        return [context.take_book(side, price_if_said(words))]

    @says("(?:hit|lift|take) (?:the |your )?(?:PRICE )?(?P<quote>bid|offer)")
    def read_with_a_quote(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        side = Side.SELL if words["quote"] == "bid" else Side.BUY
        return [context.trade(side, None, price_if_said(words), None)]

    @says(
        "(?P<verb>buy|sell|bought|sold) SIZE (?:at|for) PRICE (?:from|to) PARTY",
        "(?P<verb>buy|sell|bought|sold)(?: th?em| em| SIZE)?(?: (?:from|to) PARTY)?(?: at PRICE)?",
    )
    def read_with_a_party(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        side = Side.BUY if words["verb"] in ("buy", "bought") else Side.SELL
        if re.search(r"\band \d", words.get("party", "")):
            raise UnreadableError("Say one trade at a time.")
        size = size_if_said(words)
        return [context.trade(side, words.get("party"), price_if_said(words), size)]

    @says("(?P<verb>trade|do|buy|sell)? SIZE (?:with|from|to) PARTY(?: and the book)?", dialect=Dialect.WITH_LEGS)
    def read_spread(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        ticket = context.likeliest().ticket
        if words.get("verb") == ticket.side.other:
            other = next((held.ticket for held in context.named if held.ticket.opposes(ticket)), None)
            if other is None:
                raise UnreadableError(f"{ticket.id} is an order to {ticket.side} the spread.")
            ticket = other
        party = context.party(words["party"], context.view.series[ticket.legs[0].series])
        return [c.Trade(ticket.id, party, 0, read_size(words["size"]))]

    @says("(?P<verb>trade|do|cross) SIZE(?P<rest>.*?)(?: (?:at|for) NET)?(?: KIND)?", dialect=Dialect.AT_A_NET)
    def read_spread_without_legs(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        """Refuse a trade or a cross of a spread that prices no leg, and show how to say it."""
        ticket = context.likeliest().ticket
        if words["verb"] == "cross":
            start = f"cross {words['size']} {words.get('kind', 'KIND')}"
        else:
            start = f"trade {words['size']} with WHOM"
        add_up = f" They must come to {net_text(read_net(words['net']))}." if "net" in words else ""
        raise UnreadableError(needs_legs(ticket, start) + add_up)

    def phrase(self, step: c.Trade, hand: Hand) -> str:
        ticket = hand.tickets[step.ticket]
        if not ticket.legs:
            return _trade_text(step, ticket.side) + hand.on(ticket.id)
        named = f" on {ticket.id}" if len(hand.tickets) > 1 else ""
        terms = floor_words.leg_terms(ticket, step.legs) if step.legs else net_text(step.price)
        return f"trade {step.size} with {floor_words.party(step.with_)}{named}: {terms}"

    def preview(self, step: c.Trade, view: FloorView) -> str:
        ticket = view.held(step.ticket).ticket
        if not ticket.legs:
            return f"For {ticket.id}, {_trade_text(step, ticket.side)}"
        terms = f"{floor_words.leg_terms(ticket, step.legs)}: {net_text(step.price)}"
        return f"For {ticket.id}, {step.size} with {floor_words.party(step.with_)}: {terms}"


class CrossWords(BrokerWords[c.Cross]):
    @says(
        "cross(?:ing)? SIZE at PRICE(?:,? KIND)?",
        "cross(?:ing)? PRICE for SIZE(?:,? KIND)?",
        "(?:cross )?KIND SIZE at PRICE",
        rf"cross(?:ing)? SIZE at PRICE,? and (?P<more>{NUMBER}) at OFFER(?:,? KIND)?",
    )
    def read(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        price, size = read_price(words["price"]), read_size(words["size"])
        parts = [(price, size)]
        if "more" in words:  # a cross at split prices
            parts.append((read_price(words["offer"]), read_size(words["more"])))
        kind = cross_kind(words, f"cross {size} at {dollars(price)}")
        buy, sell = context.pair()
        if buy.legs:
            raise UnreadableError(needs_legs(buy, f"cross {size} {kind}"))
        return [c.Cross(kind, buy.id, sell.id, *part) for part in parts]

    @says("cross(?:ing)? SIZE(?:,? KIND)?", "(?:cross )?KIND SIZE", dialect=Dialect.WITH_LEGS)
    def read_spreads(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        size = read_size(words["size"])
        buy, sell = context.pair()
        return [c.Cross(cross_kind(words, f"cross {size}"), buy.id, sell.id, 0, size)]

    def phrase(self, step: c.Cross, hand: Hand) -> str:
        named = "" if len(hand.tickets) == 2 else f" on {step.buy} and {step.sell}"
        if not step.legs:
            return f"cross {step.size} at {dollars(step.price)} {step.kind}{named}"
        prices = ", ".join(f"{key} at {dollars(price)}" for key, price in step.legs.items())
        return f"cross {step.size} {step.kind}{named}: {prices}"

    def preview(self, step: c.Cross, view: FloorView) -> str:
        ticket = view.held(step.buy).ticket
        cross = f"{step.kind.capitalize()} cross"
        if not ticket.legs:
            return f"{cross}: {step.buy} buys {step.size} from {step.sell} at {dollars(step.price)}"
        terms = f"{floor_words.leg_terms(ticket, step.legs)}: {net_text(step.price)}"
        return f"{cross} of {step.size} with {step.sell}: for {step.buy}, {terms}"


def _trade_text(step: c.Trade, side: Side) -> str:
    way = "from" if side is Side.BUY else "to"
    return f"{side} {step.size} {way} {floor_words.party(step.with_)} at {dollars(step.price)}"
