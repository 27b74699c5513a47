"""Reads a summary of a trainee's progress for Home."""

from floorsim.course import outline
from floorsim.course.exam_plan import ExamPlan
from floorsim.study import advice
from floorsim.study.advice import Advice, NextStep
from floorsim.study.progress import Progress
from floorsim.study.store import Store
from floorsim_ui.screens.home.home_screen import HomeFacts


def facts(store: Store, best: Advice) -> HomeFacts:
    progress, course = Progress(store), outline.shipped().values()
    reviews = progress.reviews()
    done = sum(store.next_part(lesson) is None for lesson in course)
    return HomeFacts(
        headline=best.headline,
        detail=best.detail,
        button=best.button,
        postponable=best.step in (NextStep.RESUME, NextStep.RUN_IN_HAND),
        percent_done=100 * done // len(course),
        learned=f"{done} of {len(course)} lessons done. {advice.on_pace(store)}",
        reviews=advice.on_reviews(reviews),
        due=len(reviews.today),
        mistakes=len(progress.mistakes()),
        readiness=progress.readiness().verdict(ExamPlan().pass_mark),
    )
