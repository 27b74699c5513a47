"""What the home screen shows, as plain data, so that it can be painted before the database is open."""

from typing import NamedTuple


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
