"""Reads a user's file as bytes or as text, up to a limit on its size."""

import math
from collections.abc import Iterable
from pathlib import Path

from floorsim.files.errors import InputError

MAX_BYTES = 5_000_000
TEXT_ENCODINGS = ("utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252")
# The lowest wins. charset_normalizer ranks short UTF-8 too low, and any even number of bytes can be read as
# UTF-16 with no byte order mark.
_ENCODING_RANK = {"utf_8": 0, "utf_16_le": 2, "utf_16_be": 2}


def read_text(path: Path) -> str:
    """Read a user's text file, in any of the usual encodings. Raises InputError."""
    return decode(read_bytes(path, MAX_BYTES))


def read_bytes(path: Path, most: int) -> bytes:
    """Read a file of at most `most` bytes. Raises InputError."""
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError("", f"cannot be opened ({error.strerror})") from error
    if len(data) > most:
        raise InputError("", f"is larger than {most:,} bytes")
    return data


def decode(data: bytes, encodings: Iterable[str] = TEXT_ENCODINGS) -> str:
    """Turn bytes into text, in whichever of the encodings they were saved. Raises InputError."""
    from charset_normalizer import from_bytes  # slow to import

    matches = from_bytes(
        data,
        cp_isolation=list(encodings),
        threshold=math.inf,  # text full of signs is still text
        language_threshold=math.inf,  # a guess at the language takes Windows' apostrophe for Mac Roman's "í"
        preemptive_behaviour=False,  # a question may speak of an encoding
    )
    readings = [match for match in matches if "\0" not in str(match)]
    if not readings:
        raise InputError("", "is not a text file; save it as plain text in UTF-8")
    return str(min(readings, key=lambda match: _ENCODING_RANK.get(match.encoding, 1)))
