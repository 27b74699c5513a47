"""A window at one place in a small pit, whose clock and whose other people a test moves by hand."""

from floorsim.engine import commands as c
from floorsim.sim.journal.modes import Mode
from floorsim.study.heading import Heading
from floorsim.tasks.pit.part import PitPart
from floorsim_ui.screens.pit import part_flow
from support.pits import EVERYONE, PLAIN, offer, plain_pit


class Table:
    def __init__(self, user, who, situation=PLAIN, roles=EVERYONE, mode=Mode.PRACTICE, *, start=True):
        self.user, self.flow = user, user.window.work.pit
        user.window.store.choose(part_flow.PACE, part_flow.REAL_TIME)
        part = PitPart(plain_pit(roles, situation).pit, who)
        self.attempt = user.window.store.begin(part, Heading("Pit: A test", mode))
        user.window.open_attempt(self.attempt)
        self.session, self.screen = self.attempt.runner.session, self.flow.screen
        self.role = self.screen.role
        self.screen.timer.stop()
        if start:
            user.click(self.screen.card.go)

    def after(self, seconds, who=None, step=None):
        """Lets time pass, and then has another person take a step. Returns the number of the last entry."""
        self.flow.pass_time(seconds)
        if who:
            self.session.say(who, step)
            self.screen.refresh()
        return len(self.session.journal)

    def crowd_answers(self):
        """M1 and then M2 offer 60 at 2.10, M3 passes, and the crowd has had its time."""
        self.after(1, "M1", offer(210, 60))
        self.after(1, "M2", offer(210, 60))
        self.after(0, "M3", c.Pass(""))
        self.after(3)

    def steps_of(self, who):
        return [entry.step for entry in self.session.journal if entry.who == who and entry.actor == "trainee"]

    @property
    def rulings(self):
        return self.role.rulings.coach.toPlainText()
