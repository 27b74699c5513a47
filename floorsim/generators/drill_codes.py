"""The short code that names one generated drill: its edition, and then its topic, level and seed, scrambled.

A code is nine characters: the edition, seven that hold the drill, and a check. Edition 1's have seven: a check, and
six that hold the drill.
"""

import re

from msgspec import Struct

EDITION = 3  # raise it when a seed comes to give another drill, or the crowd to answer otherwise
FIRST_EDITION, LAST_EDITION = 1, 31  # a code has one character for it
SEEDS = 2**23
MOST_TOPICS = 2**10

ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # Crockford's, which has no letter that looks like another
_BASE = len(ALPHABET)
_LEVELS = 4  # 0 is no level


class DrillCode(Struct, frozen=True):
    """What a code holds. `topic` is a place in the list of topics."""

    edition: int
    topic: int
    level: int
    seed: int


class _Layout(Struct, frozen=True):
    """How a drill is packed into digits. It is multiplied and then folded, so that no one digit shows the topic."""

    topics: int
    digits: int
    multiplier: int

    def pack(self, code: DrillCode) -> list[int]:
        number = (code.seed * _LEVELS + code.level) * self.topics + code.topic
        number = self._fold(number * self.multiplier % self._size)
        return [number // _BASE**place % _BASE for place in reversed(range(self.digits))]

    def unpack(self, edition: int, digits: list[int]) -> DrillCode | None:
        number = sum(digit * _BASE**place for place, digit in enumerate(reversed(digits)))
        number = self._fold(number) * pow(self.multiplier, -1, self._size) % self._size
        rest, topic = divmod(number, self.topics)
        seed, level = divmod(rest, _LEVELS)
        return DrillCode(edition, topic, level, seed) if level else None

    @property
    def _size(self) -> int:
        return 1 << 5 * self.digits

    def _fold(self, number: int) -> int:
        """Mixes the upper half of the bits into the lower. Doing it again undoes it."""
        return number ^ (number >> (self._size.bit_length() // 2))


_LAYOUT = _Layout(MOST_TOPICS, 7, 21_235_486_157)
_FIRST_LAYOUT = _Layout(32, 6, 663_608_943)


def write(code: DrillCode) -> str:
    if code.edition == FIRST_EDITION:
        digits = _FIRST_LAYOUT.pack(code)
        text = _characters([check_digit(digits), *digits])
        return f"{text[:3]}-{text[3:]}"
    digits = [code.edition, *_LAYOUT.pack(code)]
    text = _characters([*digits, check_digit(digits)])
    return f"{text[:3]}-{text[3:6]}-{text[6:]}"


def read(text: str) -> DrillCode | None:
    """A code of any edition, however it was spaced or cased; None if the text is no code."""
    characters = re.sub(r"[\s-]", "", text.upper()).translate(str.maketrans("OIL", "011"))
    if not set(characters) <= set(ALPHABET):
        return None
    digits = [ALPHABET.index(character) for character in characters]
    if len(digits) == _FIRST_LAYOUT.digits + 1 and digits[0] == check_digit(digits[1:]):
        return _FIRST_LAYOUT.unpack(FIRST_EDITION, digits[1:])
    if len(digits) == _LAYOUT.digits + 2 and digits[0] > FIRST_EDITION and digits[-1] == check_digit(digits[:-1]):
        return _LAYOUT.unpack(digits[0], digits[1:-1])
    return None


def _characters(digits: list[int]) -> str:
    return "".join(ALPHABET[digit] for digit in digits)


def check_digit(digits: list[int]) -> int:
    """The check digit. Its weights are odd, so that it catches any one wrong character."""
    return sum((2 * place + 1) * digit for place, digit in enumerate(digits, 1)) % _BASE
