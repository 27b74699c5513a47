"""The gradebook: what each trainee's saved grades add up to, by rule, by assignment and by exam."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from enum import StrEnum
from functools import lru_cache

from msgspec import Struct

from floorsim.storage import sittings
from floorsim.storage.assignments import shelf, takings
from floorsim.storage.assignments.takings import Taking
from floorsim.storage.attempts import Purpose
from floorsim.storage.store import Store
from floorsim.storage.trainees import Trainee
from floorsim.training.course import mastery, playlist, rulebook
from floorsim.training.course.mastery import Level
from floorsim.training.journal import Mode

_HINTS = "ifnull(json_extract(grade, '$.hints'), 0)"


class Setting(StrEnum):
    CLASS = "in class"
    ASSIGNMENT = "unsupervised"
    ALONE = "own study, unsupervised"

    @classmethod
    def of(cls, purpose: str) -> "Setting":
        return {Purpose.CLASS.value: cls.CLASS, Purpose.ASSIGNMENT.value: cls.ASSIGNMENT}.get(purpose, cls.ALONE)


class Graded(Struct, frozen=True):
    id: str
    title: str
    kind: str
    mode: Mode
    setting: Setting
    finished: datetime
    score: int
    passed: bool
    question: str
    rules_version: int
    rule: str  # that an exam's question tests
    hints: int
    note: str  # what its import could not verify

    @property
    def verdict(self) -> str:
        return _qualified(verdict(self.passed), self.note)


class NotGraded(Struct, frozen=True):
    """A returned task that is kept with no grade. The `note` says why."""

    id: str
    title: str
    mode: Mode
    finished: datetime
    hints: int
    note: str
    setting: Setting = Setting.ASSIGNMENT
    verdict: str = "not graded"


class Tally(Struct, frozen=True):
    """Unaided first attempts at one rule."""

    right: int
    tried: int
    unsupervised: int
    level: Level

    @property
    def percent(self) -> int:
        return 100 * self.right // self.tried


class Paper(Struct, frozen=True):
    """An assignment or an exam as a whole. Of two returns of one assignment, the later is a `repeat`."""

    id: str
    assignment: str  # its id; nothing for an exam
    title: str
    setting: Setting
    finished: datetime
    done: int
    tasks: int
    score: int | None  # None if no task could be graded
    pass_mark: int
    repeat: bool = False
    round: str = ""  # of a live class
    hints: int = 0
    ungraded: int = 0  # of those done
    undecided: bool = False  # whether it was passed turns on the tasks that could not be graded
    note: str = ""  # what its import could not verify or grade

    @property
    def passed(self) -> bool:
        return not self.undecided and (self.score or 0) >= self.pass_mark

    @property
    def percent(self) -> str:
        return "no score" if self.score is None else f"{self.score}%"

    @property
    def verdict(self) -> str:
        if self.repeat:
            return "second return, not counted"
        outcome = "undecided" if self.undecided else verdict(self.passed)
        return f"{outcome}, {self.ungraded} not graded" if self.ungraded else _qualified(outcome, self.note)


class SetWork(Struct, frozen=True):
    """What the whole class was given: an assignment, or a live class's exam or playlist."""

    id: str
    title: str
    setting: Setting
    when: datetime

    def standing(self, paper: Paper | None) -> str:
        if paper is None:
            return "not sat" if self.setting is Setting.CLASS else "not returned"
        return paper.verdict + f", {paper.done} of {paper.tasks} done" * (paper.done < paper.tasks)


class Record(Struct, frozen=True):
    trainee: Trainee
    attempts: int
    passed: int
    unsupervised: int
    mean: int | None
    rules: dict[str, Tally]  # in the order of the course
    papers: tuple[Paper, ...]

    @property
    def mastered(self) -> int:
        return sum(tally.level is Level.MASTERED for tally in self.rules.values())

    def paper(self, work: SetWork) -> Paper | None:
        """The one that counts."""
        return next((x for x in self.papers if work.id in (x.assignment, x.round) and not x.repeat), None)


