"""Makes each sound from a few struck notes."""

import io
import wave
from array import array
from enum import Enum
from functools import cache
from math import exp, sin, tau
from typing import NamedTuple

RATE = 22_050  # samples a second
_PEAK = 0.35 * 32_767  # well under full scale, because a classroom has twenty of these
_ATTACK, _RELEASE = 0.004, 0.05  # seconds; without them a note would click

# The partials of what is struck, each as a multiple of the pitch and a loudness.
_WOOD = ((1.0, 1.0), (4.0, 0.12))
_GLASS = ((1.0, 1.0), (2.0, 0.3), (3.0, 0.08))
_BRASS = ((0.5, 0.25), (1.0, 1.0), (2.0, 0.55), (2.4, 0.3), (3.01, 0.2), (4.2, 0.1))


class Strike(NamedTuple):
    at: float  # seconds
    pitch: float  # hertz
    ring: float  # the seconds in which it falls to about a third
    partials: tuple[tuple[float, float], ...]


class Chime(Enum):
    """A fill rises, a call falls, the bell is struck three times, the telephone trills, and a lapse knocks."""

    FILL = (Strike(0, 784, 0.07, _GLASS), Strike(0.075, 1175, 0.11, _GLASS))
    CALL = (Strike(0, 440, 0.1, _WOOD), Strike(0.15, 349, 0.14, _WOOD))
    LAPSE = (Strike(0, 587, 0.05, _WOOD), Strike(0.12, 587, 0.07, _WOOD))
    BELL = (Strike(0, 880, 0.3, _BRASS), Strike(0.2, 880, 0.3, _BRASS), Strike(0.4, 880, 0.34, _BRASS))
    RING = tuple(Strike(0.06 * beat, 1480 if beat % 2 else 1245, 0.04, _WOOD) for beat in range(8))


@cache
def recording(chime: Chime) -> bytes:
    """The sound as a WAV file."""
    strikes: tuple[Strike, ...] = chime.value
    seconds = max(strike.at + 4 * strike.ring for strike in strikes)
    times = [number / RATE for number in range(int(seconds * RATE))]
    levels = [sum(_level(x, time - x.at) for x in strikes) * min((seconds - time) / _RELEASE, 1) for time in times]
    scale = _PEAK / max(map(abs, levels))
    file = io.BytesIO()
    with wave.open(file, "wb") as writer:
        writer.setparams((1, 2, RATE, len(levels), "NONE", ""))
        writer.writeframes(array("h", (round(level * scale) for level in levels)).tobytes())
    return file.getvalue()


def _level(strike: Strike, age: float) -> float:
    """Higher partials die sooner, as in anything that is struck."""
    if age < 0:
        return 0
    return min(age / _ATTACK, 1) * sum(
        loudness * sin(tau * strike.pitch * multiple * age) * exp(-age * multiple**0.5 / strike.ring)
        for multiple, loudness in strike.partials
    )
