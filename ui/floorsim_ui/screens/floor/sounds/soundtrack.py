"""Plays what a drill sounds like as it goes on: each chime and each of the crowd's lines, once."""

from floorsim.sim.views.view import FloorView, Tone, TranscriptLine
from floorsim_ui.screens.floor.sounds import cues, player
from floorsim_ui.screens.floor.sounds.voices import Voices
from floorsim_ui.screens.settings import preferences


class Soundtrack:
    def __init__(self) -> None:
        self.voices: Voices | None = None  # None while they are turned off
        self._last_spoken = 0  # the number of the last transcript line to be spoken
        self._last_sounded: FloorView | None = None

    def begin(self, view: FloorView, *, faded: bool) -> None:
        """Start on a drill, and replay nothing of its past. If its latest words have `faded`, they are past too."""
        past = view.just_said if faded else view.transcript
        self._last_spoken = max((line.number for line in past), default=0)
        self._last_sounded = None

    def chime(self, view: FloorView) -> None:
        """Sound whatever has happened since the last view."""
        before, self._last_sounded = self._last_sounded, view
        chime = cues.chime_for(before, view) if before else cues.opening_chime(view)
        if chime and preferences.in_force().sounds:
            player.play(chime)

    def unspoken(self, view: FloorView) -> list[TranscriptLine]:
        """What others have just said, and `speak` has not yet been given."""
        return [line for line in view.just_said if line.number > self._last_spoken and line.tone is not Tone.YOU]

    def speak(self, view: FloorView) -> None:
        """Read the crowd's new lines aloud."""
        for line in view.audible:
            if self.voices and line.tone is Tone.CROWD and line.number > self._last_spoken:
                self.voices.say(line.speaker, line.text)
            self._last_spoken = max(self._last_spoken, line.number)

    def hush(self) -> None:
        if self.voices:
            self.voices.hush()
