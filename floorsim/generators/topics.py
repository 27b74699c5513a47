"""Every topic that has seeded drills, and the short code that names one drill on any machine."""

import re
from collections.abc import Sequence
from itertools import count

from msgspec import Struct, structs

from floorsim.engine.commands import CrossKind
from floorsim.files.errors import InputError
from floorsim.files.spelling import suggest
from floorsim.generators import drill_codes
from floorsim.generators.cases.case_file import CaseFile
from floorsim.generators.cases.shelf import CASES
from floorsim.generators.days import day
from floorsim.generators.days.loads import LOADS
from floorsim.generators.drill_names import DESK_TITLES, TOPIC_TITLES
from floorsim.generators.drills import cross_ideas, desk_ideas, duty_ideas, priority_ideas, shifts, spread_ideas
from floorsim.generators.drills.complications import ON_DUTIES
from floorsim.generators.drills.ideas import DrillIdea
from floorsim.generators.puzzles import drawing
from floorsim.generators.puzzles.ideas import PuzzleIdea
from floorsim.market.typed_text import folded
from floorsim.sim.dice import pick
from floorsim.sim.situations.puzzle_kinds import PuzzleKind, PuzzleSpec
from floorsim.sim.situations.situation import Situation

LEVELS = (1, 2, 3)
SEEDS = drill_codes.SEEDS


class Topic(Struct, frozen=True):
    name: str
    title: str
    about: str
    ideas: tuple[DrillIdea, ...] = ()
    puzzle: PuzzleKind | None = None
    cases: tuple[CaseFile, ...] = ()

    @property
    def equities(self) -> bool:
        """Whether it belongs to the elective on NYSE stocks, and not to the options floor."""
        return self.puzzle is not None and self.puzzle.equities

    @property
    def at_desk(self) -> bool:
        """Whether it drills one stage of a broker's day, so that its tickets have paperwork."""
        return self.name in DESK_TITLES


def _on_the_floor(name: str, about: str, ideas: tuple[DrillIdea, ...] = ()) -> Topic:
    return Topic(name, TOPIC_TITLES[name], about, ideas)


