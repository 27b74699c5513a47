"""Gives the right answer to whatever task the window shows."""

from floorsim.course import solutions
from floorsim.sim.situations.situation import Situation
from floorsim.sim.talk import step_words
from floorsim.tasks.question.item import Item, letter


def answer(user):
    """The right answer to whatever is on screen, by the keyboard, and then on."""
    task = user.window.work.attempt.task
    if isinstance(task, Situation):
        for step in solutions.steps(task):
            user.say(step_words.phrase(step, user.window.work.attempt.runner.history.head.floor))
    elif not isinstance(task, Item):
        for step in solutions.steps(task)[:-1]:
            field = user.screen.blanks.fields[step.blank]
            if step.text:
                user.choose(field, step.text) if hasattr(field, "view") else user.qtbot.keyClicks(field, step.text)
        user.click(user.screen.hand_in)
    elif task.cells:
        user.say(*task.key.values())
    else:
        user.say("".join(letter(int(number)) for number in task.key[""].split()))
