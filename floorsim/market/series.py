"""One option series on the screens: its book, the away markets and their NBBO."""

from dataclasses import dataclass, field, replace

from msgspec import structs

from floorsim.market.book import Book
from floorsim.market.orders import AwayQuote, Market, Order, Side, best


@dataclass
class Series:
    key: str
    name: str
    book: Book = field(default_factory=Book)
    away: dict[str, AwayQuote] = field(default_factory=dict)
    stops: dict[str, Order] = field(default_factory=dict)

    def quote_away(self, quote: AwayQuote) -> None:
        self.away.pop(quote.id, None)
        self.away[quote.id] = quote

    def firm_away(self, side: Side) -> list[tuple[str, int, int]]:
        """The firm away quotes on a side as (market, price, size), by price and then time."""
        quotes = [
            (quote.id, price, quote.size(side))
            for quote in self.away.values()
            if quote.firm and quote.size(side) and (price := quote.price(side)) is not None
        ]
        return sorted(quotes, key=lambda quote: side.rank(quote[1]))

    def best_away(self, side: Side) -> int | None:
        quotes = self.firm_away(side)
        return quotes[0][1] if quotes else None

    def fill_away(self, market: str, side: Side, size: int) -> None:
        quote = self.away[market]
        self.away[market] = structs.replace(quote, **{f"{side.noun}_size": quote.size(side) - size})

    def nbbo(self) -> Market:
        return Market(*(best(side, self.book.best(side), self.best_away(side)) for side in Side))

    def copy(self, *, hidden: bool = True) -> "Series":
        stops = dict(self.stops) if hidden else {}
        return replace(self, book=self.book.copy(hidden=hidden), away=dict(self.away), stops=stops)