_CROSSES = {
    CrossKind.CUSTOMER: ("customer-cross", "Two Customers meet inside the market."),
    CrossKind.REGULAR: ("regular-cross", "Better the crowd, and cross what it leaves."),
    CrossKind.FACILITATION: ("facilitation", "The firm takes its own Customer's other side."),
    CrossKind.SOLICITED: ("solicited-cross", "The other side was found off the floor."),
    CrossKind.AT_RISK: ("at-risk-cross", "The firm's order is shown to the crowd too."),
}
_PUZZLES = {
    PuzzleKind.ALLOCATION: "Customers, guarantees and pro rata.",
    PuzzleKind.FATE: "Order types, routing and stops.",
    PuzzleKind.OPRA: "The best bid and offer of all exchanges.",
    PuzzleKind.OPENING: "Legal width, imbalances and the single price.",
    PuzzleKind.ERROR: "Obvious errors and their deadlines.",
    PuzzleKind.OBLIGATIONS: "Quoting, the 75% rule and permits.",
    PuzzleKind.NYSE_ORDER_TYPE: "A client's words, and the order that fits them.",
    PuzzleKind.NYSE_RANKS: "The line at an opening or at the close.",
    PuzzleKind.NYSE_OPENING: "Market interest, the DMM and odd lots.",
    PuzzleKind.NYSE_CLOSE: "Seven ranks must execute; six offset.",
    PuzzleKind.NYSE_IOC: "Minimum trade size, rejections and routing.",
}
_STAGES = {
    "order-taking": ("Write, read back and record.", desk_ideas.TAKING),
    "client-calls": ("Markets, chases and cancels.", desk_ideas.CALLS),
    "large-orders": ("Large orders, and tied hedges.", desk_ideas.RINGING),
    "trade-reports": ("Reports and average prices.", desk_ideas.REPORTING),
    "trade-errors": ("Errors, claims, adjustments.", desk_ideas.ERRORS),
}
SHIFT = _on_the_floor("shift", "Several tickets at once, on a live floor.")
DAY = Topic("day", "A whole day, in step mode", "The telephone, several posts, an opening, a halt and a close.")
TIMED_DAY = Topic("real-time-day", "A whole day, in real time", "The same day, with a clock that never stops.")
SHIFTS = (DAY, TIMED_DAY, SHIFT)  # a day's level is its load
_ABOUT_A_CASE = "An invented scene, in which what a client asks may be lawful or may not."
ANY_CASE = Topic("case-file", "Any case file", _ABOUT_A_CASE, cases=CASES)
CASE_FILES = tuple(
    Topic(f"case-{number}", f"Case file {number}: {case.title}", _ABOUT_A_CASE, cases=(case,))
    for number, case in enumerate(CASES, 1)
)
CASE_TOPICS = (ANY_CASE, *CASE_FILES)
# A code holds a topic's place here, so add to the end.
_ALL = (
    SHIFT,
    _on_the_floor("outcry-priority", "Who trades first, and for how many.", priority_ideas.IDEAS),
    *(_on_the_floor(*words, cross_ideas.IDEAS[kind]) for kind, words in _CROSSES.items()),
    _on_the_floor("choose-the-cross", "Any of the five, or none.", cross_ideas.CHOICES),
    _on_the_floor("complex", "Spreads, their nets and their legs.", spread_ideas.IDEAS),
    _on_the_floor("duties", "Clients, contingencies and print-throughs.", duty_ideas.IDEAS),
    *(Topic(kind.value, kind.question, about, puzzle=kind) for kind, about in _PUZZLES.items()),
    DAY,
    TIMED_DAY,
    *CASE_TOPICS[:14],
    *(Topic(name, DESK_TITLES[name], about, ideas) for name, (about, ideas) in _STAGES.items()),
    *CASE_TOPICS[14:],  # so that a new case file moves no topic
)
TOPICS = tuple(topic for topic in _ALL if not topic.cases and topic not in SHIFTS)
EVERY_TOPIC = (*TOPICS, *SHIFTS, *CASE_TOPICS)  # in the order in which they are offered


