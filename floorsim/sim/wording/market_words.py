"""The electronic market's orders and state in plain words."""

from floorsim.engine.arithmetic import opening_auction
from floorsim.engine.electronic.explanation import imbalance_text
from floorsim.engine.equities.post import Post
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Order, Side
from floorsim.market.prices import dollars
from floorsim.market.series import Phase, Series, Top
from floorsim.sim.wording import floor_words

PHASES = {Phase.OPEN: "", Phase.PRE_OPEN: "Pre-open", Phase.READY: "Not yet open", Phase.HALTED: "Halted"}


def marks(order: Order, shown: int | None = None) -> list[str]:
    """The words for each thing that sets an order apart from a plain Day order.

    `shown` is the size that a reserve order now displays, where that is known.
    """
    words = [f"{order.owner}'s"] if order.owner else []
    if order.type:
        words.append(f"IOC-MTS, minimum {order.minimum}" if order.minimum else order.type.label)
    if order.iso:
        words.append("ISO")
    elif not order.route:
        words.append("Regulation NMS")
    if order.tick_sensitive:
        words.append("buy minus" if order.side is Side.BUY else "sell plus")
    if order.display == 0:
        words.append("undisplayed")
    elif order.display:
        words.append(f"showing {shown:,}" if shown else f"reserve, showing {order.display}")
    if order.stop is not None:
        words.append(f"stop {dollars(order.stop)}")
    if order.gtc:
        words.append("GTC")
    if order.directed:
        words.append(f"directed to {order.directed}")
    return words


def bbo(tops: dict[Side, Top | None]) -> str:
    """A best bid and offer, each with its exchange."""
    return ", ".join(
        f"{floor_words.quote(side, top.price, top.size)} ({top.market})" if top else f"no {side.noun}"
        for side, top in tops.items()
    )


def state(floor: FloorState, series: Series) -> str:
    """What OPRA shows or, before an opening, the imbalances that are published."""
    if series.phase is Phase.OPEN:
        return f"OPRA shows {bbo(series.bbo)}."
    pending = opening_auction.calculate(series, floor.terms, floor.ticks)
    text = f"Market-order imbalance: {imbalance_text(pending.market_imbalance)}."
    if point := pending.indicated:
        text += f" Total imbalance: {imbalance_text(point.imbalance)}, at an indicative {dollars(point.price)}."
    return text


def post_state(post: Post) -> str:
    """A stock's session, its last sale and the NYSE's own quote."""
    parts = [f"The stock is {post.session.words}."]
    if post.last_sale is not None:
        tick_matters = any(entry.order.tick_sensitive for entry in post.entries.values())
        tick = f", a {post.last_tick} tick" if tick_matters else ""
        parts.append(f"Last sale {dollars(post.last_sale)}{tick}.")
    tops = {side: post.top(side) for side in Side}
    if any(tops.values()):
        parts.append(f"Quote: {bbo(tops)}.")
    return " ".join(parts)
