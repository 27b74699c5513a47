"""Deals a class into pits, with the roles moved on from its last round of them."""

import secrets
import uuid
from collections.abc import Mapping

from floorsim.classroom.room.pits import saved
from floorsim.classroom.room.pits.saved import SavedPit, SeatsPlace
from floorsim.classroom.work.rounds import Round, RoundTerms
from floorsim.course.playlist import Exercise, Playlist
from floorsim.generators import pits
from floorsim.pit import casting
from floorsim.pit.setup import PitSetup
from floorsim.sim.journal.modes import Mode
from floorsim.storage.database import Database
from floorsim.tasks import registry
from floorsim.tasks.pit.part import PitPart
from floorsim.tasks.registry import PackedTask


def deal(
    database: Database, meeting_id: str, setup: PitSetup, names: Mapping[int, str]
) -> tuple[Round, list[SavedPit]]:
    """A new round and its pits, for the seats with these names. Nothing is saved. Raises InputError."""
    sizes = casting.split(len(names), setup.people)
    seeds = [secrets.randbits(48) for _ in sizes]
    roles = [pits.roles_for(setup, seed, size) for seed, size in zip(seeds, sizes, strict=True)]
    had = saved.roles_had(database, meeting_id)
    seats = iter(casting.rotate([role for each in roles for role in each], {seat: had[seat] for seat in names}))
    dealt = []
    for seed, its_roles in zip(seeds, roles, strict=True):
        cast = {next(seats): role for role in its_roles}
        pit, places = pits.deal(setup, seed, [(role, names[seat]) for seat, role in cast.items()])
        seated = {seat: SeatsPlace(place, role) for (seat, role), place in zip(cast.items(), places, strict=True)}
        kind, part = registry.pack(PitPart(pit, pit.lead))
        dealt.append(SavedPit(part, seated, database.clock.now()))
    mode = Mode.EXAM if setup.mode is Mode.EXAM else Mode.PRACTICE  # a pit cannot stop a breach, as Learn mode does
    specimen = Exercise(task=PackedTask(kind, dealt[0].part))
    work = Playlist(pits.title(setup), (specimen,), mode, realism=setup.realism)
    return Round(uuid.uuid4().hex, work, RoundTerms(seeds[0], same=False, explain=True, pit=setup)), dealt
