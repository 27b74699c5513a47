"""A model maker. He has only his views, and remembers where he stood when each trade was done."""

from msgspec import Struct

from floorsim.engine import commands as c
from floorsim.engine.state.auction import Role
from floorsim.market.orders import Side
from floorsim.market.prices import Ticks
from floorsim.pit.admission import PersonsStep
from floorsim.pit.solo.attention import SETTLED_SECONDS
from floorsim.pit.views.view import Deed, DeedTerms, OpenCall, PitView
from floorsim.sim.journal.pit_steps import Protest
from floorsim.sim.views.view import LiveQuote


class _Doubt(Struct, frozen=True):
    """A trade that went past his bid or offer. At his own price, the broker may yet give him his share."""

    deed: Deed
    own: LiveQuote
    certain: bool


class ModelMaker:
    def __init__(self) -> None:
        self._last: PitView | None = None
        self._doubts: dict[int, _Doubt | None] = {}
        self._last_trade_at: dict[str, float] = {}

    def listen(self, view: PitView) -> None:
        """Take in the pit as it now stands."""
        for deed in view.deeds:
            if self._last and deed.terms and deed.number not in self._doubts:
                self._doubts[deed.number] = _doubt(self._last, deed, deed.terms)
                self._last_trade_at[deed.series] = view.at
        self._last = view

    def next_step(self, view: PitView) -> PersonsStep | None:
        self.listen(view)
        for deed in view.deeds:
            if (doubt := self._doubts.get(deed.number)) and (doubt.certain or self._was_left_out(view, doubt)):
                return Protest(view.who, deed.number)
        call = next((call for call in view.calls if not call.answered), None)
        return answer(view, call) if call else None

    def _was_left_out(self, view: PitView, doubt: _Doubt) -> bool:
        key = doubt.deed.series
        is_standing = any((x.side, x.price) == (doubt.own.side, doubt.own.price) for x in _own(view, key))
        return is_standing and view.at - self._last_trade_at[key] >= SETTLED_SECONDS


def answer(view: PitView, call: OpenCall) -> c.Respond | c.Pass:
    """A market for whoever asks for one. A broker's own price is taken if it pays a tick, and else passed."""
    assert view.sheet
    key, own = call.series, _own(view, call.series)
    value = view.sheet.lines[key].value
    for price in call.prices:
        is_met = any(x.side is price.side.other and price.side.within(x.price, price.price) for x in own)
        if price.side.rank(value - price.price) >= view.floor.ticks.mpv(abs(price.price)) and not is_met:
            bid, offer = (price.price, None) if price.side is Side.SELL else (None, price.price)
            return c.Respond(view.who, min(view.sheet.size, price.size), bid, offer, series=key)
    if call.prices or (own and not call.by_official):
        return c.Pass(view.who, series=key)
    return usual_market(view, key)


def usual_market(view: PitView, key: str) -> c.Respond:
    """His usual width and size, about his value."""
    assert view.sheet
    value, half = view.sheet.lines[key].value, view.sheet.width // 2
    ticks = Ticks.ALL_PENNY if view.floor.series[key].legs else view.floor.ticks
    bid = ticks.down(value - half) if value > half else None
    return c.Respond(view.who, view.sheet.size, bid or None, ticks.up(max(value + half, 1)), series=key)


def _own(view: PitView, key: str) -> list[LiveQuote]:
    return [quote for quote in view.floor.series[key].standing if quote.member == view.who]


def _doubt(before: PitView, deed: Deed, terms: DeedTerms) -> _Doubt | None:
    if deed.series not in before.floor.series or deed.other in (before.who, c.ERROR_ACCOUNT):
        return None
    standing = before.floor.series[deed.series].standing
    shown = next((quote for quote in standing if quote.member == deed.who), None)
    side = shown.side if terms.cross and shown else terms.side
    own = next((quote for quote in _own(before, deed.series) if quote.side is side.other), None)
    if own is None or not side.within(own.price, terms.price):
        return None
    screens = before.floor.series[deed.series].nbbo.price(side)
    if screens is not None and own.side.within(screens, own.price):  # the screens have reached it, so it holds no place
        return None
    if own.price != terms.price:
        is_ahead = all(x.number > own.number for x in standing if x.member == deed.other and x.side is own.side)
        return _Doubt(deed, own, certain=True) if is_ahead or not before.floor.series[deed.series].legs else None
    if terms.cross:
        is_whole = shown is not None and terms.size >= shown.size and terms.cross is not c.CrossKind.CUSTOMER
        return _Doubt(deed, own, certain=True) if is_whole else None
    others = {each.id for each in before.floor.crowd if each.role is not Role.SPECIALIST}
    later = (x.member for x in standing if x.side is own.side and x.number > own.number and x.member in others)
    return _Doubt(deed, own, certain=False) if deed.other in later else None
