"""The messages that open a connection, before the first desk."""

from typing import Annotated

import msgspec
from msgspec import Meta, Struct

from floorsim import __version__
from floorsim.classroom import protocol as p
from floorsim.classroom.protocol import RefusedError, Why


class Versions(Struct, frozen=True):
    """The part of a first message that every version of the protocol keeps."""

    protocol: int
    app: Annotated[str, Meta(max_length=40)]


OURS = Versions(p.VERSION, __version__)


class Hello(p.Message, frozen=True, forbid_unknown_fields=True):
    """The seat makes up its `token`, so a first answer that is lost cannot cost the trainee a second seat."""

    protocol: int
    app: str
    secret: p.Count
    name: str
    token: Annotated[str, Meta(min_length=32, max_length=64)]
    laptop: Annotated[str, Meta(max_length=64)] = ""


def read_hello(data: str | bytes) -> Hello:
    """Raises RefusedError. The versions are read first, because another's `Hello` may have another shape."""
    try:
        if (theirs := msgspec.json.decode(data, type=Versions)) != OURS:
            raise RefusedError(
                Why.VERSION,
                f"This class runs floorsim {OURS.app} (protocol {OURS.protocol}), and you have {theirs.app} "
                f"(protocol {theirs.protocol}). Install the same version as your instructor.",
            )
        return msgspec.json.decode(data, type=Hello)
    except p.UNREADABLE as error:
        raise p.malformed(error) from error
