"""The firms outside the crowd that a broker reaches by ringing round."""

from msgspec import Struct

from floorsim.market.orders import Name, Side
from floorsim.market.prices import Price, Size


class Prospect(Struct, frozen=True, omit_defaults=True):
    """What a firm would trade for its own account if it were asked. No view shows it."""

    id: Name  # of the ticket that its order becomes
    firm: Name
    side: Side
    size: Size
    price: Price | None = None  # the worst at which it would trade; with none, it says no
    series: str | None = None
