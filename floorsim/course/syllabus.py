"""The chapters of the course, and the sections of the sources that each must cover."""

from enum import StrEnum

from msgspec import Struct


class SourceDocument(StrEnum):
    """The document in which a question's answer can be found."""

    MANUAL = "manual"
    PRIORITY_SHEET = "priority-sheet"
    OPRA_GUIDELINES = "opra-guidelines"
    OPENING_NOTICE = "opening-notice"
    SEC_RELEASE = "sec-release"
    GENERAL = "general"

    @property
    def label(self) -> str:
        """The document's title."""
        return {
            SourceDocument.MANUAL: "Floor Broker Manual",
            SourceDocument.PRIORITY_SHEET: "Trading priority sheet",
            SourceDocument.OPRA_GUIDELINES: "OPRA BBO Guidelines",
            SourceDocument.OPENING_NOTICE: "Opening Auctions notice of 24 February 2009",
            SourceDocument.SEC_RELEASE: "SEC Release 34-67317",
            SourceDocument.GENERAL: "General knowledge of the trade",
        }[self]


class Section(Struct, frozen=True):
    """A part of the source documents that the course must cover."""

    id: str
    source: str


class Chapter(Struct, frozen=True):
    """A chapter of the course.

    `weight` is its number of questions in a mock exam of 100 that asks from every document. The sources give no
    weights, so these are floorsim's. The default mock asks nothing of a chapter that is not `in_manual`.
    """

    id: str
    title: str
    weight: int
    sections: tuple[Section, ...]

    @property
    def in_manual(self) -> bool:
        """Whether its subject is one of the Floor Broker Manual's."""
        return self.id not in ("basics", "opra", "equities", "day")


def _sections(document: str, titles: dict[str, str]) -> tuple[Section, ...]:
    return tuple(Section(name, f"{document}, {title}") for name, title in titles.items())


_MANUAL, _NOTICE = SourceDocument.MANUAL.label, SourceDocument.OPENING_NOTICE.label

