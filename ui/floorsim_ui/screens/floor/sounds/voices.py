"""Speaks the crowd's words through Qt's text-to-speech. They are always in a bubble and the transcript too."""

import importlib
import re
import sys
from typing import Any

from floorsim.sim.dice import draw

_PORTABLE = 'The portable folder has no voices. They need floorsim installed with its "speech" extra.'
_REMEDY = 'Install floorsim with its "speech" extra. On Linux that also needs libpulse0, libva2 and libva-drm2.'


class NoSpeechError(Exception):
    """Speech is not available here. The message says what is missing."""


class Voices:
    def __init__(self, engine: str = "") -> None:
        """Raises NoSpeechError. The module is loaded only now, because it needs system libraries of its own."""
        if getattr(sys, "frozen", False):
            raise NoSpeechError(_PORTABLE)
        try:
            speaker = importlib.import_module("PySide6.QtTextToSpeech").QTextToSpeech
        except ImportError as error:
            raise NoSpeechError(f"The crowd cannot be heard here. {_REMEDY}") from error
        engines = [name for name in speaker.availableEngines() if name == engine or (not engine and name != "mock")]
        self.speech: Any = next((s for s in map(speaker, engines) if s.state() != speaker.State.Error), None)
        if self.speech is None:
            raise NoSpeechError("The crowd cannot be heard here: this system has no working text-to-speech engine.")
        self._members: list[str] = []
        self.speech.setRate(0.35)
        self.speech.aboutToSynthesize.connect(self._next_member)

    def say(self, member: str, text: str) -> None:
        self._members.append(member)
        self.speech.enqueue(spoken(text))

    def hush(self) -> None:
        self._members.clear()
        self.speech.stop()

    def _next_member(self) -> None:
        if self._members:
            self.speech.setPitch(draw("pitch", self._members.pop(0)) - 0.5)


def spoken(text: str) -> str:
    """A line as the floor says it: 2.05 is "2 oh 5", and asides in brackets are left out."""

    def price(match: re.Match[str]) -> str:
        whole, cents = int(match[1]), int(match[2])
        if not whole:
            return f"{cents} cents"
        if not cents:
            return "1 dollar" if whole == 1 else f"{whole} dollars"
        return f"{whole} oh {cents}" if cents < 10 else f"{whole} {cents}"

    return re.sub(r"(\d+)\.(\d\d)", price, re.sub(r" \(.*?\)", "", text))
