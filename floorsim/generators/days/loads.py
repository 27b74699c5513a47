"""How busy a day is. A day's level is its load."""

from msgspec import Struct


class Load(Struct, frozen=True):
    """Orders come in bursts. `bursts` gives their sizes, over and over. `slack` is the time given over that needed."""

    name: str
    about: str
    minutes: int
    posts: int
    slack: float
    bursts: tuple[int, ...]


LOADS = {
    1: Load("Quiet", "Two posts, and one order at a time.", 12, 2, 1.15, (1,)),
    2: Load("Steady", "Three posts, crosses, and now and then two orders at once.", 16, 3, 1.08, (1, 1, 2)),
    3: Load("Rush", "Three posts, and orders of every kind on top of one another.", 20, 3, 1.0, (2, 2, 1)),
}
