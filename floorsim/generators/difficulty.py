"""How hard a generated drill or puzzle is, on the scale of the ratings.

Every figure here is assumed. None has been measured on people.
"""

from floorsim.generators.puzzles import drawing
from floorsim.generators.topics import Pick

_LEVELS = {1: 800, 2: 1150, 3: 1450}
_COMPLICATION = 60  # for each that is laid over a drill's idea
_DECIDING_FACT = 50  # a drill that has a look-alike turns on one fact that is easily missed
_TRAP = 100  # in a puzzle in which a known misconception gives another answer
_CROSS_IS_KNOWN = -80  # the trainee asked for one cross by name, and so need not tell it from the others

_CROSSES = {"customer-cross": -30, "regular-cross": 0, "facilitation": 60, "solicited-cross": 60, "at-risk-cross": 90}
_TOPICS = _CROSSES | {
    "outcry-priority": -50,
    "choose-the-cross": 90,
    "complex": 120,
    "who-gets-what": 60,
    "opening": 90,
    "nyse-order-type": -80,
    "nyse-ranks": 40,
    "nyse-opening": 90,
    "nyse-close": 90,
    "order-taking": -80,
    "client-calls": -40,
    "large-orders": 120,
    "trade-reports": -40,
    "trade-errors": 60,
}
# By the end of an idea's name, because the five crosses share their ideas.
_IDEAS = {
    "first-voice": -100,
    "silent-crowd": -100,
    "customers-first": -100,
    "limit-order": -100,
    "better-price": -60,
    "legal-width": -60,
    "whose-licence": -60,
    "book-is-better": -40,
    "fifty": -40,
    "crowd-wants-little": 40,
    "either": 60,
    "butterfly": 60,
    "print-through": 60,
    "spare-contracts": 60,
    "outbid": 80,
    "specialist-too": 80,
    "unequal-legs": 80,
    "every-rank": 120,
    "specialist-pool": 120,
}


def of(pick: Pick, *, topic_known: bool = False) -> int:
    """The rating of a trainee who would pass the drill or puzzle half of the time."""
    topic = pick.topic
    points = _LEVELS[pick.level] + _TOPICS.get(topic.name, 0)
    if topic_known and topic.name in _CROSSES:
        points += _CROSS_IS_KNOWN
    if topic.puzzle:
        puzzle = drawing.choose_idea(topic.puzzle, pick.seed, pick.level)
        return points + _for_idea(puzzle.name) + _TRAP * puzzle.trap
    idea = pick.idea
    assert idea is not None, "a shift has no difficulty"
    points += _for_idea(idea.name) + _DECIDING_FACT * bool(idea.fact)
    return points + _COMPLICATION * len(idea.complications(pick.seed))


def _for_idea(name: str) -> int:
    return next((points for ending, points in _IDEAS.items() if name.endswith(ending)), 0)
