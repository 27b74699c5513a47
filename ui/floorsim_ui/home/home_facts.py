"""What the home screen shows, as plain data, so that it can be painted before the database is open."""

from typing import NamedTuple


class Listed(NamedTuple):
    """An attempt, or a whole exam. Its score is below zero until it is finished."""

    id: str = ""
    exam: bool = False
    title: str = ""
    mode: str = ""
    when: str = ""
    score: int = -1
    passed: bool = False


class HomeFacts(NamedTuple):
    trainee: str = ""
    headline: str = "Welcome"
    detail: str = ""
    button: str = "Start"
    postponable: bool = False
    voices: str = "off"
    percent_done: int = 0
    learned: str = ""
    reviews: str = ""
    due: int = 0
    mistakes: int = 0
    readiness: str = ""
    past: tuple[Listed, ...] = ()
