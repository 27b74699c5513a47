"""An ear test's content, and its scene as the engine plays it: a run of beats, each heard at one moment."""

from enum import StrEnum
from typing import Annotated, NamedTuple

from msgspec import Meta, Struct, structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.files.errors import BadValueError, at_item, at_key, within
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import THE_BROKER
from floorsim.sim import viewing
from floorsim.sim.crowd import playable
from floorsim.sim.journal.history import History
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Situation
from floorsim.sim.views.view import Bubble, FloorView, SeriesView, Speech
from floorsim.sim.wording import floor_words, signals

FORMAT = 1
MOST_MEMBERS, MOST_STEPS = 6, 24
LARGEST_SIGNAL = 900


class EarDrill(StrEnum):
    """A value is also the name of the drill's rated skill."""

    FIRST = "who-was-first"
    MARKET = "market-now"
    HANDS = "read-the-hands"
    SAY = "say-the-ticket"


class EarTest(Struct, frozen=True):
    """One scene, which is the `steps` of its floor. The level sets its speed."""

    drill: EarDrill
    floor: Situation
    level: Annotated[int, Meta(ge=1, le=3)] = 1
    side: Side = Side.BUY  # on which someone was first
    about: str = ""  # the member whose hands are asked about; by default the last to signal
    format: int = FORMAT


class Beat(Struct, frozen=True):
    """What is said or signalled at one moment, by one member or by several at once."""

    bubbles: dict[str, Bubble]  # by member
    speakers: str
    words: str  # for a signal, how the hands look and not what they mean


class PlayedScene(NamedTuple):
    beats: tuple[Beat, ...]
    before: FloorView
    after: FloorView

    @property
    def series(self) -> SeriesView:
        """The series as the scene leaves it."""
        return self.after.series[self.after.current]

    def name(self, member: str) -> str:
        return next(each.name for each in self.after.crowd if each.id == member)


def play(test: EarTest) -> PlayedScene:
    history = History(test.floor, playable.recorded(test.floor.steps))
    before, after = (
        viewing.view_of(test.floor, Mode.EXAM, moment, past=False) for moment in (history.moments[0], history.head)
    )
    names = {member.id: member.name for member in after.crowd}
    groups = [] if test.drill is EarDrill.SAY else _at_once([step.command for step in test.floor.steps], names)
    beats = (_signalled(each, names) if test.drill is EarDrill.HANDS else _spoken(each, names) for each in groups)
    return PlayedScene(tuple(beats), before, after)


def asked_about(test: EarTest) -> c.Respond:
    """The signal that a test of reading hands asks about."""
    responses = [step.command for step in test.floor.steps if isinstance(step.command, c.Respond)]
    return next(each for each in reversed(responses) if test.about in ("", each.who))


def side_of(response: c.Respond) -> Side | None:
    """The side of a bid or an offer, or None for a two-sided market."""
    sides = [side for side in Side if response.price(side) is not None]
    return sides[0] if len(sides) == 1 else None


def _at_once(steps: list[c.AnyCommand], names: dict[str, str]) -> list[dict[str, Bubble]]:
    """The bubbles of each moment. A take is one breath, though the engine hears a quote and then a trade."""
    groups: list[dict[str, Bubble]] = []
    previous: c.AnyCommand | None = None
    for entry, step in enumerate(steps, 1):
        bubble = structs.replace(_bubble(step, names), entry=entry)
        as_one = isinstance(step, c.Respond) and step.manner is not c.Manner.ALONE
        if isinstance(previous, c.Respond) and (
            (isinstance(step, c.Meet) and _opens(previous, step)) or (as_one and previous.manner is bubble.manner)
        ):
            groups[-1][step.who] = bubble
        else:
            groups.append({step.who: bubble})
        previous = step
    return groups


def _opens(response: c.Respond, trade: c.Meet) -> bool:
    """Whether a quote was made only to do this trade."""
    same_terms = (response.price(trade.side), response.size) == (trade.price, trade.size)
    return response.who == trade.who and side_of(response) is trade.side and same_terms


def _bubble(step: c.AnyCommand, names: dict[str, str]) -> Bubble:
    if isinstance(step, c.Respond):
        return Bubble(floor_words.response(step), 0, step.manner, side_of(step), step.size, True)
    if isinstance(step, c.Meet):
        cry = "Sold!" if step.side is Side.SELL else "Take 'em!"
        words = f"{cry} {step.size}, {names[step.with_]}, {dollars(step.price)}"
        return Bubble(words, 0, c.Manner.ALONE, step.side, step.size, True, Speech.TAKE, step.with_)
    assert isinstance(step, c.Pass)
    return Bubble(floor_words.passing(out=step.out), 0, c.Manner.ALONE, None, 0, True, Speech.PASS)


