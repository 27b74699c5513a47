"""How long a crowd's quote remains in effect. The manual names the grounds, and the figures are the house's."""

from enum import StrEnum
from typing import Annotated

from msgspec import Meta, Struct

from floorsim.market.orders import Market
from floorsim.market.prices import Price


class QuoteLife(Struct, frozen=True):
    """A quote lapses after so many seconds, or once the stock has moved so far."""

    seconds: Annotated[int, Meta(ge=20, le=3600)] = 90
    move: Price = 25  # 0 for no limit on the move


class Lapse(StrEnum):
    """Why a quote is no longer in effect."""

    TIME = "time"
    STOCK = "stock"
    IMPROVED = "improved"


class GivenQuote(Struct, frozen=True):
    """The crowd's answer to a broker's last request, and whether it is still in effect."""

    step: int
    seconds: float
    stock: int | None
    market: Market  # the crowd's, when the broker last let it finish
    lapse: Lapse | None = None
    why: str = ""  # the lapse in words, with its figures
    lapsed_at: int = 0  # the step
    told: bool = False  # the broker has heard of the lapse
    charged: bool = False  # acting on it after the lapse has been called
