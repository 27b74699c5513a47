"""The projector's pages, and the one to which each change in a class turns it."""

from enum import StrEnum

from floorsim.classroom.room.overview import Overview


class ProjectorPage(StrEnum):
    """In the order of their keys, from 1."""

    CODE = "Code"
    TASK = "Task"
    ANSWERS = "Answers"
    REPLAY = "Replay"
    CARD = "Card"
    SCORES = "Scores"
    SANDBOX = "Sandbox"
    PIT = "Pit"
    POLL = "Who gets what"


OF_A_ROUND = ProjectorPage.TASK, ProjectorPage.ANSWERS, ProjectorPage.REPLAY


def offered(overview: Overview) -> list[ProjectorPage]:
    """The pages of a class that have something to show."""
    has_content = {
        ProjectorPage.CODE: True,
        **dict.fromkeys(OF_A_ROUND, overview.round is not None and not overview.pits),
        ProjectorPage.REPLAY: overview.round is not None,
        ProjectorPage.PIT: bool(overview.pits),
        ProjectorPage.POLL: overview.meeting.poll is not None,
        ProjectorPage.CARD: bool(overview.meeting.card),
        ProjectorPage.SCORES: overview.leaderboard is not None,
    }
    return [page for page, has in has_content.items() if has]


def current(overview: Overview) -> ProjectorPage:
    """The page that goes with what the seats are showing."""
    if overview.meeting.card:
        return ProjectorPage.CARD
    if overview.meeting.poll:
        return ProjectorPage.POLL
    if overview.pits:
        return ProjectorPage.PIT
    if overview.round is None:
        return ProjectorPage.CODE
    return ProjectorPage.ANSWERS if overview.round.terms.closed else ProjectorPage.TASK


def has_moved(before: Overview, after: Overview) -> bool:
    """Whether the instructor has moved the room on: to other work, a card or a plan's step, or by closing a round."""

    def place(overview: Overview) -> object:
        meeting = overview.meeting
        terms = overview.round and overview.round.terms
        return meeting.round, terms, meeting.card, meeting.poll, meeting.plan and meeting.plan.at

    return place(before) != place(after)
