"""The broker's steps before any price is named: asking for a market, waiting, and disclosing an order."""

from floorsim.engine import commands as c
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk.grammar import Words, says
from floorsim.sim.talk.phrase_context import PhraseContext, UnreadableError
from floorsim.sim.talk.steps.declarations import BrokerWords, Hand
from floorsim.sim.views.view import FloorView
from floorsim.sim.wording import floor_words

EXAMPLES = (
    ("how's the market", "Ask the crowd for a market."),
    ("official", "Ask, and make the Trading Official aware."),
    ("wait", "Let the crowd finish."),
    ("facilitation order", 'Disclose the order; or "customer order", "solicited order".'),
    ("all or none", 'Vocalise the order\'s contingency; or "fill or kill", "immediate or cancel", "state the terms".'),
)

CONTINGENCY = "(?P<type>all or none|aon|fill or kill|fok|immediate or cancel|ioc)"


class AskWords(BrokerWords[c.Ask]):
    @says(
        "MARKET(?: (?:in|on|for) (?P<series>.+))?",
        "(?:call |tell )?(?:the )?(?:trading )?(?P<official>official)(?: MARKET)?(?: in (?P<series>.+))?",
        "MARKET (?:with |through )?(?:the )?(?:trading )?(?P<official>official)",
        "how(?: i?s| are)? the (?P<series>.+)",
        "(?P<official>official) (?:the |this )?markets? (?:is )?too wide",
    )
    def read(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [c.Ask("official" in words, context.series(words.get("series")))]

    def phrase(self, step: c.Ask, hand: Hand) -> str:
        request = floor_words.request(official=step.official)
        return request if step.series is None else f"{request} in {step.series}"

    def preview(self, step: c.Ask, view: FloorView) -> str:
        where = f" in {view.series[step.series].name}" if step.series else ""
        official = ", with the Trading Official aware" if step.official else ""
        return f"Ask the crowd for a market{where}{official}"


class WaitWords(BrokerWords[c.Wait]):
    @says("wait(?: in (?P<series>.+))?")
    def read(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [c.Wait(context.series(words.get("series")) if words or context.named else None)]

    def phrase(self, step: c.Wait, hand: Hand) -> str:
        return "wait" if step.series is None else f"wait in {step.series}"

    def preview(self, step: c.Wait, view: FloorView) -> str:
        return "Let the crowd finish"


class DiscloseWords(BrokerWords[c.Disclose]):
    @says(
        f"(?:its |this is )?{CONTINGENCY}(?: order)?",
        "(?:state |vocali[sz]e |disclose |announce )?(?:the )?(?:terms|contingen(?:cy|t))(?: order)?",
        "(?:only |contingent )?(?:with|on|if) (?:the )?stock.*",
        "one cancels (?:the )?other|oco",
    )
    def read_terms(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [vocalise(words.get("type"), context)]

    @says("(?:disclose |this is |subject to )?(?:as )?(?:an? )?(?P<kind>facilitation|customer|solicited)(?: order)?")
    def read_kind(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [c.Disclose(context.likeliest().ticket.id, c.Disclosure(words["kind"]))]

    def phrase(self, step: c.Disclose, hand: Hand) -> str:
        if step.as_ is not c.Disclosure.TERMS:
            words = f"{step.as_} order"
        elif order_type := hand.tickets[step.ticket].type:
            words = floor_words.CONTINGENCIES[order_type]
        else:
            words = "state the terms"
        customers = [ticket.id for ticket in hand.balances if ticket.is_customer]
        is_obvious = customers == [step.ticket] or len(hand.tickets) == 1
        return words if is_obvious else f"{words} on {step.ticket}"

    def preview(self, step: c.Disclose, view: FloorView) -> str:
        if step.as_ is not c.Disclosure.TERMS:
            return f"Disclose {step.ticket} as a {step.as_} order"
        contingency = view.held(step.ticket).ticket.contingency
        return f"Tell the crowd {step.ticket}'s terms" + (f": {contingency}" if contingency else "")


def vocalise(contingency: str | None, context: PhraseContext) -> c.Disclose:
    """The step that states a ticket's terms. A contingency that was said must be the ticket's own."""
    ticket = context.contingent().ticket
    names = (ticket.type, floor_words.CONTINGENCIES[ticket.type].replace(" ", "")) if ticket.type else ()
    if contingency and contingency.replace(" ", "") not in names:
        raise UnreadableError(f"That is not what {ticket.id} says.")
    return c.Disclose(ticket.id, c.Disclosure.TERMS)
