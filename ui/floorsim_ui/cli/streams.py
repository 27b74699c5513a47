"""The standard streams, set up so that nothing printed can command a terminal.

A control character is printed as its escape, such as \\u001b. JSON and TOML both read that back as the character.
"""

import io
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import TextIO

_CONTROL = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f"  # all of C0 but the tab and the line feed, and C1
    "\u2028\u2029"  # Unicode's own line breaks
    "\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]"  # those that reorder text
)


def escaped(text: str) -> str:
    return _CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def one_line(text: object) -> str:
    """Join a text's lines. Use it on users' text, whose line breaks could pass for floorsim's own."""
    return str(text).replace("\n", " ")


def complain(*problems: object) -> None:
    for problem in problems:
        print(f"floorsim: {one_line(problem)}", file=sys.stderr)


@contextmanager
def made_safe() -> Iterator[None]:
    """A context in which the standard streams use UTF-8 off a terminal, and control characters are escaped."""
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A terminal may lack some of our characters. Windows would give a file or a pipe its old code page.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    with redirect_stdout(_safe(sys.stdout)), redirect_stderr(_safe(sys.stderr)):
        yield


def _safe(stream: TextIO | None) -> "_SafeStream | None":
    """A program that is started without a console has no streams."""
    return None if stream is None else _SafeStream(stream)


class _SafeStream(io.StringIO):
    """Escapes what is written. It has no file number, so that `input` writes its prompt through it too."""

    def __init__(self, stream: TextIO) -> None:
        super().__init__()
        self._stream = stream

    def write(self, text: str) -> int:
        self._stream.write(escaped(text))
        return len(text)

    def flush(self) -> None:
        self._stream.flush()

    def isatty(self) -> bool:
        return self._stream.isatty()


def can_ask() -> bool:
    """Whether a person is at the keyboard. A pipe answers no question."""
    return bool(sys.stdin and sys.stdin.isatty())


def says_yes(question: str) -> bool:
    """Ask the person at the keyboard. Anything but a yes is a no."""
    print(f"{one_line(question)} [y/N] ", end="", file=sys.stderr, flush=True)
    with suppress(EOFError):
        return input().strip().casefold() in ("y", "yes")
    return False
