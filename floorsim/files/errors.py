"""The error that is raised for whatever is wrong in a user's file or answer."""

_LONGEST_CAUSE = 2_000


class InputError(Exception):
    """Something in a user's file cannot be used. The message names the place and the cause."""

    def __init__(self, place: str, cause: str) -> None:
        cause = cause if len(cause) <= _LONGEST_CAUSE else f"{cause[:_LONGEST_CAUSE]}…"
        super().__init__(f"{place}: {cause}" if place else cause)
