"""The plain name of a generated drill, which is stored under its code alone. Home reads it without the engine."""

import re
import tomllib
from contextlib import suppress

from floorsim.generators import drill_codes

# The topics that are worked on the floor, in the order in which a code numbers them.
TOPIC_TITLES = {
    "shift": "A shift",
    "outcry-priority": "Priority in the crowd",
    "customer-cross": "The customer cross",
    "regular-cross": "The regular cross",
    "facilitation": "Facilitation",
    "solicited-cross": "The solicited cross",
    "at-risk-cross": "The at-risk cross",
    "choose-the-cross": "Choose the cross",
    "complex": "Complex orders",
    "duties": "The broker's duties",
}
DESK_TITLES = {
    "order-taking": "Taking an order",
    "client-calls": "The client on the line",
    "large-orders": "Ringing round",
    "trade-reports": "Reporting",
    "trade-errors": "Putting a trade right",
}
_FIRST_AT_THE_DESK = 37  # the puzzles, the two days and the case files come between
_TITLE_AT = dict(enumerate(TOPIC_TITLES.values())) | dict(enumerate(DESK_TITLES.values(), _FIRST_AT_THE_DESK))
BY_PHONE = " --phone"  # follows the code of a drill that began from the telephone, which the code alone does not give
_STORED = re.compile(rf"(?:Drill|Shift) ([0-9A-Z-]{{8,11}})(?:{BY_PHONE})?")
_CODE = re.compile(r"[0-9A-Z]+(?:-[0-9A-Z]+)+")


def finished(title: str) -> str:
    """A finished attempt's name: for a generated drill its topic, level and code, and otherwise its own title."""
    if (code := _code_in(title)) is None:
        return title
    name, written = f"{_TITLE_AT[code.topic]}, level {code.level}", drill_codes.write(code)
    return f"{name}, from the telephone ({written}{BY_PHONE})" if title.endswith(BY_PHONE) else f"{name} ({written})"


def unfinished(title: str, ticket: str = "") -> str:
    """An unfinished attempt's name. The topic would tell which cross applies, so a drill goes by its ticket.

    No name has a code, because the solver could be run on that.
    """
    if code := _code_in(title):
        return f"A shift, level {code.level}" if title.startswith("Shift") else ticket or "A floor drill"
    name, _, last_word = title.removesuffix(BY_PHONE).rpartition(" ")
    return name if name and _CODE.fullmatch(last_word) and drill_codes.read(last_word) else title


def listed(title: str, content: str | None) -> str:
    """A stored attempt's name. Give its task's stored text if it is unfinished."""
    if content is None:
        return finished(title)
    return unfinished(title, _first_ticket(content) if _code_in(title) else "")


def ticket_words(side: str, size: int, series: str, *, spread: bool) -> str:
    return f"A spread order for {size}" if spread else f"{side.capitalize()} {size} {series}"


def _first_ticket(content: str) -> str:
    with suppress(tomllib.TOMLDecodeError, LookupError, StopIteration):
        situation = tomllib.loads(content)
        ticket = next(each for each in situation["tickets"] if not each.get("later") and "broker" not in each)
        if ticket.get("via") == "phone":  # the stored ticket is the client's true order, which he may not have said
            return "An order by telephone"
        names = situation.get("series", {})
        series = names.get(ticket.get("series")) or next(iter(names.values()), "contracts")
        return ticket_words(ticket.get("side", ""), ticket["size"], series, spread="legs" in ticket)
    return ""


def _code_in(title: str) -> drill_codes.DrillCode | None:
    match = _STORED.fullmatch(title)
    code = drill_codes.read(match[1]) if match else None
    return code if code and code.topic in _TITLE_AT else None
