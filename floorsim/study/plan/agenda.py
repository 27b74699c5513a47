"""All that the first screen says: the day's plan, and the one step that comes next."""

from msgspec import Struct

from floorsim.study import advice
from floorsim.study.advice import Advice, NextStep
from floorsim.study.plan import choices, today, welcome, wording
from floorsim.study.plan.items import Activity
from floorsim.study.plan.today import ListedItem, Today
from floorsim.study.runs import closed_book
from floorsim.study.store import Store

_STEPS = {
    Activity.REVIEW: NextStep.REVIEW,
    Activity.NEW_RULES: NextStep.RULE,
    Activity.MISTAKES: NextStep.MISTAKES,
    Activity.WEAK_RULES: NextStep.RULE,
    Activity.DRILL: NextStep.DRILL,
    Activity.MOCK: NextStep.EXAM,
}
_NOON, _EVENING = 12, 18


class Agenda(Struct, frozen=True, kw_only=True):
    """`step` is the work `in_hand`, or else the list's next `entry`, or else something more when the list is done."""

    today: Today
    step: Advice
    in_hand: bool
    entry: ListedItem | None
    greeting: str
    first_start: bool
    teaches: bool
    why_shut: str


def read(store: Store) -> Agenda:
    day, unfinished, why_shut = today.read(store), advice.in_hand(store), closed_book.why_shut(store)
    entry = None if unfinished else day.next_entry
    new = welcome.is_new(store) and not (unfinished or why_shut)
    return Agenda(
        today=day,
        step=unfinished or (_step_for(store, entry) if entry else advice.best(store)),
        in_hand=unfinished is not None,
        entry=entry,
        greeting=_greeting(store, new=new),
        first_start=new,
        teaches=choices.load(store).teaches,
        why_shut=why_shut,
    )


def _step_for(store: Store, entry: ListedItem) -> Advice:
    item = entry.item
    if item.activity is Activity.LESSON:
        lesson = advice.core_lesson(item.lesson)
        return advice.on_lesson(store, lesson, store.next_part(lesson) or 0)
    said = wording.of_item(item)
    return Advice(_STEPS[item.activity], said.title, said.detail, "Continue" if entry.left < item.count else "Start")


def _greeting(store: Store, *, new: bool) -> str:
    hour, trainee = store.database.clock.now().astimezone().hour, store.trainee
    part_of_day = "morning" if hour < _NOON else "afternoon" if hour < _EVENING else "evening"
    hello = "Welcome to floorsim" if new else f"Good {part_of_day}"
    return hello if trainee.unnamed else f"{hello}, {trainee.name}"
