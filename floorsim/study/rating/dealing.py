"""Deals a drill or a puzzle at the edge of a trainee's ability. Only a task that is dealt here is rated."""

from collections.abc import Mapping, Sequence
from statistics import mean
from typing import NamedTuple, Protocol, TypeVar

from floorsim.generators import difficulty, topics
from floorsim.generators.topics import Pick
from floorsim.sim.dice import Dice, draw
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.realism import Realism
from floorsim.study.attempts import Attempt
from floorsim.study.heading import Heading
from floorsim.study.rating.glicko import Rating
from floorsim.study.rating.ratings import Ratings, Track
from floorsim.study.rating.skills import SKILLS, Skill, SkillGroup
from floorsim.study.store import Store
from floorsim.tasks import registry

EDGE = (0.65, 0.80)  # the chance of passing at which a task is wanted
HARDER_BY = {Realism.COACHED: 0, Realism.FLOOR: 100, Realism.PIT: 200}  # points of a floor drill's difficulty
_DRAWN = 12  # candidates at each level
_FEWEST = 4  # to choose among, so that the weakest and the strongest trainees do not always get the same idea
_DOUBLING = 200  # a skill that is rated so much lower than another is dealt twice as often
_MOST_DOUBLINGS = 1.5
_SHIFTS_FROM = (1400, 1700)  # the overall ratings from which shifts are at levels 2 and 3
_STALE_DAYS = 14  # after which a skill is dealt three times as often as one that was just played


class Deal(NamedTuple):
    skill: Skill
    pick: Pick
    difficulty: int


class _HasDifficulty(Protocol):
    @property
    def difficulty(self) -> int: ...


D = TypeVar("D", bound=_HasDifficulty)


def deal(
    tracks: Mapping[Skill, Track], seed: object, level: int | None = None, realism: Realism = Realism.COACHED
) -> Deal:
    """A task in one of some skills, more often a weak or a stale one. With a `level`, it is any task of that level."""
    skill = _choose_skill(tracks, seed)
    topic, dice = topics.named(skill.name), Dice("deal", seed)
    levels = [level] if level else topics.LEVELS * _DRAWN
    picks = [Pick(topic, each, dice.between(0, topics.SEEDS - 1)) for each in levels]
    harder = HARDER_BY[realism] if skill.group in (SkillGroup.CROWD, SkillGroup.DESK) else 0
    deals = [Deal(skill, pick, difficulty.of(pick, topic_known=len(tracks) == 1) + harder) for pick in picks]
    return dice.pick(at_the_edge(deals, tracks[skill]))


def chosen(store: Store) -> list[Skill]:
    """The skills that were last ticked on this machine."""
    names = store.setting("topics", "").split(",")
    return [skill for skill in SKILLS if skill.name in names]


def in_the_mix(store: Store, ratings: Ratings) -> list[Skill]:
    """The skills from which a drill is dealt by default: those that the trainee has met or chosen."""
    wanted = {*ratings.met, *chosen(store)}
    return [skill for skill in SKILLS if skill in wanted]


def shift_level(ratings: Ratings) -> int:
    """The level of shift that suits the trainee's overall rating."""
    return 1 + sum(ratings.overall.rating.value >= least for least in _SHIFTS_FROM)


def seed_for(store: Store, secret: int) -> str:
    """A seed that stays the same until the trainee works on something, so that a hard drill cannot be skipped."""
    return " ".join([str(secret), *(f"{each.id} {each.touched}" for each in store.recent(1))])


def begin(
    store: Store,
    mode: Mode,
    seed: object,
    among: Sequence[Skill] = (),
    level: int | None = None,
    realism: Realism = Realism.COACHED,
) -> Attempt:
    """Deal a task and start it. It is rated unless the mode is Learn."""
    ratings = Ratings(store)
    tracks = {skill: ratings.tracks[skill] for skill in among or in_the_mix(store, ratings)}
    dealt = deal(tracks, seed, level, realism)
    drawn = dealt.pick.situation()
    if mode is Mode.LEARN:
        heading = Heading(drawn.title, mode)
    else:
        heading = Heading(drawn.title, mode, skill=dealt.skill.name, difficulty=dealt.difficulty)
    return store.begin(registry.with_realism(registry.posed_by(drawn), realism), heading)


def _choose_skill(tracks: Mapping[Skill, Track], seed: object) -> Skill:
    usual = mean(track.rating.value for track in tracks.values())
    needs = {skill: _need(track, usual) for skill, track in tracks.items()}
    # The largest of u ** (1 / weight), for uniform draws u, falls to each in proportion to its weight.
    return max(needs, key=lambda skill: draw("skill", seed, skill.name) ** (1 / needs[skill]))


def _need(track: Track, usual: float) -> float:
    """How often a skill should be dealt, beside one that was just played and has the `usual` rating."""
    doublings = min(max((usual - track.rating.value) / _DOUBLING, -_MOST_DOUBLINGS), _MOST_DOUBLINGS)
    staleness = 1 if track.idle_days is None else min(track.idle_days / _STALE_DAYS, 1)
    return 2**doublings * (1 + 2 * staleness)


def _aim(track: Track) -> Rating:
    """The rating to deal for. After a pass it is set high, because easy passes are slow to show how good one is."""
    rating = track.rating
    if track.points and track.points[-1].result.passed:
        return Rating(rating.value + rating.deviation / 2)
    return rating


def at_the_edge(deals: list[D], track: Track) -> list[D]:
    """The deals whose chance of a pass is within the edge or, if those are too few, the nearest to it."""
    (low, high), rating = EDGE, _aim(track)
    within = [each for each in deals if low <= rating.chance(each.difficulty) <= high]
    if len(within) >= _FEWEST:
        return within
    return sorted(deals, key=lambda each: abs(rating.chance(each.difficulty) - mean(EDGE)))[:_FEWEST]