def records(store: Store) -> list[Record]:
    """The class, and whoever has finished anything here. Beside a class, the unnamed one is the instructor."""
    everyone = store.trainees.all()
    teaching = not all(trainee.local for trainee in everyone)
    found = (record(store.of(trainee.id)) for trainee in everyone if not (teaching and trainee.unnamed))
    return [each for each in found if each.attempts or not each.trainee.local]


def record(store: Store) -> Record:
    query = (
        "SELECT count(*), total(passed), total(purpose != ?), avg(score) FROM attempts "
        "WHERE trainee = ? AND score IS NOT NULL"
    )
    ((count, passed, alone, mean),) = store.database.rows(query, [Purpose.CLASS, store.who])
    mean = None if mean is None else int(mean)
    return Record(store.trainee, count, int(passed), int(alone), mean, _tallies(store), _papers(store))


def graded(store: Store) -> list[Graded]:
    """A trainee's finished attempts, the latest first."""
    query = (
        "SELECT id, title, kind, mode, purpose, touched, score, passed, question, rules_version, rule, "
        f"{_HINTS}, unverified FROM attempts WHERE trainee = ? AND score IS NOT NULL ORDER BY touched DESC, part DESC"
    )
    return [
        Graded(name, title, kind, Mode(mode), Setting.of(why), datetime.fromisoformat(at), score, bool(passed), *rest)
        for name, title, kind, mode, why, at, score, passed, *rest in store.database.rows(query, [store.who])
    ]


def not_graded(store: Store) -> list[NotGraded]:
    """A trainee's returned tasks that could not be graded."""
    found = []
    for taking in takings.of_trainee(store, returned=True):
        for part, work in taking.ungraded().items():
            name, heading = takings.attempt_id(taking.id, part), taking.assignment.heading(part, None)
            found.append(NotGraded(name, heading.title, heading.mode, work.touched, work.hints, work.note))
    return found


def finished(store: Store) -> list[Graded | NotGraded]:
    """Every task that a trainee finished, the latest first."""
    every: list[Graded | NotGraded] = [*graded(store), *not_graded(store)]
    return sorted(every, key=lambda each: each.finished, reverse=True)


def unfinished(store: Store) -> int:
    """Tasks of a class that were begun and cut short."""
    query = (
        "SELECT count(*) FROM attempts WHERE trainee = ? AND purpose = ? AND score IS NULL "
        "AND EXISTS (SELECT 1 FROM journal WHERE attempt = id)"
    )
    return int(store.database.rows(query, [store.who, Purpose.CLASS])[0][0])


def single_tasks(store: Store) -> list[Paper]:
    """What was pushed to a class one task at a time, the earliest first."""
    return sorted((paper for paper in _in_class(store) if paper.tasks == 1), key=lambda paper: paper.finished)


def set_work(store: Store, book: list[Record]) -> list[SetWork]:
    """The earliest first."""
    sat = sorted((x for each in book for x in each.papers if x.round), key=lambda x: x.finished, reverse=True)
    rounds = {x.round: SetWork(x.round, x.title, x.setting, x.finished) for x in sat}
    assignments = (SetWork(x.id, x.title, Setting.ASSIGNMENT, x.made) for x in shelf.set_here(store))
    return sorted([*assignments, *rounds.values()], key=lambda each: each.when)


def verdict(passed: bool) -> str:
    return "passed" if passed else "not passed"


def aid(hints: int) -> str:
    return f", {hints} hint{'s' * (hints > 1)}" * bool(hints)


def rules_in(book: list[Record]) -> list[str]:
    return _in_order({rule for each in book for rule in each.rules})


def rule_title(rule: str) -> str:
    entry = rulebook.shipped().entries.get(rule)
    return entry.title if entry else rule


def _qualified(outcome: str, note: str) -> str:
    return f"{outcome}, unverified" if note else outcome


