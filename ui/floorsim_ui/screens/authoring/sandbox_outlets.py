"""Sends the sandbox to the projector, which then follows it, or to the class."""

from functools import partial

from PySide6.QtCore import QObject

from floorsim.course.playlist import Exercise, Playlist
from floorsim.sim.situations.situation import Situation
from floorsim_ui.screens.authoring.sandbox_screen import SandboxScreen
from floorsim_ui.screens.navigator import Navigator
from floorsim_ui.screens.projector import sandbox_scenes
from floorsim_ui.screens.projector.projector_window import Projector


class SandboxOutlets(QObject):
    """Connects the sandbox's two buttons. It lives as long as the screen."""

    def __init__(self, navigator: Navigator, screen: SandboxScreen) -> None:
        super().__init__(screen)
        self._navigator, self._screen = navigator, screen
        self._projector: Projector | None = None
        navigator.on(screen.project, self._switch)
        navigator.on(screen.redrawn, self._follow)
        navigator.on(screen.opened, self._stop)  # what is opened next may not be meant for the room
        navigator.on(screen.to_class, self._push)
        navigator.on(screen.to_pit, self._offer_pit)

    def _switch(self) -> None:
        if not self._screen.project.isChecked():
            self._stop()
            return
        projector = self._navigator.open_projector()
        assert isinstance(projector, Projector)
        if self._projector is None:
            self._projector = projector
            projector.sandbox_dropped.connect(lambda: self._screen.project.setChecked(False))
        self._follow()

    def _stop(self) -> None:
        if self._projector:
            self._projector.drop_sandbox()

    def _follow(self) -> None:
        screen = self._screen
        if self._projector and screen.sandbox and screen.project.isChecked():
            looking_at = screen.series.currentData(), screen.pairing_price
            scenes = partial(sandbox_scenes.of, screen.sandbox, *looking_at, shares=screen.why.isChecked())
            self._projector.show_sandbox(scenes)

    def _offer_pit(self) -> None:
        if ready := self._screen.finish_or_show_fault():
            assert isinstance(ready[0], Situation)
            self._navigator.offer_pit(ready[0])

    def _push(self) -> None:
        if ready := self._screen.finish_or_show_fault():
            drill = ready[0]
            assert isinstance(drill, Situation)
            self._navigator.push_to_class(Playlist(drill.title or "From the sandbox", (Exercise(drill=drill),)))
