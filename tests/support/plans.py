"""A short class plan, with a step of each kind."""

from floorsim.class_plans.plan_file import ClassPlan
from floorsim.class_plans.steps import CardStep, DrillStep, InjectStep, QuestionStep, RevealStep
from floorsim.course.playlist import Exercise
from support.floors import FACILITATION, SELL
from support.live_class import SHARE

CARD, ASK, TELL, DRILL, INJECT, DEBRIEF, LAST = range(7)
HOUR = ClassPlan(
    "Monday",
    (
        CardStep(lesson="facilitation", card="40% of what Customers leave", minutes=5, notes="A secret note"),
        QuestionStep(Exercise(question=SHARE), title="The share", minutes=5, notes="Another secret"),
        RevealStep(minutes=5),
        DrillStep(Exercise(drill=FACILITATION), title="Facilitate", minutes=5),
        InjectStep("customer", SELL, 30, 210),
        RevealStep(),
        QuestionStep(Exercise(ask="crosses-firm-after-book"), different=True),
    ),
)
