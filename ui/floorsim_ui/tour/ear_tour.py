"""Ear training in `floorsim screens`: each drill as it plays or is asked, and one that is answered."""

from collections.abc import Iterator

from floorsim.course import solutions
from floorsim.generators import ear_tests
from floorsim.sim.journal.modes import Mode
from floorsim.study.heading import Heading, Purpose
from floorsim.study.rating.skills import EAR_SKILLS
from floorsim.tasks.ear.scene import EarDrill
from floorsim_ui.app.window import Window
from floorsim_ui.screens.ear.ear_screen import EarScreen
from floorsim_ui.screens.places import Place

_LEVEL, _SEED = 2, 3


def screens(window: Window) -> Iterator[str]:
    store, screen = window.store, window.work.sheet_screen(EarScreen)
    before = store.who
    store.who = store.trainees.add("A listener").id
    for skill in EAR_SKILLS:
        test, difficulty = ear_tests.draw(EarDrill(skill.name), _LEVEL, _SEED)
        heading = Heading(skill.title, Mode.PRACTICE, purpose=Purpose.EAR, skill=skill.name, difficulty=difficulty)
        attempt = store.begin(test, heading)
        window.visit(Place.PRACTICE)
        window.open_attempt(attempt)
        screen.listen.click()
        while screen.stage.playing and test.drill is EarDrill.FIRST:
            screen.listen.click()
        if test.drill is EarDrill.MARKET:
            for step in solutions.steps(test):
                attempt.runner.send(step)
            window.open_attempt(attempt)
        yield f"ear-{skill.name}"
    store.who = before
