"""Random draws keyed by what they decide, so that undoing or asking again never rolls them anew."""

from collections.abc import Sequence
from hashlib import blake2b
from typing import TypeVar

T = TypeVar("T")


def draw(*key: object) -> float:
    """A number from 0 up to 1 that depends on the key alone, on every machine."""
    digest = blake2b("\0".join(map(str, key)).encode(), digest_size=6).digest()
    return int.from_bytes(digest) / 2**48


def pick(options: Sequence[T], *key: object) -> T:
    return options[int(draw(*key) * len(options))]