def _spoken(bubbles: dict[str, Bubble], names: dict[str, str]) -> Beat:
    first, *others = bubbles.values()
    speakers = " and ".join(names[member] for member in bubbles)
    if others:
        speakers += ", as one" if first.manner is c.Manner.TOGETHER else ", at once"
    return Beat(bubbles, speakers, "; ".join(bubble.text for bubble in bubbles.values()))


def _signalled(bubbles: dict[str, Bubble], names: dict[str, str]) -> Beat:
    silent = {member: structs.replace(bubble, text="") for member, bubble in bubbles.items()}
    looks = "; ".join(_look_of_hands(bubble) for bubble in bubbles.values())
    return Beat(silent, " and ".join(names[member] for member in bubbles), looks)


def _look_of_hands(bubble: Bubble) -> str:
    hands = []
    for hand in signals.hands(bubble.side, bubble.size):
        fingers, held = (hand.digit - 5, "sideways") if hand.digit > 5 else (hand.digit, "upright")
        shape = f"{fingers} {'finger' if fingers == 1 else 'fingers'} {held}" if fingers else "a fist"
        hands.append(f"{shape} at {hand.height}")
    return f"Palms {'in' if bubble.side is Side.BUY else 'out'}, {' and '.join(hands)}"


def checked(test: EarTest) -> EarTest:
    """Check that a test can be asked, and return it with names spelt as they were declared. Raises InputError."""
    with within(at_key("floor")):
        floor = situation_file.checked(test.floor)
        if floor.equities or floor.realism.by_ear or len(floor.crowd) > MOST_MEMBERS or len(floor.steps) > MOST_STEPS:
            most = f"up to {MOST_MEMBERS} members and {MOST_STEPS} steps"
            raise BadValueError("", f'needs to be an options floor with {most}, and no "realism"')
        if test.drill is EarDrill.SAY:
            _check_ticket(floor)
        else:
            _check_scene(floor, test.drill)
    if test.about and all(step.command.who != test.about for step in floor.steps):
        raise BadValueError(at_key("about"), f'names "{test.about}", who has no step')
    test = structs.replace(test, floor=floor)
    if test.drill is EarDrill.FIRST and all(quote.side is not test.side for quote in play(test).series.standing):
        raise BadValueError(at_key("side"), f"asks who was first, and no {test.side.noun} stands")
    return test


def check_lawful(test: EarTest) -> None:
    """Raise InputError if a step is refused or breaks a rule, or if a ticket is left with nothing to say."""
    history = History(test.floor, playable.recorded(test.floor.steps))
    for number in range(len(test.floor.steps)):
        if any(isinstance(event, e.Breached | e.Refused) for event in history.moments[number + 1].events):
            with within(at_key("floor")):
                raise BadValueError(at_item("steps", number), "is refused, or breaks a rule")
    if test.drill is EarDrill.SAY and not any(held.balance for held in play(test).after.tickets):
        raise BadValueError(at_key("floor"), "leaves nothing of its ticket")


def _check_ticket(floor: Situation) -> None:
    ticket, *others = floor.tickets or (None,)
    if ticket is None or others or ticket.limit is None or ticket.later or ticket.broker != THE_BROKER:
        raise BadValueError("", "needs one ticket in the broker's hand, with a limit")


def _check_scene(floor: Situation, drill: EarDrill) -> None:
    if floor.tickets or len(floor.series) > 1 or not floor.steps:
        raise BadValueError("", "needs one series, some steps and no ticket")
    for number, step in enumerate(each.command for each in floor.steps):
        quotes = isinstance(step, c.Respond) and step.net is None
        if drill is EarDrill.HANDS:
            if not (isinstance(step, c.Respond) and quotes and _can_be_signalled(step, floor)):
                wanted = "the screen's bid or offer, for under 100 or for whole hundreds"
                raise BadValueError(at_item("steps", number), f"needs a member to join {wanted}")
        elif not (quotes or isinstance(step, c.Pass) or (isinstance(step, c.Meet) and step.with_ != c.BOOK)):
            raise BadValueError(at_item("steps", number), 'needs to be a "respond", a "pass" or a "meet" of members')


def _can_be_signalled(response: c.Respond, floor: Situation) -> bool:
    """Hands show two digits of a size and no price, so a member who only signals joins the price on the screen."""
    side, size, start = side_of(response), response.size, floor.floor()
    shown = size < 100 or (size % 100 == 0 and size <= LARGEST_SIGNAL)
    screen = start.disseminated(start.first)
    return shown and side is not None and response.price(side) == (screen.bid if side is Side.BUY else screen.offer)
