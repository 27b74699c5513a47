"""Ratings in words."""

from floorsim.study.rating.ratings import TREND, RatingChange, Track

METHOD = (
    "A rating rises when you pass a drill unaided, and falls when you fail one or leave it for another. "
    "A question mark means that it has not settled yet."
)
PROVISIONAL = 'A "?" marks a provisional rating. About ten drills settle it.'


def signed(points: int) -> str:
    return f"{points:+}".replace("-", "\N{MINUS SIGN}")


def on_trend(track: Track) -> str:
    """How a rating has moved lately."""
    count = min(len(track.points), TREND)
    return f"{signed(track.trend)} in your last {'drill' if count == 1 else f'{count} drills'}"


def on_change(change: RatingChange) -> str:
    return f"{change.skill.title}: {change.after} ({signed(change.gain)})"
