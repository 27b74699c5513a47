"""A trainee's result on each case file."""

from msgspec import Struct

from floorsim.generators.topics import CASE_FILES, Topic
from floorsim.sim.journal.modes import Mode
from floorsim.study.store import Store

# Work that an instructor set is left out, since its result may be withheld.
_FINISHED = """
    SELECT title, mode, json_extract(grade, '$.hints'), score, passed FROM attempts
    WHERE trainee = ? AND title GLOB 'Case file *' AND score IS NOT NULL AND sitting IS NULL AND purpose = ''
    ORDER BY touched, rowid
"""


class CaseResult(Struct, frozen=True):
    """How often a case was played and passed, and how the latest try ended."""

    topic: Topic
    played: int = 0
    passes: int = 0
    score: int = 0
    passed: bool = False

    @property
    def words(self) -> str:
        if not self.played:
            return "Not played yet"
        latest = f"{'Passed' if self.passed else 'Not passed'}, with {self.score}"
        return latest if self.played == 1 else f"{latest} ({self.passes} of {self.played} passed)"


def of(store: Store) -> list[CaseResult]:
    """The result on every case, in the order of their numbers.

    Only the first try at a draw counts, since its debrief tells the answer, and only if it was not passed with
    a hint or worked in Learn mode.
    """
    first_tries: dict[str, tuple[bool, int, bool]] = {}  # by title, which ends with the draw's code
    for title, mode, hints, score, passed in store.database.rows(_FINISHED, [store.who]):
        is_aided = mode == Mode.LEARN or bool(passed and hints)
        first_tries.setdefault(title, (is_aided, score, bool(passed)))
    results = []
    for topic in CASE_FILES:
        own = (each for title, each in first_tries.items() if title.startswith(f"{topic.title} "))
        tries = [(score, passed) for is_aided, score, passed in own if not is_aided]
        passes = sum(passed for _, passed in tries)
        results.append(CaseResult(topic, len(tries), passes, *tries[-1]) if tries else CaseResult(topic))
    return results


def next_up(results: list[CaseResult]) -> CaseResult:
    """The first case that is new; or else one that was last failed; or else the one played least."""
    return min(results, key=lambda each: (each.passed, each.played))


def tally(results: list[CaseResult]) -> str:
    return f"{sum(each.passed for each in results)} of {len(results)} passed"
