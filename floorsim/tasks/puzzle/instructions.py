"""A client's instruction in plain words, and the order type that carries it out."""

from floorsim.engine.equities import rules
from floorsim.engine.events import Ruling
from floorsim.engine.rules import Rule
from floorsim.market.orders import Order, OrderType, Side
from floorsim.market.prices import dollars
from floorsim.sim.dice import pick

MARKET, LIMIT, MTS, ISO = "market", "limit", "IOC-MTS", "ISO"
_NAMES = {OrderType.CO: "Closing Offset", OrderType.G: "G order"}  # every other type goes by its label

# Each type's rule, what in an instruction calls for it, and ways of saying so that fit no other type.
_TYPES: dict[str, tuple[Rule, str, tuple[str, ...]]] = {
    MARKET: (rules.BOOK, "has no limit, and is not tied to an auction", (
        "Just get it done, whether the stock opens on a trade or on a quote.",
        "Do it as soon as you can, in an auction or out of one.")),
    LIMIT: (rules.BOOK, "has a limit, and goes on working", (
        "Whatever is not done straight away should go on working.",
        "Start as soon as you can, and leave the rest in the book.")),
    "MOO": (rules.ON_THE_OPEN, "is for the opening trade alone, at any price", (
        "I want the opening trade here and nothing else. If there is none, forget it.",
        "It must be in the NYSE's first print, and never after it.")),
    "LOO": (rules.ON_THE_OPEN, "is for the opening trade alone, with a limit", (
        "Only in the opening trade. Do not leave anything working afterwards.",
        "I want the NYSE's first print or nothing; drop what that leaves.")),
    "MOC": (rules.ON_THE_CLOSE, "is for the close alone, at any price", (
        "My fund is valued at the closing price, so I need that price on every share.",
        "Do all of it in the closing transaction, and none before.")),
    "LOC": (rules.ON_THE_CLOSE, "is for the close alone, with a limit, whichever way the imbalance lies", (
        "Only in the closing transaction, whichever side the imbalance is on.",
        "Nothing before the close. Then I want as good a place in line as my price gives me.")),
    "Closing Offset": (rules.OFFSET_ONLY, "is only for a closing imbalance that others have left", (
        "Only at the close, and only if an imbalance is left after everyone else.",
        "Use me at the close as a last resort against an imbalance. I never want to add to one.")),
    "G order": (rules.G_ORDER, "is a member's own, through its own Floor broker", (
        "This is for our own account. We are a member, and you are our own Floor broker.",
        "It is the member firm's own money, and we want you, our own broker, to work it on the Floor.")),
    "IOC": (rules.IOC, "takes any amount now, and leaves nothing", (
        "Take whatever you can get this instant, however little, and drop the rest.",
        "Any part of it will do, but right now. Leave nothing in the book.")),
    MTS: (rules.MINIMUM, "is for now only, and only if the NYSE has enough", (
        "Right now or not at all, and do not start unless the NYSE has at least {minimum}.",
        "This instant, and drop the rest. If there are fewer than {minimum} here, I want none.")),
    ISO: (rules.NO_ROUTING, "is for now only, and its sender takes the better quotes himself", (
        "I am taking the better quotes at the other markets myself. Trade here now, and drop the rest.",
        "Never mind the other markets: I have just sent orders for their quotes. Now, and leave nothing.")),
}  # fmt: skip
CHOICES = tuple(_TYPES)


def types(order: Order) -> list[str]:
    """The choices that name an order: two for an ISO with a minimum, and none for manual interest."""
    special = [name for name, applies in ((MTS, order.minimum), (ISO, order.iso)) if applies]
    if order.type is None:
        return [MARKET if order.price is None else LIMIT]
    name = _NAMES.get(order.type, order.type.label)
    return special or ([name] if name in _TYPES else [])


def instruction(order: Order) -> str:
    """What a client would say who wanted this order, without naming its type."""
    limit = "at any price"
    if order.price is not None:
        limit = f"at {dollars(order.price)} or {'less' if order.side is Side.BUY else 'more'}"
    wishes = [
        pick(_TYPES[name][2], order.size, order.price).format(minimum=f"{order.minimum or 0:,}")
        for name in types(order)
    ]
    if not order.route and not order.iso:
        wishes.append("Send none of it to another market.")
    if order.tick_sensitive:
        wishes.append(f"It is {'buy minus' if order.side is Side.BUY else 'sell plus'}.")
    if order.display is not None:
        wishes.append(f"Display {order.display:,} at a time.")
    if order.gtc:
        wishes.append("It is good till cancelled.")
    said = f"{order.side.capitalize()} {order.size:,} shares {limit}. {' '.join(wishes)}"
    return f"A client calls with {order.id}: “{said}”"


def ruling(order: Order) -> Ruling:
    """The ruling that says which type an order's instruction calls for, and why."""
    name = types(order)[0]
    rule, because, _ = _TYPES[name]
    return Ruling(rule, f"The order type is {name}: the instruction {because}.")
