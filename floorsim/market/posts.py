"""The posts of a floor that has several."""

from typing import Annotated

from msgspec import Meta, Struct

from floorsim.market.orders import Name
from floorsim.market.prices import Price

MOST_POSTS = 9
PostNumber = Annotated[int, Meta(ge=1, le=MOST_POSTS)]


class TradingPost(Struct, frozen=True):
    """Where the options on one stock trade, and who stands there. Posts are numbered from 1, in the order listed."""

    series: tuple[str, ...]
    stock: Price
    crowd: tuple[Name, ...] = ()
