"""Reads and writes TOML documents, and finds them in a folder."""

import re
import tomllib
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

import tomli_w

from floorsim.files import toml_repair
from floorsim.files.errors import InputError, in_file

T = TypeVar("T")
DEEPEST = 32
_LARGEST = 10**30
# tomllib's time and memory grow with the square of a dotted key's length.
_KEY = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_LONG_KEY = re.compile(rf"(?:^|[{{,\[])[ \t]*+(?:{_KEY}[ \t]*+\.[ \t]*+){{{DEEPEST}}}", re.MULTILINE)


def files_in(folder: Path) -> list[Path]:
    """A folder's TOML files by name, without the hidden ones that editors and archives leave."""
    found = folder.iterdir() if folder.is_dir() else ()
    return sorted(path for path in found if path.suffix.casefold() == ".toml" and not path.name.startswith((".", "~")))


def load_all(folder: Path, load: Callable[[Path], T]) -> list[T]:
    """Load each TOML file in a folder. Raises InputError, with the file's name, at the first that cannot be read."""
    loaded = []
    for path in files_in(folder):
        with in_file(path):
            loaded.append(load(path))
    return loaded


def parse(text: str, version: int) -> dict[str, Any]:
    """Parse a document into a table, with exact decimals. Raises InputError, as for a `format` newer than `version`."""
    text = re.sub(r"\r\n?", "\n", text).lstrip("\ufeff").rstrip("\x1a")
    if not text.strip():
        raise InputError("", "is empty")
    try:
        table = _loads(text, text)
    except InputError:
        table = _loads(toml_repair.repaired(text), text)
    _check_bounds(table, "", 1)
    stated = next((value for key, value in table.items() if key.strip().casefold() == "format"), None)
    if stated is None:
        raise InputError("", f'has no "format"; begin it with the line: format = {version}')
    if isinstance(stated, int | Decimal) and Decimal(stated).is_finite() and stated > version:
        raise InputError('"format"', f"{stated} is newer than this floorsim reads ({version}); upgrade floorsim")
    return table


def dump(table: dict[str, Any], version: int) -> str:
    """A table as a file, with one line to each item of a list.

    tomli-w alone would write long items as [[tables]], which loses the order of steps in a page of headers.
    """
    lines = []
    for key, value in ({"format": version} | table).items():
        if isinstance(value, list):
            lines += [f"{key} = [", *(f"  {_inline(item)}," for item in value), "]"]
        else:
            lines.append(_pair(key, value))
    return "\n".join(lines) + "\n"


def _pair(key: str, value: object) -> str:
    """A key and its value, on one line."""
    if isinstance(value, dict | list):
        return _pair(key, 0).removesuffix("0") + _inline(value)
    if isinstance(value, str | int):  # equal decimals may be written differently, as 2.1 and 2.10 are
        return _remembered_pair(key, value)
    return tomli_w.dumps({key: value}).strip()


@lru_cache(1024, typed=True)  # tomli-w is slow, and most pairs recur
def _remembered_pair(key: str, value: str | int) -> str:
    return tomli_w.dumps({key: value}).strip()


def _inline(value: object) -> str:
    if not isinstance(value, dict | list):
        return _pair("_", value).removeprefix("_ = ")
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return f"{{{', '.join(_pair(key, item) for key, item in value.items())}}}"


def _check_bounds(value: object, place: str, depth: int) -> None:
    """Refuse a value that is nested too deeply, or that holds a number too large to work with."""
    if depth > DEEPEST:
        raise InputError(place, "is nested too deeply")
    if isinstance(value, dict):
        for key, item in value.items():
            if not isinstance(item, str):
                _check_bounds(item, f'"{key[:60]}"', depth + 1)
    elif isinstance(value, list):
        for item in value:
            _check_bounds(item, place, depth + 1)
    elif isinstance(value, int | Decimal) and value == value and not -_LARGEST < value < _LARGEST:  # NaN != NaN
        raise InputError(place, "has a number that is too large")


def _loads(text: str, as_typed: str) -> dict[str, Any]:
    """Parse with tomllib. An error quotes its line from `as_typed`, which is the text before any repair."""
    if found := _LONG_KEY.search(text):
        line_number = text.count("\n", 0, found.end()) + 1
        raise InputError(f"line {line_number}", "is nested too deeply")
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except RecursionError as error:
        raise InputError("", "is nested too deeply") from error
    except tomllib.TOMLDecodeError as error:
        # Before Python 3.14, tomllib gives the line only in its message.
        cause, _, place = str(error).removesuffix(")").rpartition(" (at ")
        quoted = ""
        if line := re.match(r"line (\d+)", place):
            quoted = " in: " + as_typed.split("\n")[int(line[1]) - 1].strip()[:100]
        raise InputError(place, f"not valid TOML ({cause[:1].lower()}{cause[1:]}){quoted}") from error
    except (ArithmeticError, ValueError) as error:
        raise InputError("", "has a number that is too large") from error