def _in_order(rules: set[str]) -> list[str]:
    entries = rulebook.shipped().entries
    return [rule for rule in entries if rule in rules] + sorted(rules - set(entries))


def _tallies(store: Store) -> dict[str, Tally]:
    query = (
        "SELECT e.rule, correct, purpose != ? FROM evidence e JOIN attempts a ON a.id = attempt "
        "WHERE e.trainee = ? AND e.first = 1 ORDER BY at DESC"
    )
    results, alone = defaultdict[str, list[bool]](list), defaultdict[str, int](int)
    for rule, right, unwatched in store.database.rows(query, [Purpose.CLASS, store.who]):
        results[rule].append(bool(right))
        alone[rule] += unwatched
    return {
        rule: Tally(sum(results[rule]), len(results[rule]), alone[rule], mastery.level(results[rule]))
        for rule in _in_order(set(results))
    }


def _papers(store: Store) -> tuple[Paper, ...]:
    papers: list[Paper] = []
    for taking in takings.of_trainee(store, returned=not store.trainee.local):
        repeat = any(paper.assignment == taking.assignment.id for paper in papers)
        if paper := _assigned(store, taking, repeat=repeat):
            papers.append(paper)
    for past in sittings.past(store):
        if past.score is not None and not any(paper.id == past.id for paper in papers):
            query = "SELECT purpose, max(touched) FROM attempts WHERE sitting = ?"
            ((purpose, ended),), count = store.database.rows(query, [past.id]), past.plan.questions
            at, counts = datetime.fromisoformat(ended), (count, count, past.score, past.plan.pass_mark)
            papers.append(Paper(past.id, "", past.title or "Mock exam", Setting.of(purpose), at, *counts))
    papers += (paper for paper in _in_class(store) if paper.tasks > 1)
    return tuple(sorted(papers, key=lambda paper: paper.finished))


def _assigned(store: Store, taking: Taking, *, repeat: bool) -> Paper | None:
    """None if no task of it is finished."""
    kept, standing = taking.ungraded().values(), taking.standing()
    times = [mark.touched for mark in taking.graded().values()] + [work.touched for work in kept]
    if not times:
        return None
    query = f"SELECT total({_HINTS}) FROM attempts WHERE id BETWEEN ? AND ?"
    ((hints,),) = store.database.rows(query, [taking.id, f"{taking.id}~"])
    return Paper(
        id=taking.id,
        assignment=taking.assignment.id,
        title=taking.assignment.playlist.title,
        setting=Setting.ASSIGNMENT,
        finished=max(times),
        done=len(times),
        tasks=standing.tasks,
        score=standing.score,
        pass_mark=standing.pass_mark,
        repeat=repeat,
        hints=int(hints) + sum(work.hints for work in kept),
        ungraded=standing.ungraded,
        undecided=standing.passed is None,
        note=taking.note(),
    )


def _in_class(store: Store) -> Iterator[Paper]:
    """The rounds of live classes. A seat's paper lists its attempts."""
    query = (
        f"SELECT p.round, p.seat, r.playlist, count(*), sum(a.passed), max(a.touched), sum({_HINTS}) "
        "FROM seats s JOIN rounds r USING (class) JOIN papers p ON p.round = r.id AND p.seat = s.number, "
        "json_each(p.state, '$.marks') m JOIN attempts a ON a.id = json_extract(m.value, '$.attempt') "
        "WHERE s.trainee = ? AND a.score IS NOT NULL GROUP BY p.round, p.seat"
    )
    for name, seat, text, done, passed, at, hints in store.database.rows(query, [store.who]):
        title, count, mark = _pushed(text)
        counts, ended = (done, count, 100 * passed // count, mark), datetime.fromisoformat(at)
        yield Paper(f"{name} {seat}", "", title, Setting.CLASS, ended, *counts, round=name, hints=hints)


@lru_cache(maxsize=256)
def _pushed(text: str) -> tuple[str, int, int]:
    work = playlist.read(text)
    return work.title, len(work.exercises), work.pass_mark
