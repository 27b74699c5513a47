"""Practice: a rated drill that is picked for the trainee, each skill by itself, reviews and shifts."""

from functools import partial
from itertools import pairwise

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLayout, QWidget

from floorsim.generators import topics
from floorsim.sim.situations.realism import Realism
from floorsim.study.plan import moving_up
from floorsim.study.progress import Progress
from floorsim.study.rating import dealing, wording
from floorsim.study.rating.ratings import Ratings
from floorsim.study.rating.skills import EAR_SKILLS, SKILLS, Skill, SkillGroup
from floorsim.study.store import Store
from floorsim_ui.kit import notices
from floorsim_ui.kit.action_row import ActionRow
from floorsim_ui.kit.empty_state import Badge
from floorsim_ui.kit.sparkline import Sparkline
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, Panel, button, column, connect, holder, label, lead_button, page, row
from floorsim_ui.screens.places import Place
from floorsim_ui.screens.practice.realism_choice import RealismChoice
from floorsim_ui.screens.practice.skill_card import SkillCard

SHIFT_MINUTES = {1: 10, 2: 15, 3: 20}  # by level
_ACROSS = 3  # cards
_SHOWN = 60  # results in the line of the overall rating
_LEAST_SPAN = 500  # points of rating in the height of that line
_OFFERED = [skill for group in SkillGroup for skill in (*SKILLS, *EAR_SKILLS) if skill.group is group]
_ABOUT_THE_EAR = {
    "who-was-first": "The leader at the best price.",
    "market-now": "The best bid and offer, by ear.",
    "read-the-hands": "A bid or an offer with no words.",
    "say-the-ticket": "Call it out as on the floor.",
}
_HOW_IT_WORKS = (
    ("target", "Each drill is picked to be just within your reach."),
    ("trending-up", "Pass it unaided, and your rating in its skill rises."),
    ("check", "About ten drills settle a skill's rating."),
)


class PracticeScreen(QWidget):
    skill_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.rating, self.trend = label(look="figure"), label()
        self._settling = label(look="muted", wrap=True)
        self._line = Sparkline(_LEAST_SPAN)
        heading = label("Your rating", "aside")
        self._rated = holder(column(heading, self.rating, self.trend, self._settling, (self._line, 1), gap=Space.XS))
        self._rated.setToolTip(f"<qt>{wording.METHOD}</qt>")
        self.unrated = _how_it_works()
        self.start, self.note = lead_button(""), label(look="muted", wrap=True)
        self.realism = RealismChoice()
        self.realism.chosen.connect(self._describe_realism)
        self.review, self.mistakes = ActionRow("calendar-check", "", ""), ActionRow("rotate-ccw", "", "")
        self.shift = ActionRow("clock", "", "")
        self.cards = {skill.name: SkillCard(skill, _about(skill)) for skill in _OFFERED}
        self.custom = button("Choose your own, or enter a code", look="quiet")
        self.offered = {place: button(place.title, look="quiet") for place in (Place.PLAY_FILE, Place.CALCULATORS)}
        for skill in _OFFERED:
            connect(self.cards[skill.name], partial(self.skill_wanted.emit, skill))
        self._lay_out()

    def _lay_out(self) -> None:
        lead = column(
            (self._rated, 1), (self.unrated, 1), self.start, self.note, gap=Space.M, margins=(0, 0, 0, Space.XS)
        )
        others = ((each, 1) for each in (self.review, self.mistakes, self.shift))
        left = column((Panel("", (lead, 1), margin=Space.L), 6), *others, gap=Space.S)
        body = row((left, 2), (self._skills(), 5), gap=Space.XL)
        self.setLayout(page("Practice", body, actions=row(self.realism, self.custom, *self.offered.values())))
        stops = [self.start, self.review, self.mistakes, self.shift, *self.cards.values()]
        stops += [*self.realism.buttons.values(), self.custom]
        for one, following in pairwise([*stops, *self.offered.values()]):
            self.setTabOrder(one, following)

    def _skills(self) -> QLayout:
        groups = column(gap=Space.M)
        for group in SkillGroup:
            grid = QGridLayout()
            grid.setSpacing(Space.S)
            across = len(EAR_SKILLS) if group is SkillGroup.EAR else _ACROSS
            for number, skill in enumerate(each for each in _OFFERED if each.group is group):
                grid.addWidget(self.cards[skill.name], *divmod(number, across))
            groups.addLayout(column(label(group.value.upper(), "heading"), (grid, 1)), grid.rowCount())
        return groups

    def refresh(self, store: Store) -> None:
        ratings = Ratings(store)
        mix = dealing.in_the_mix(store, ratings)
        for skill, track in ratings.tracks.items():
            self.cards[skill.name].show_track(track, in_mix=skill in (*mix, *EAR_SKILLS))
        self._show_overall(ratings)
        self.realism.show_level(moving_up.level(store))
        if ratings.in_hand:
            self.start.setText("Finish your rated drill")
            self.note.setText("If you begin another first, this one counts as failed until you finish it.")
        else:
            self.start.setText("Start a rated drill")
            several = f"From the {len(mix)} skills that you have met, more often a weak or a rusty one."
            self.note.setText(several if len(mix) > 1 else "More skills join the mix as you meet them in the course.")
        self._show_rounds(Progress(store))
        minutes = SHIFT_MINUTES[dealing.shift_level(ratings)]
        self.shift.say("Work a shift", f"{minutes} minutes, several tickets at once")
        self.start.setFocus()

    def _describe_realism(self, level: Realism) -> None:
        self.note.setText(f"{level.label} realism. {level.summary}")

    def _show_overall(self, ratings: Ratings) -> None:
        overall = ratings.overall
        self._rated.setVisible(bool(overall.points))
        self.unrated.setVisible(not overall.points)
        self.rating.setText(str(overall.rating))
        notices.show(self.trend, wording.on_trend(overall), "good" if overall.trend >= 0 else "bad")
        settling = "Provisional: a few more drills will settle it." if overall.rating.provisional else ""
        notices.show_or_hide(self._settling, settling, "muted")
        self._line.show_values(overall.values(_SHOWN))

    def _show_rounds(self, progress: Progress) -> None:
        due, missed = len(progress.reviews().today), len(progress.mistakes())
        self.review.say("Review", f"{_rules(due)} due today" if due else "Nothing is due today")
        self.review.setEnabled(due > 0)
        self.mistakes.say("Retry my mistakes", f"{_rules(missed)}, on new numbers" if missed else "Nothing to retry")
        self.mistakes.setEnabled(missed > 0)


def _about(skill: Skill) -> str:
    return _ABOUT_THE_EAR.get(skill.name) or topics.named(skill.name).about


def _how_it_works() -> QWidget:
    steps = column(STRETCH, label("Find your level", "title"), gap=Space.S)
    for icon, words in _HOW_IT_WORKS:
        steps.addStretch(1)
        steps.addLayout(row(Badge(icon), (label(words, "aside", wrap=True), 1), gap=Space.L))
    steps.addStretch(1)
    return holder(steps)


def _rules(count: int) -> str:
    return "1 rule" if count == 1 else f"{count} rules"
