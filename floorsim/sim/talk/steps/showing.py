"""The broker's steps that bid or offer for a ticket, and that take a bid or an offer down."""

from floorsim.engine import commands as c
from floorsim.market.orders import Side
from floorsim.market.prices import dollars, net_text
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk.grammar import Dialect, Words, read_net, read_price, says, size_if_said
from floorsim.sim.talk.phrase_context import PhraseContext
from floorsim.sim.talk.steps.declarations import BrokerWords, Hand
from floorsim.sim.views.view import FloorView
from floorsim.sim.wording import floor_words

EXAMPLES = (
    ("2.10 for 100", "Bid: price for size."),
    ("100 at 2.10", "Offer: size at price."),
    ("2.05 at 2.15, 100 up", "Bid and offer at once."),
    ("2.10 for 100, put it up", 'Have your bid or offer put on the screen. "Take it down" removes it.'),
    ("1.00 debit for 100", 'Bid for a spread; or "100 at 1.00 credit", "even for 100".'),
)


class ShowWords(BrokerWords[c.Show]):
    @says("PRICE (?:bid )?at OFFER,? SIZE up")
    def read_both_sides(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [_show(Side.BUY, words["price"], words, context), _show(Side.SELL, words["offer"], words, context)]

    @says(
        "(?:bid(?:ding)? |pay )?PRICE (?:bid )?for SIZESCREEN",
        "(?:bid(?:ding)?|pay) PRICESCREEN",
        "PRICE bid",
        "bid SIZE at PRICE",
    )
    def read_bid(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [_show(Side.BUY, words["price"], words, context)]

    @says(
        "(?:offer(?:ing)? )?SIZE (?:offered )?at PRICESCREEN", "offer(?:ing)? (?:at )?PRICESCREEN", "PRICE offer(?:ed)?"
    )
    def read_offer(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [_show(Side.SELL, words["price"], words, context)]

    @says(
        "(?:(?P<bid>bid(?:ding)?|pay) )?NET(?: (?P<for>for) SIZE)?SCREEN",
        "(?:offer(?:ing)? )?(?:SIZE )?(?P<at>at) NETSCREEN",
        "(?:buy|sell)(?:ing)? SIZE (?:at|for) NET",
        dialect=Dialect.AT_A_NET,
    )
    def read_net(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        """Read a spread's price. With a ticket on each side, "net for size" is the buyer's and "size at net" is not."""
        paid = read_net(words["net"])
        side = Side.BUY if "for" in words or "bid" in words or (paid > 0 and "at" not in words) else Side.SELL
        held = context.on_side(side) if any(each.ticket.side is side for each in context.named) else context.likeliest()
        size = size_if_said(words)
        return [c.Show(held.ticket.id, paid, None if size == held.balance else size, "screen" in words)]

    def phrase(self, step: c.Show, hand: Hand) -> str:
        ticket = hand.tickets[step.ticket]
        size = step.size or hand.balances[ticket] or ticket.size
        price = ticket.priced(ticket.pays(step.price))
        quote = f"{price} for {size}" if ticket.side is Side.BUY else f"{size} at {price}"
        screen = ", put it up" if step.screen else ""
        return f"{quote}{screen}{hand.on(ticket.id)}"

    def preview(self, step: c.Show, view: FloorView) -> str:
        held = view.held(step.ticket)
        ticket = held.ticket
        size = step.size or held.balance
        screen = ", and have it put on the screen" if step.screen else ""
        verb = "Bid" if ticket.side is Side.BUY else "Offer"
        if ticket.legs:
            return f"{verb} {size} of {ticket.id} at {net_text(step.price)} ({floor_words.leg_terms(ticket)}){screen}"
        return f"{verb} {dollars(step.price)} to {ticket.side} {size} for {ticket.id}{screen}"


class TakeDownWords(BrokerWords[c.TakeDown]):
    @says("take (?:IT|my bid|my offer) down", "(?:take down|remove|pull|withdraw) (?:my|the) (?:bid|offer)", "out")
    def read(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [c.TakeDown(context.showing().ticket.id)]

    def phrase(self, step: c.TakeDown, hand: Hand) -> str:
        return f"take {hand.it(step.ticket)} down"

    def preview(self, step: c.TakeDown, view: FloorView) -> str:
        return f"Take down your {view.held(step.ticket).ticket.side.noun} for {step.ticket}"


def _show(side: Side, price: str, words: Words, context: PhraseContext) -> c.Show:
    cents = read_price(price)
    size = size_if_said(words)
    held = context.on_side(side)
    return c.Show(held.ticket.id, held.ticket.pays(cents), None if size == held.balance else size, "screen" in words)