class Pick(Struct, frozen=True):
    """One generated drill, puzzle or shift: the topic, level and seed that make it."""

    topic: Topic
    level: int
    seed: int

    @property
    def idea(self) -> DrillIdea | None:
        ideas = [idea for idea in self.topic.ideas if idea.level == self.level for _ in range(idea.weight)]
        return pick(ideas, self.topic.name, self.level, self.seed // 2) if ideas else None

    @property
    def case(self) -> CaseFile | None:
        return pick(self.topic.cases, "case", self.seed // 2) if self.topic.cases else None

    @property
    def idea_name(self) -> str:
        idea = self._any_idea
        return idea.name if idea else ""

    @property
    def turns_on_duties(self) -> bool:
        """Whether it has a complication that only the chapter on a broker's duties explains."""
        return bool(self.idea and any(each.add in ON_DUTIES for each in self.idea.complications(self.seed)))

    @property
    def code(self) -> str:
        return self.code_in(drill_codes.EDITION)

    def code_in(self, edition: int) -> str:
        """The code that an edition gives to this topic, level and seed."""
        return drill_codes.write(drill_codes.DrillCode(edition, _ALL.index(self.topic), self.level, self.seed))

    def situation(self) -> Situation:
        """Generate it. A floor drill's title is its code alone, so that the title does not tell which rule applies."""
        code = self.code
        if idea := self.idea:
            return structs.replace(idea.draw(self.seed), code=code, title=f"Drill {code}")
        if case := self.case:
            title = f"{CASE_FILES[CASES.index(case)].title} {code}"
            return structs.replace(case.draw(self.level, self.seed), code=code, title=title)
        if self.topic in (DAY, TIMED_DAY):
            drawn = day.draw(self.level, self.seed, real_time=self.topic == TIMED_DAY)
            return structs.replace(drawn, code=code, title=f"{LOADS[self.level].name} day {code}")
        if self.topic.puzzle is None:
            return structs.replace(shifts.draw(self.level, self.seed), code=code, title=f"Shift {code}")
        puzzle = drawing.draw(self.topic.puzzle, self.seed, self.level)
        spec = PuzzleSpec(puzzle.kind, puzzle.about, puzzle.duty)
        return structs.replace(puzzle.floor, code=code, title=f"{puzzle.kind.question} {code}", puzzle=spec)

    def look_alike(self) -> "Pick | None":
        """The drill with the same numbers and one deciding fact changed, if its idea has such a fact."""
        return structs.replace(self, seed=self.seed ^ 1) if self.case or (self.idea and self.idea.fact) else None

    def again(self, seed: int) -> "Pick":
        """The first drill from `seed` on that has the same idea and new numbers."""
        others = (structs.replace(self, seed=number % SEEDS) for number in count(seed))
        alike = (each for each in others if each._any_idea == self._any_idea and each.case == self.case)
        return next(each for each in alike if each.seed // 2 != self.seed // 2)

    @property
    def _any_idea(self) -> DrillIdea | PuzzleIdea | None:
        return drawing.choose_idea(self.topic.puzzle, self.seed, self.level) if self.topic.puzzle else self.idea


def find(name: str) -> Topic | None:
    hyphenated = re.sub(r"[\s_-]+", "-", folded(name).strip())
    return next((topic for topic in _ALL if topic.name == hyphenated), None)


def ideas_of(topic: Topic) -> dict[str, list[int]]:
    """The names of a topic's ideas, each with the levels that draw it."""
    levels: dict[str, list[int]] = {}
    for idea in topic.ideas or [each for each in drawing.IDEAS if each.kind is topic.puzzle]:
        levels.setdefault(idea.name, []).append(idea.level)
    return levels


def named(name: str) -> Topic:
    """The topic of a name. Raises InputError if there is none."""
    if topic := find(name):
        return topic
    raise InputError(name, f"is not a topic{suggest(name, [topic.name for topic in _ALL])}")


def choose(among: Sequence[Topic], seed: int, level: int | None = None) -> Pick:
    """The drill that any whole number picks from some topics. An even seed and the next share topic and level."""
    seed %= SEEDS
    return Pick(pick(among, "topic", seed // 2), level or pick(LEVELS, "level", seed // 2), seed)


def decode(code: str) -> Pick | None:
    """The drill that a code of this edition names, however it was spaced or cased; None for any other text."""
    read = drill_codes.read(folded(code))
    return _pick_of(read) if read and read.edition == drill_codes.EDITION else None


def asked_for(code: str) -> Pick | None:
    """As `decode`, for a code that a user gives. Raises InputError, with what to do, if it is another edition's."""
    read = drill_codes.read(folded(code))
    if read is None or read.edition == drill_codes.EDITION:
        return decode(code)
    newer, similar = read.edition > drill_codes.EDITION, _pick_of(read)
    if not (newer or similar):
        return None
    sentences = [
        f"{drill_codes.write(read)} is a code from edition {read.edition} of floorsim's drills.",
        f"This is edition {drill_codes.EDITION}, which cannot give the same drill.",
    ]
    if newer:
        sentences.append("Upgrade floorsim to play it.")
    if similar:
        topic = similar.topic
        sentences.append(f'For one like it, choose "{topic.title}" ({topic.name}) at level {similar.level}.')
    raise InputError("", " ".join(sentences))


def stand_in(code: str) -> Pick | None:
    """For a code of another edition, this edition's drill with its topic, level and seed; None for any other text."""
    read = drill_codes.read(folded(code))
    return _pick_of(read) if read and read.edition != drill_codes.EDITION else None


def _pick_of(code: drill_codes.DrillCode) -> Pick | None:
    return Pick(_ALL[code.topic], code.level, code.seed) if code.topic < len(_ALL) else None
