"""Between TOML tables and files as people really save them."""

import math
import re
import tomllib
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar

import tomli_w

from floorsim.market.keyboards import folded
from floorsim.training import toml_repair

T = TypeVar("T")
MAX_BYTES = 5_000_000
DEEPEST = 32
TEXT_ENCODINGS = ("utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252")
# Only Excel for Mac still writes Mac Roman. In prose, a Windows euro sign would be taken for its "Ä".
CSV_ENCODINGS = (*TEXT_ENCODINGS, "mac_roman")
# The library ranks short UTF-8 too low, and any even number of bytes can be read as UTF-16 with no mark.
_DOUBT = {"utf_8": 0, "utf_16_le": 2, "utf_16_be": 2}
_LARGEST = 10**30
_LONGEST_CAUSE = 2_000
# tomllib's time and memory grow with the square of a dotted key's length.
_KEY = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_LONG_KEY = re.compile(rf"(?:^|[{{,\[])[ \t]*+(?:{_KEY}[ \t]*+\.[ \t]*+){{{DEEPEST}}}", re.MULTILINE)


class InputError(Exception):
    """Something in a user's file cannot be used. The message names the place and the cause."""

    def __init__(self, place: str, cause: str) -> None:
        cause = cause if len(cause) <= _LONGEST_CAUSE else f"{cause[:_LONGEST_CAUSE]}…"
        super().__init__(f"{place}: {cause}" if place else cause)


def suggest(word: str, known: Iterable[str]) -> str:
    """The nearest known word if one is near, and otherwise all of them."""
    choices = {choice.casefold(): choice for choice in known}
    if near := get_close_matches(word.casefold(), choices, n=1):
        return f'; did you mean "{choices[near[0]]}"?'
    return f"; choose from {', '.join(list(choices.values())[:30])}" if choices else ""


def slug(word: str) -> str:
    """A key, a value or an id in the form in which it is compared: "Market_Maker " is "market-maker"."""
    return "-".join(folded(word).replace("_", " ").replace("-", " ").split())


def spelt(word: str, known: Collection[str]) -> str:
    """A word as it was declared, whatever its case and spacing; or as it is, if it is not known."""
    if not word or word in known:
        return word
    wanted = slug(word)
    return next((each for each in known if slug(each) == wanted), word)


def referred(name: str, shipped: Callable[[], Collection[str]]) -> str:
    """An id from another file, spelt as floorsim's own if it is one. Those are slugs, so few need looking up."""
    return name if name == slug(name) else spelt(name, shipped())


def read_text(path: Path) -> str:
    return decoded(read_bytes(path, MAX_BYTES))


def read_bytes(path: Path, most: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError("", f"cannot be opened ({error.strerror})") from error
    if len(data) > most:
        raise InputError("", f"is larger than {most:,} bytes")
    return data


def decoded(data: bytes, encodings: Iterable[str] = TEXT_ENCODINGS) -> str:
    """A file's text, in whichever of the usual encodings it was saved."""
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
    return str(min(readings, key=lambda match: _DOUBT.get(match.encoding, 1)))


def files_in(folder: Path) -> list[Path]:
    """A folder's TOML files by name, without the hidden ones that editors and archives leave."""
    found = folder.iterdir() if folder.is_dir() else ()
    return sorted(path for path in found if path.suffix.casefold() == ".toml" and path.name[0] not in ".~")


def load_all(folder: Path, load: Callable[[Path], T]) -> list[T]:
    """Raises InputError, with the file's name, at the first that cannot be read."""
    loaded = []
    for path in files_in(folder):
        try:
            loaded.append(load(path))
        except InputError as error:
            raise InputError(str(path), str(error)) from error
    return loaded


def parse(text: str, version: int) -> dict[str, Any]:
    """The document's table. Decimals stay exact, and a `format` newer than `version` is refused."""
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
    if isinstance(value, dict | list):
        return _pair(key, 0).removesuffix("0") + _inline(value)
    return tomli_w.dumps({key: value}).strip()


def _inline(value: object) -> str:
    if not isinstance(value, dict | list):
        return _pair("_", value).removeprefix("_ = ")
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return f"{{{', '.join(_pair(key, item) for key, item in value.items())}}}"


def _check_bounds(value: object, place: str, depth: int) -> None:
    if depth > DEEPEST:
        raise InputError(place, "is nested too deeply")
    if isinstance(value, dict):
        for key, item in value.items():
            if not isinstance(item, str):
                _check_bounds(item, f'"{key[:60]}"', depth + 1)
    elif isinstance(value, list):
        for item in value:
            _check_bounds(item, place, depth + 1)
    elif isinstance(value, int | Decimal) and value == value and not -_LARGEST < value < _LARGEST:
        raise InputError(place, "has a number that is too large")


def _loads(text: str, as_typed: str) -> dict[str, Any]:
    """An error quotes its line from `as_typed`, which is the text before any repair."""
    if found := _LONG_KEY.search(text):
        raise InputError(f"line {text.count(chr(10), 0, found.end()) + 1}", "is nested too deeply")
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except RecursionError as error:
        raise InputError("", "is nested too deeply") from error
    except ArithmeticError as error:
        raise InputError("", "has a number that is too large") from error
    except ValueError as error:
        if not isinstance(error, tomllib.TOMLDecodeError):
            raise InputError("", "has a number that is too large") from error
        cause, _, place = str(error).removesuffix(")").rpartition(" (at ")
        line = re.match(r"line (\d+)", place)
        quoted = f" in: {as_typed.split(chr(10))[int(line[1]) - 1].strip()[:100]}" if line else ""
        raise InputError(place, f"not valid TOML ({cause[:1].lower()}{cause[1:]}){quoted}") from error
