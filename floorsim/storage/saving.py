"""Writes a file for a user, whole or not at all."""

import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from floorsim.training.documents import InputError

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def write(path: Path, data: bytes) -> None:
    with writing(path) as file:
        file.write(data)


@contextmanager
def writing(path: Path) -> Iterator[BinaryIO]:
    """Raises InputError, and then whatever was there is still there."""
    draft = path.parent / f".floorsim-{secrets.token_hex(4)}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and not path.is_file():  # a device is written to, never replaced
            with path.open("wb") as file:
                yield file
        else:
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())  # a memory stick is soon pulled out
            draft.replace(path)
    except OSError as error:
        advice = "; close it if another program has it open" * isinstance(error, PermissionError)
        raise InputError(str(path), f"cannot be written ({error.strerror}){advice}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def file_name(*parts: str) -> str:
    """Words as a name that any system takes."""
    words = " - ".join(filter(None, (" ".join(re.findall(r"[\w'-]+", part))[:50] for part in parts)))
    words += "_" * bool(re.fullmatch(r"(?i)con|prn|aux|nul|com\d|lpt\d", words))  # devices, on Windows
    return words.encode()[:200].decode(errors="ignore") or "floorsim"


def printable(text: str) -> str:
    """Without the control characters that XML forbids and a terminal obeys."""
    return _UNPRINTABLE.sub("", text)
