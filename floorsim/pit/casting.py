"""Who plays what: how a class is split into pits, how the roles go round, and how a drill becomes a pit's floor."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import count
from math import ceil

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.state.auction import Role
from floorsim.files.errors import InputError
from floorsim.market.tickets import THE_BROKER
from floorsim.pit import places
from floorsim.pit.places import MockPit, PitRole
from floorsim.sim.dice import Dice
from floorsim.sim.journal.pit_steps import THE_OFFICIAL
from floorsim.sim.situations.situation import Cue, Member, Situation

MOST_BROKERS = 5  # in one pit


def split(people: int, most: int) -> list[int]:
    """The sizes of the fewest pits that hold so many people, as even as they can be."""
    pits = max(ceil(people / most), 1)
    return [people // pits + (number < people % pits) for number in range(pits)]


def roles_for(
    people: int, *, most_brokers: int = MOST_BROKERS, specialist: bool = True, clerks: bool = False
) -> list[PitRole]:
    """The roles in a pit of so many people: a quarter are brokers, and from four up one is the Official."""
    roles = [PitRole.BROKER] * min(max((people + 2) // 4, 1), most_brokers)
    if clerks:
        roles += [PitRole.CLERK] * len(roles)
    if people >= 4:
        roles.append(PitRole.OFFICIAL)
    if people >= 3 and specialist:
        roles.append(PitRole.SPECIALIST)
    return (roles + [PitRole.MAKER] * people)[:people]


def rotate(roles: Sequence[PitRole], earlier: Mapping[int, Sequence[PitRole]]) -> list[int]:
    """The seat for each role, given each seat's earlier roles. A role goes to whoever has had it least.

    Of those, it goes to one who did not have it last time, and then to the one who has had fewest of the rarer roles.
    """
    free, chosen = list(earlier), {}
    for number, role in sorted(enumerate(roles), key=lambda each: list(PitRole).index(each[1])):
        chosen[number] = min(free, key=lambda seat: _claim(role, earlier[seat]))
        free.remove(chosen[number])
    return [chosen[number] for number in range(len(roles))]


def _claim(role: PitRole, had: Sequence[PitRole]) -> tuple[bool, int, int]:
    times = Counter(had)
    return role in had[-1:], times[role], len(had) - times[PitRole.MAKER]


def cast(
    situation: Situation, people: Sequence[tuple[PitRole, str]], answer_seconds: int, *, clerks: bool = False
) -> tuple[MockPit, list[str]]:
    """A pit on a situation's floor, and each person's place in it. Raises InputError if a role has no place.

    People take the situation's own places first. Their members lose the lines that it gave them. With `clerks`,
    every broker has one. No house limit runs in a pit, which has its own clock.
    """
    if situation.equities or not situation.tickets:
        raise InputError("", "A pit needs a drill with a ticket, on the options floor.")
    if situation.posts:
        raise InputError("", "A pit is one crowd, and this floor has several posts. Push it as a drill instead.")
    situation, lead = _with_named_broker(structs.replace(situation, real_time=False))
    brokers = [place for place, role in places.roles(situation).items() if role is PitRole.BROKER and clerks]
    desks = {f"Clerk{number}": broker for number, broker in enumerate(brokers, 1)}
    taken: list[str] = []
    for role, _ in people:
        roles = places.roles(situation) | dict.fromkeys(desks, PitRole.CLERK)
        free = [place for place, its in roles.items() if its is role and place not in taken]
        if not free and not role.makes_markets:
            raise InputError("", f"This floor has no place for another {role.label}.")
        if not free:
            situation = _with_another_maker(situation, role)
        taken.append(min(free, key=lambda place: place != lead) if free else situation.crowd[-1].id)
    situation = _without_lines_for(set(taken), situation)
    names = {place: name for place, (_, name) in zip(taken, people, strict=True)}
    situation = structs.replace(situation, parity=places.PARITY_SECONDS)
    return MockPit(situation, names, lead, answer_seconds, clerks=desks), taken


def with_a_bot(pit: MockPit) -> MockPit:
    """The pit with a bot among its makers, who can put a protest to an Official who is a person."""
    makers = (place for place, role in pit.roles.items() if role.makes_markets)
    if THE_OFFICIAL not in pit.people or any(place not in pit.people for place in makers):
        return pit
    return structs.replace(pit, situation=_with_another_maker(pit.situation, PitRole.MAKER))


def _with_named_broker(situation: Situation) -> tuple[Situation, str]:
    """The situation with a drill's trainee as a member of the crowd like any other broker, and his id."""
    if any(member.id.casefold() == THE_OFFICIAL.casefold() for member in situation.crowd):
        raise InputError("", f'A member called "{THE_OFFICIAL}" cannot stand in a pit. Give him another id.')
    if all(ticket.broker != THE_BROKER for ticket in situation.tickets):
        return situation, situation.tickets[0].broker
    lead = _unused_id("B", situation)
    tickets = tuple(structs.replace(x, broker=lead) if x.broker == THE_BROKER else x for x in situation.tickets)

    def renamed(cue: Cue) -> Cue:
        return structs.replace(cue, steps=tuple(c.CallAway(lead) if x == c.CallAway() else x for x in cue.steps))

    crowd, cues = (*situation.crowd, Member(lead, Role.BROKER)), tuple(map(renamed, situation.cues))
    return structs.replace(situation, crowd=crowd, tickets=tickets, cues=cues, steps=(), model=()), lead


def _with_another_maker(situation: Situation, role: PitRole) -> Situation:
    is_specialist = role is PitRole.SPECIALIST
    name = _unused_id("S" if is_specialist else "M", situation)
    dice = Dice("maker", situation.seed, name)
    member = Member(name, Role.SPECIALIST if is_specialist else Role.MARKET_MAKER, lean=dice.between(-3, 3))
    return structs.replace(situation, crowd=(*situation.crowd, member))


def _unused_id(letter: str, situation: Situation) -> str:
    cued = (step.order for cue in situation.cues for step in cue.steps if isinstance(step, c.Submit))
    members, tickets = (each.id for each in situation.crowd), (each.id for each in situation.tickets)
    orders, markets = (each.id for each in (*situation.book, *cued)), (each.id for each in situation.away)
    used = {name.casefold() for name in (*members, *tickets, *orders, *markets)}
    return next(name for number in count(1) if (name := f"{letter}{number}").casefold() not in used)


def _without_lines_for(people: set[str], situation: Situation) -> Situation:
    def spoken_by_bots(cue: Cue) -> Cue:
        steps = (step for step in cue.steps if not (isinstance(step, c.CrowdCommand) and step.who in people))
        return structs.replace(cue, steps=tuple(steps))

    cues = (cue for cue in map(spoken_by_bots, situation.cues) if cue.steps)
    crowd = (structs.replace(each, together=False) if each.id in people else each for each in situation.crowd)
    wants = (want for want in situation.wants if want.who not in people)
    return structs.replace(situation, cues=tuple(cues), crowd=tuple(crowd), wants=tuple(wants))
