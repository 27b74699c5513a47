"""The steps of a class plan. Each has notes for the instructor alone, and the minutes that it should take."""

from textwrap import shorten
from typing import Annotated, ClassVar, Literal

from msgspec import Meta, Struct

from floorsim.course import lessons, outline, rulebook
from floorsim.course.cards import LessonCard
from floorsim.course.figures.figure import CardFigure
from floorsim.course.playlist import Exercise, Playlist
from floorsim.course.questions.bank import Template
from floorsim.engine.commands.families import INLINE
from floorsim.files.errors import BadValueError, InputError, about_key, at_key, within
from floorsim.files.spelling import as_declared, unknown
from floorsim.generators import pits, topics
from floorsim.market.orders import Side
from floorsim.market.prices import Price, Size, dollars
from floorsim.pit.setup import PitSetup
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.realism import Realism

MOST_MINUTES, MOST_TASKS, MOST_TICKS = 120, 10, 2  # in one step
LONGEST_TITLE = 80

Title = Annotated[str, Meta(max_length=LONGEST_TITLE)]


class _PacedStep(Struct, frozen=True, kw_only=True, tag_field="do"):
    noun: ClassVar[str]
    title: Title = ""  # in the instructor's list, in place of the usual one
    minutes: Annotated[int, Meta(ge=0, le=MOST_MINUTES)] = 0  # a guide for the instructor, and never a trainee's limit
    notes: Annotated[str, Meta(max_length=2000)] = ""

    @property
    def name(self) -> str:
        """What the instructor's list calls the step."""
        return " ".join(self.title.split()) or self.usual_name()

    def usual_name(self) -> str:
        raise NotImplementedError


class CardStep(_PacedStep, frozen=True, tag="card"):
    """Shows a card on every seat and on the projector: a shipped `lesson`'s, by its title, or the instructor's own."""

    noun = "Card"
    lesson: Title = ""
    card: Title = ""
    own: LessonCard | None = None

    def shown(self) -> LessonCard:
        """Returns the card. Raises InputError."""
        if bool(self.own) == bool(self.lesson or self.card):
            raise BadValueError("", 'needs either "lesson" and "card", or "own"')
        if self.own:
            if self.own.figure is not None:
                with within(at_key("own"), at_key("figure")):
                    CardFigure(self.own.figure).picture()
            return self.own
        cards = cards_of(self.lesson)
        title = as_declared(self.card, cards)
        if title not in cards:
            raise InputError(about_key("card"), unknown("card", self.card, cards))
        return cards[title]

    def usual_name(self) -> str:
        return self.own.title if self.own else self.card


class QuestionStep(_PacedStep, frozen=True, tag="question"):
    """Asks everyone one question or puzzle. Nobody is told whether an answer is right until it is revealed."""

    noun = "Question"
    exercise: Annotated[Exercise, INLINE]
    different: bool = False  # numbers for each trainee

    def playlist(self) -> Playlist:
        return Playlist(self.name, (self.exercise,))

    def usual_name(self) -> str:
        return exercise_title(self.exercise)


class DrillStep(_PacedStep, frozen=True, tag="drill"):
    """Sets everyone `count` drills or puzzles, each of which is graded as it is handed in."""

    noun = "Drill"
    exercise: Annotated[Exercise, INLINE]
    count: Annotated[int, Meta(ge=1, le=MOST_TASKS)] = 1
    mode: Mode = Mode.PRACTICE
    realism: Realism = Realism.COACHED
    different: bool = False

    def playlist(self) -> Playlist:
        return Playlist(self.name, (self.exercise,) * self.count, self.mode, realism=self.realism)

    def usual_name(self) -> str:
        return exercise_title(self.exercise)


class InjectStep(_PacedStep, frozen=True, tag="inject"):
    """Adds a book Customer's order or an away quote to the drill before it, at a `price` or some ticks `better`."""

    noun = "Injection"
    who: Literal["customer", "away"]
    side: Side
    size: Size
    price: Price | None = None
    better: Annotated[int, Meta(ge=0, le=MOST_TICKS)] = 0
    announce: bool = False  # in words, on the projector

    def usual_name(self) -> str:
        who = "A book Customer" if self.who == "customer" else "An away market"
        does = "bids for" if self.side is Side.BUY else "offers"
        by_ticks = (" at the best price", ", one tick better", ", two ticks better")[self.better]
        return f"{who} {does} {self.size:,}{by_ticks if self.price is None else f' at {dollars(self.price)}'}"


class PitStep(_PacedStep, frozen=True, tag="pit"):
    """Deals everyone who is present into mock pits."""

    noun = "Pit"
    pit: PitSetup

    def usual_name(self) -> str:
        return pits.title(self.pit).removeprefix("Pit: ")


class RevealStep(_PacedStep, frozen=True, tag="reveal"):
    """Closes the question, the drill or the pit before it, and explains it to everyone."""

    noun = "Reveal"

    def usual_name(self) -> str:
        return "Show the answers"


SettingStep = QuestionStep | DrillStep  # those that set each trainee the same kind of task
PlanStep = CardStep | QuestionStep | DrillStep | InjectStep | PitStep | RevealStep


def cards_of(lesson_id: str) -> dict[str, LessonCard]:
    """Returns a shipped lesson's cards by their titles. Raises InputError."""
    paths = {each.id: path for path, each in outline.shipped().items()}
    if (name := as_declared(lesson_id, paths)) not in paths:
        raise InputError(about_key("lesson"), unknown("lesson", lesson_id, paths))
    return {card.title: card for card in lessons.load_shipped(paths[name]).cards}


def exercise_title(exercise: Exercise) -> str:
    """Names an exercise for the instructor, by its subject and never by an id or a code. Raises InputError."""
    if template := exercise.template:
        return question_title(template)
    if exercise.topic:
        return topics.named(exercise.topic).title
    if exercise.code and (pick := exercise.stand_in or topics.asked_for(exercise.code)):
        return pick.topic.title
    return (exercise.drill and exercise.drill.title[:LONGEST_TITLE]) or "A drill"


def question_title(template: Template) -> str:
    """Names a question by the rule that it tests, or else by its first words."""
    if entry := rulebook.shipped().entries.get(template.rule):
        return entry.title
    if template.topic:
        return topics.named(template.topic).title
    return shorten(template.prompt, LONGEST_TITLE, placeholder="…")
