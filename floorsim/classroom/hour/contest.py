"""Sets up teams and the leaderboard. Bad input raises InputError."""

from floorsim.classroom.room.class_room import Room
from floorsim.classroom.room.plan.standings import TEAMS, Leaderboard
from floorsim.files.errors import InputError
from floorsim.files.spelling import as_declared, unknown

FEWEST_TEAMS = 2


def form_teams(room: Room, count: int) -> None:
    """Deals the seats afresh into so many teams, or with 0 does away with teams. Nobody loses a point."""
    if count and not FEWEST_TEAMS <= count <= len(TEAMS):
        raise InputError("", f"There can be from {FEWEST_TEAMS} to {len(TEAMS)} teams.")
    dealt = {number: turn % count for turn, number in enumerate(room.seated)} if count else {}
    room.change_meeting(teams=count, moved=dealt)


def move(room: Room, seat: int, team: str) -> None:
    """Puts a seat, with its points, in another team."""
    teams = TEAMS[: room.meeting.teams]
    if not teams:
        raise InputError("", "The class has no teams.")
    if (name := as_declared(team, teams)) not in teams:
        raise InputError("", unknown("team", team, teams))
    room.change_meeting(moved=room.meeting.moved | {seat: teams.index(name)})


def lines(board: Leaderboard) -> list[str]:
    """The board as plain text."""
    teams = [f"{x.place:>3}  {x.name} team: {x.percent}% ({x.right} of {x.asked})" for x in board.teams]
    return [*teams, *(f"{x.place:>3}  {x.name}: {x.right} of {x.asked}" for x in board.people)]
