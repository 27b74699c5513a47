"""Between TOML tables and files as people really save them."""

import codecs
import re
import tomllib
from collections.abc import Callable, Iterable
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar

import tomli_w

T = TypeVar("T")
MAX_BYTES = 5_000_000
_FENCED = re.compile(r"(?P<above>\s*)```\w*[ \t]*\n(?P<body>.*\n)```\s*", re.DOTALL)  # as pasted from a chat
_TYPESET = str.maketrans({"“": '"', "”": '"', "„": '"', "‘": "'", "’": "'", "\u00a0": " ", "\u200b": ""})


class InputError(Exception):
    """Something in a user's file cannot be used. The message names the place and the cause."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(f"{place}: {cause}" if place else cause)


def suggest(word: str, known: Iterable[str]) -> str:
    """The nearest known word if one is near, and otherwise all of them."""
    choices = {choice.casefold(): choice for choice in known}
    if near := get_close_matches(word.casefold(), choices, n=1):
        return f'; did you mean "{choices[near[0]]}"?'
    return f"; choose from {', '.join(list(choices.values())[:30])}" if choices else ""


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError("", f"cannot be opened ({error.strerror})") from error
    if len(data) > MAX_BYTES:
        raise InputError("", f"is larger than {MAX_BYTES:,} bytes")
    return decoded(data)


def decoded(data: bytes) -> str:
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise InputError("", "is not a text file; save it as plain text in UTF-8")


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
    if fenced := _FENCED.fullmatch(text):
        text = fenced["above"] + "\n" + fenced["body"]  # every line keeps its number
    try:
        table = _loads(text)
    except InputError:
        table = _loads(text.translate(_TYPESET))  # a word processor's quotes and spaces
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


def _loads(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except RecursionError as error:
        raise InputError("", "is nested too deeply") from error
    except ValueError as error:
        cause, _, place = str(error).removesuffix(")").partition(" (at ")
        line = re.match(r"line (\d+)", place)
        quoted = f" in: {text.split(chr(10))[int(line[1]) - 1].strip()[:100]}" if line else ""
        raise InputError(place, f"not valid TOML ({cause[:1].lower()}{cause[1:]}){quoted}") from error


def _encodings(data: bytes) -> list[str]:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return ["utf-32"]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ["utf-16"]
    if b"\0" in data[:2]:
        return ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    return ["utf-8-sig", "cp1252"]
