"""Takes from a floor's view all that a trainee who works by ear has to remember."""

from msgspec import structs

from floorsim.market.orders import Market
from floorsim.sim.situations.realism import Realism
from floorsim.sim.views.view import FloorView, SeriesView, TranscriptLine


def faded(view: FloorView, realism: Realism, just_said: tuple[TranscriptLine, ...]) -> FloorView:
    """The view with no standing quote, order of speaking or transcript. Of the crowd it keeps the latest words."""
    series = {key: _faded_series(each) for key, each in view.series.items()}
    return structs.replace(view, realism=realism, series=series, transcript=(), just_said=just_said)


def _faded_series(series: SeriesView) -> SeriesView:
    in_order = sorted(series.bubbles.items(), key=lambda each: each[1].number)
    return structs.replace(
        series,
        standing=(),
        bubbles={who: structs.replace(bubble, number=0) for who, bubble in in_order if bubble.fresh},
        samples=tuple(structs.replace(sample, crowd=Market(None, None)) for sample in series.samples),
    )
