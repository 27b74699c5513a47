"""The cram kit's tables. Their figures are the engine's own."""

from collections.abc import Sequence
from functools import cache

from msgspec import Struct

from floorsim.course.reference import cram_kit
from floorsim.course.reference.cram_kit import CrossSummary
from floorsim.course.rulebook import RuleEntry
from floorsim.course.syllabus import SourceDocument
from floorsim.engine.arithmetic.opening_auction import WIDTHS, legal_width, table_width
from floorsim.engine.electronic import errors
from floorsim.engine.electronic.obligations import ISSUES_COVERED
from floorsim.engine.electronic.orders import WIDEST_QUOTE
from floorsim.engine.terms import Terms
from floorsim.market.prices import dollars

_MANUAL = cram_kit.SHORT_TITLES[SourceDocument.MANUAL]


class Grid(Struct, frozen=True):
    """A table whose first column names its rows. `rules` are the entries that explain it.

    In a table that is `side_by_side`, each further column is one of those rules, and its cells are sentences.
    """

    id: str
    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    rules: tuple[str, ...] = ()
    note: str = ""
    source: str = _MANUAL
    side_by_side: bool = False


@cache
def figures() -> tuple[Grid, ...]:
    """The tables of figures."""
    return _quote_widths(), _legal_widths(), _obvious_errors(), _adjustments(), _error_clocks(), _permits()


def shown_with(rule: str) -> list[Grid]:
    """The tables that belong on an entry's page."""
    return [grid for grid in figures() if rule in grid.rules]


def crosses(chosen: Sequence[CrossSummary] = ()) -> Grid:
    """Some of the crosses side by side; by default all five."""
    title = f"{' and '.join(each.name.lower() for each in chosen)} crosses".capitalize()
    every = cram_kit.shipped().crosses
    shown = chosen or every
    return Grid(
        "crosses",
        f"{title if chosen else 'The five crosses'}, side by side",
        ("", *(each.name for each in shown)),
        tuple((aspect, *(each.aspects[aspect] for each in shown)) for aspect in every[0].aspects),
        tuple(each.see for each in shown),
        "Every cross is at or inside the NBBO, never through the book, and announced with its size and price.",
        side_by_side=True,
    )


def comparison(entries: Sequence[RuleEntry]) -> Grid:
    """Any entries side by side."""
    rows = (
        ("The rule", *(each.statement for each in entries)),
        ("Example", *(each.example for each in entries)),
        ("Source", *(each.source for each in entries)),
    )
    titles = [each.title for each in entries]
    rules = tuple(each.id for each in entries)
    return Grid("comparison", f"Side by side: {' | '.join(titles)}", ("", *titles), rows, rules, "", "", True)


def rule_numbers() -> Grid:
    whole_rules = (each for each in cram_kit.shipped().citations if not _is_paragraph(each.number))
    rows = tuple((each.number, each.about) for each in whole_rules)
    source = f"{_MANUAL}, {cram_kit.SHORT_TITLES[SourceDocument.SEC_RELEASE]}"
    note = "The sources give the text of 930NY, 931NY and 933NY under those numbers, and only cite the other NY rules."
    return Grid("rule-numbers", "Rule numbers", ("Rule", "What it covers"), rows, note=note, source=source)


def _is_paragraph(number: str) -> bool:
    return "(" in number or "NY." in number


def _bands() -> list[tuple[str, int]]:
    """Each row of the table of widths: its range of prices in words, and its lowest price."""
    bands, lowest = [], 0
    for highest, _ in WIDTHS:
        bands.append((f"{_money(lowest)} to {_money(highest)}", lowest))
        lowest = highest + 1
    return [*bands, (f"{_money(lowest)} and up", lowest)]


def _quote_widths() -> Grid:
    return Grid(
        "quote-widths",
        "Quote widths",
        ("Bid", "At the opening", "After it"),
        tuple((band, _money(table_width(bid)), _money(WIDEST_QUOTE)) for band, bid in _bands()),
        ("opening-quote-width", "five-dollar-width"),
        "The most that a maker's offer may be above the bid.",
    )


def _legal_widths() -> Grid:
    usual, long_dated = Terms(), Terms(months=24)
    return Grid(
        "legal-widths",
        "Legal widths for opening",
        ("Bid", "Legal width", "Long-dated"),
        tuple((band, _money(legal_width(bid, usual)), _money(legal_width(bid, long_dated))) for band, bid in _bands()),
        ("legal-width",),
        "Long-dated is more than 9 months to expiry, or more than 12 for an index option.",
        cram_kit.SHORT_TITLES[SourceDocument.OPENING_NOTICE],
    )


def _obvious_errors() -> Grid:
    return Grid(
        "obvious-errors",
        "Obvious errors",
        ("Theoretical price", "Minimum amount"),
        tuple((band, _money(table_width(price))) for band, price in _bands()),
        ("error-amounts", "theoretical-price"),
        "A trade that is off by exactly the amount is an obvious error.",
    )


def _adjustments() -> Grid:
    line = _money(errors.LARGE_ADJUSTMENT_FROM)
    margins = {f"Under {line}": errors.SMALL_ADJUSTMENT, f"{line} and up": errors.LARGE_ADJUSTMENT}
    return Grid(
        "adjustments",
        "Adjusting an error",
        ("Theoretical price", "Erroneous buy", "Erroneous sell"),
        tuple((band, f"plus {_money(margin)}", f"minus {_money(margin)}") for band, margin in margins.items()),
        ("adjust-or-bust",),
        "From the theoretical price, and only between two Market Makers. Any other trade is busted.",
    )


def _error_clocks() -> Grid:
    return Grid(
        "error-clocks",
        "Deadlines for an error",
        ("Time", "Market Makers", "Anyone else"),
        (
            ("To report it", f"{errors.MAKER_NOTICE} minutes", f"{errors.OTHER_NOTICE} minutes"),
            ("To agree otherwise", f"{errors.MAKERS_AGREEMENT} minutes", f"{errors.OTHER_AGREEMENT} minutes"),
        ),
        ("error-deadline", "error-agreement"),
        "The shorter time to agree is for two Market Makers. A Customer has until 4:30 pm ET for the opening auction.",
    )


def _permits() -> Grid:
    covered = (*map(str, ISSUES_COVERED), "All")
    rows = tuple((str(count), issues) for count, issues in enumerate(covered, 1))
    return Grid("permits", "Trading permits", ("Permits (ATPs)", "Issues covered"), rows, ("permits-and-issues",))


def _money(cents: int) -> str:
    return f"${dollars(cents)}"