# fmt: off
CHAPTERS = (
    Chapter("basics", "The basics", 4, _sections("Not in the sources", {
        "options": "general knowledge of listed options",
        "screens": "general knowledge of market screens",
        "language": "a custom of trading floors",
    })),
    Chapter("outcry", "Priority in the crowd", 10, _sections(_MANUAL, {
        "manual-priority": "Orders Executed Manually: Priority",
        "manual-executions": "Orders Executed Manually: Executions",
        "specialist-guarantees": "Market Making: Specialist Guarantees",
        "collective-response": "Size Pro Rata Allocations: Open Outcry Trading",
    })),
    Chapter("crosses", "The five crosses", 18, _sections(_MANUAL, {
        "crossing": "Open Outcry Floor-Based Crossing",
        "customer-cross": "Customer-to-Customer Cross",
        "regular-cross": "Non-Facilitation (Regular Way) Crosses",
        "facilitation": "Facilitation Cross Transactions",
        "solicitation": "Solicitation Crosses",
        "at-risk": "At-Risk Cross Transactions",
    })),
    Chapter("broker", "The broker's duties", 14, _sections(_MANUAL, {
        "broker-defined": "Floor Broker Defined (Rule 930NY (a))",
        "public-business": "Conducting a Limited Public Business (Rule 930NY (b))",
        "registration": "Registration of Floor Brokers (Rule 931NY)",
        "due-diligence": "Responsibilities of Floor Brokers (Rule 933NY (a) and Commentary)",
        "contingencies": "Responsibilities of Floor Brokers (Rule 933NY (b), (c) and (e))",
        "print-throughs": "Responsibilities of Floor Brokers (Rule 933NY (d))",
        "error-accounts": "Responsibilities of Floor Brokers (Rule 933NY (f))",
        "discretion": "Floor Broker Responsibilities: Discretion",
    })),
    Chapter("complex", "Complex orders", 8, _sections(_MANUAL, {
        "complex-announcing": "Complex Orders (a)",
        "complex-first-response": "Complex Orders (c), (d) and (e)",
        "complex-book": "Complex Orders (b) and (f)",
        "complex-legs": "Complex Orders (g) and (h)",
    })),
    Chapter("electronic", "Electronic allocation", 12, _sections(f"{_MANUAL} and the trading priority sheet", {
        "customer-priority": "Price Priority and Customer Orders",
        "pro-rata": "Size Pro Rata Allocation",
        "specialist-pool": "Specialist Pool Guaranteed Participation",
        "directed-orders": "Directed Order Market Maker Guaranteed Participation",
    }) + _sections(_MANUAL, {
        "working-orders": "Working Order File and Tracking Orders",
        "executions": "Trade Allocation: Executions",
        "split-price": "Split Price Executions",
    })),
    Chapter("opra", "OPRA's best bid and offer", 3, _sections(SourceDocument.OPRA_GUIDELINES.label, {
        "opra-price": "1 and 3: price, time and the market identifier",
        "opra-size": "2: size",
        "opra-exclusions": "4 and 5: locked, crossed and excluded quotes",
    })),
    Chapter("order-types", "Order types", 8, _sections(f"{_MANUAL}, Order Types", {
        "unique-orders": "NOW, PNP and Reserve",
        "plain-orders": "Market, Limit, Day and GTC",
        "contingent-orders": "IOC, FOK and AON",
        "stop-orders": "Stop and Stop Limit",
    })),
    Chapter("making", "Market making", 9, _sections(_MANUAL, {
        "appointments": "Appointment of Market Makers",
        "quoting": "Quoting Obligations",
        "quote-width": "Quote Width",
        "mitigation": "Quote Mitigation",
        "trading-obligations": "Trading Obligations",
        "risk-limit": "Market Maker Risk Limitation",
        "linkage": "Inter-Market Linkage and Private Routing",
        "locked-markets": "Locked or Crossed Markets",
    })),
    Chapter("opening", "The opening", 5, _sections(_NOTICE, {
        "pre-opening": "Part 1: Pre-Opening",
        "late-opens": "NYSE Late Opens",
        "legal-width": "Legal Width Quotes",
        "opening-auction": f"Part 2; {_MANUAL}, Opening Auction",
        "opening-sweep": "Part 3: Opening Sweep",
    })),
    Chapter("errors", "Obvious errors", 6, _sections(f"{_MANUAL}, Obvious Errors", {
        "theoretical-price": "the Theoretical Price",
        "error-notice": "notification",
        "error-remedy": "adjustments and busts",
        "error-review": "Review Procedures",
    })),
    Chapter("permits", "Permits and participants", 3, _sections(f"{_MANUAL}, Amex Trading Permits", {
        "permits": "Description",
        "makers-and-specialists": "Market Makers and Specialists",
        "traders-and-providers": "Authorized Traders and Order Flow Providers",
    })),
    Chapter("equities", "Elective: NYSE equities", 0, _sections(SourceDocument.SEC_RELEASE.label, {
        "equities-orders": "Rule 13: on-open orders and G orders",
        "equities-mts": "Rule 13: IOC with a minimum trade size",
        "equities-opening": "Rule 115A: opening allocation",
        "equities-close": "Rule 123C: closing allocation",
    })),
    Chapter("day", "A broker's day", 0, _sections("Beyond the manual", {
        "taking-orders": "taking and recording an order",
        "client-calls": "what a client is told",
        "reporting": "reporting a trade",
        "large-orders": "ringing round and tied hedges",
        "putting-right": "errors and adjustments",
        "time-limits": "delay, and a quote that lapses",
    })),
)
# fmt: on

BEFORE_DUTIES = ("basics", "outcry", "crosses")  # the chapters that come before the one on a broker's duties
BY_ID = {chapter.id: chapter for chapter in CHAPTERS}
SECTIONS = {section.id: section for chapter in CHAPTERS for section in chapter.sections}
CHAPTER_OF = {section.id: chapter for chapter in CHAPTERS for section in chapter.sections}
