"""The overview in words, for the console and the terminal alike."""

from collections import Counter
from collections.abc import Sequence
from math import ceil

from msgspec import Struct

from floorsim.classroom.net.protocol import TaskStatus
from floorsim.classroom.room.overview import Overview, SeatRow
from floorsim.classroom.room.saved import Cause, SeatClaim
from floorsim.classroom.work.injections import Injection, InjectionKind

_MOST_NAMED = 12


class SeatLine(Struct, frozen=True):
    name: str
    state: str
    task: str
    step: str
    breaches: str
    score: str
    check: str = ""  # what the instructor should look into


def seat_line(overview: Overview, row: SeatRow) -> SeatLine:
    pushed, progress, mark = overview.round, row.progress, row.mark()
    state = _state(overview, row) if row.present else "away"
    state = f"hand up{', away' * (not row.present)}" if row.seat.hand else state
    if pushed is None or progress is None:
        return SeatLine(row.seat.name, state, "", "", "", "", remarks(row))
    task = f"{progress.position + 1} of {pushed.count}" * (pushed.count > 1)
    if pushed.playlist.minutes and not progress.handed_in:
        left = ceil(round(pushed.playlist.minutes + (progress.granted - progress.used) / 60, 4))
        task = ", ".join(filter(None, (task, f"{left} min" if left > 0 else "time up")))
    done = [each for each in progress.marks.values() if each.status is TaskStatus.DONE]
    if pushed.count == 1:
        score = "".join(f"{each.score} {'pass' if each.passed else 'fail'}" for each in done)
    else:
        out_of = pushed.count if progress.handed_in else len(done)
        score = f"{sum(each.passed for each in done)} of {out_of}" * bool(out_of)
    mistakes, hints = row.mistakes, sum(each.hints for each in progress.marks.values())
    step = mark.last if mark else ""
    if mark and mark.step:
        step = f"{mark.step}. {step}"
    step += f" ({hints} hint{'s' * (hints > 1)})" * bool(hints)
    return SeatLine(
        row.seat.name, state, task, step, f"{len(mistakes)}: {mistakes[-1]}" if mistakes else "", score, remarks(row)
    )


def doubt(row: SeatRow) -> str:
    if row.seat.shares_with and row.seat.claim is not SeatClaim.CONFIRMED:
        return f"on the laptop of {row.seat.shares_with}"
    if row.seat.claim is SeatClaim.APART:
        return str(row.seat.cause or Cause.SECOND)
    return "not on the roster" if row.seat.claim is SeatClaim.STRANGER else ""


def remarks(row: SeatRow) -> str:
    """A doubt about who has the seat, and any absences from the round."""
    found = [doubt(row)]
    if row.progress and (absences := row.progress.absences):
        times = "once" if len(absences) == 1 else f"{len(absences)} times"
        minutes, seconds = divmod(round(row.progress.away), 60)
        found.append(f"left {times}, {minutes}:{seconds:02d}")
    if row.progress and row.progress.granted:
        found.append(f"+{round(row.progress.granted / 60)} min")
    return "; ".join(filter(None, found))


def cut_short_warning(overview: Overview) -> str:
    """Whom closing the round or ending the class would stop, by name; or nothing."""
    names = [row.seat.name for row in overview.cut_short()]
    if not names or overview.round is None:
        return ""
    doing = "still sitting the exam" if overview.round.exam else "in the middle of the work"
    return f"{name_list(names)} {'is' if len(names) == 1 else 'are'} {doing}, which will be graded as it stands."


def name_list(names: Sequence[str]) -> str:
    """Names divided by semicolons, since one may hold a comma."""
    more = f"; and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return "; ".join(names[:_MOST_NAMED]) + more


def attendance(overview: Overview) -> str:
    rows = overview.rows
    counts = {
        "here": sum(row.present for row in rows),
        "away": sum(not row.present for row in rows),
        "finished": sum(_state(overview, row) == "finished" for row in rows),
        "absent": len(overview.absent),
        "to check": sum(bool(doubt(row)) for row in rows),
        "with a hand up": sum(bool(row.seat.hand) for row in rows),
    }
    return ", ".join(f"{count} {what}" for what, count in counts.items() if count) or "Nobody has joined yet"


def round_summary(overview: Overview) -> str:
    if overview.round is None:
        return "What was last pushed is withdrawn" if overview.meeting.withdrawn else "Nothing has been pushed yet"
    playlist, terms, count = overview.round.playlist, overview.round.terms, overview.round.count
    facts = (
        f"{count} tasks" * (count > 1),
        f"{playlist.mode.capitalize()} mode",
        f"{playlist.minutes} min" * bool(playlist.minutes),
        "the same numbers" if terms.same else "different numbers",
        "explained" if terms.revealed else "closed" * terms.closed,
    )
    return f"{playlist.title}: {', '.join(filter(None, facts))}"


def injection_summary(injection: Injection, reached: int, missed: Counter[str]) -> str:
    who = "A book Customer's" if injection.kind is InjectionKind.CUSTOMER else "An away"
    what = f"{who} {injection.side.noun} of {injection.size:,}"
    reasons = (f" It missed {count}: {why}." for why, count in missed.most_common())
    return f"{what} reached {reached} floor{'s' * (reached != 1)}.{''.join(reasons)}"


def _state(overview: Overview, row: SeatRow) -> str:
    if row.progress is None:
        return "waiting"
    if not overview.finished(row):
        return "working"
    return "finished" if any(x.status is TaskStatus.DONE for x in row.progress.marks.values()) else "not done"
