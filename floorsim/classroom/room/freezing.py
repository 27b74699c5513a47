"""The instructor freezes the class, asks who gets what, shows the answer and lets it go on.

A freeze is the class's pause, and the question is kept with it. Each function returns a report, or raises InputError.
"""

import uuid
from collections import defaultdict

from msgspec import structs

from floorsim.classroom.poll import dividing
from floorsim.classroom.poll.question import Poll, Shares
from floorsim.classroom.room.class_room import Room
from floorsim.classroom.room.overview import AnswerShare, Overview
from floorsim.files.errors import InputError
from floorsim.pit.views import viewer
from floorsim.sim import viewing
from floorsim.sim.journal.history import Moment
from floorsim.sim.views import names
from floorsim.tasks import registry


class OnlyATradeError(InputError):
    """No order is waiting to be divided, but the last trade could be asked about."""


def freeze(room: Room) -> str:
    room.change_meeting(paused=True)
    return "Frozen. Every clock has stopped."


def unfreeze(room: Room) -> str:
    room.change_meeting(paused=False)
    return "The clocks are running again."


def ask_of_pit(room: Room, number: int, *, last_trade: bool = False) -> str:
    """Asks the whole class about one pit's floor."""
    record = room.pits.numbered(number).session.record
    crowd = viewer.named_crowd(record, viewing.crowd_of(record.floor))
    labels = {member.id: names.of(crowd).written(member.id) for member in crowd}
    return _ask(room, record.head, labels, last_trade=last_trade or record.finished)


def ask_of_seat(room: Room, number: int, position: int | None = None, *, last_trade: bool = False) -> str:
    """Asks the whole class about the floor of one seat's drill, by default the one that it is at."""
    if pit := room.pits.pit_of(number):
        return ask_of_pit(room, pit.number, last_trade=last_trade)
    run = room.runs.get(number)
    if run is None or (drill := registry.floor_session(run.attempt(position).runner)) is None:
        raise InputError("", f"{room.seats[number].name} has no drill on the floor.")
    return _ask(room, drill.history.head, {}, last_trade=last_trade or drill.finished)


def show_answer(room: Room) -> str:
    if (poll := room.meeting.poll) is None:
        raise InputError("", "No question has been asked.")
    room.change_meeting(poll=structs.replace(poll, shown=True))
    return "The answer is on every screen."


def spread(overview: Overview, *, named: bool = True) -> list[AnswerShare]:
    """The answers to the question, the commonest first. `named` is whether they call the parties by name."""
    if (poll := overview.meeting.poll) is None:
        return []
    given = defaultdict[Shares, list[str]](list)
    for row in overview.rows:
        if row.seat.poll == poll.id:
            given[row.seat.shares].append(row.seat.name)
    division = poll.named if named else poll.division
    shares = (
        AnswerShare(division.question.in_words(answer), tuple(who), len(who) * division.accepts(answer))
        for answer, who in given.items()
    )
    return sorted(shares, key=lambda share: (-share.count, share.answer))


def tally(overview: Overview) -> str:
    given = spread(overview)
    count, right = sum(share.count for share in given), sum(share.right for share in given)
    return f"{count} of {len(overview.rows)} have answered, {right} rightly."


def _ask(room: Room, head: Moment, labels: dict[str, str], *, last_trade: bool) -> str:
    if room.round and room.round.exam and not room.round.terms.revealed:
        raise InputError("", "In Exam mode that would give an answer away. Show the answers first.")
    division = dividing.last_trade(head) if last_trade else dividing.on_the_floor(head)
    if division is None and not last_trade and dividing.last_trade(head):
        raise OnlyATradeError("", "No order on the floor is waiting to be divided.")
    if division is None:
        raise InputError("", "There is nothing to divide: no order has been met in the crowd yet.")
    poll = Poll(uuid.uuid4().hex, division, labels)
    room.change_meeting(paused=True, poll=poll)
    return f"Frozen, and everyone is asked who gets what. {poll.named.question.order}"
