import re
from decimal import Decimal

import pytest

from floorsim.course import rulebook
from floorsim.course.reference import cram_kit, flashcards, search, tables
from floorsim.course.reference.flashcards import Pile
from floorsim.engine.arithmetic import allocation, opening_auction
from floorsim.engine.arithmetic.division import forty_percent
from floorsim.engine.arithmetic.shares import FACILITATION_MINIMUM
from floorsim.engine.commands import CrossKind
from floorsim.engine.electronic import errors, obligations, opra, orders, system
from floorsim.engine.electronic.obligations import Maker
from floorsim.engine.equities import ranks
from floorsim.engine.outcry import trading_duties
from floorsim.engine.outcry.crosses.judging import PROCEDURES
from floorsim.engine.rules import Reading
from floorsim.engine.state.market_state import DEFAULT_RISK_LIMIT
from floorsim.engine.terms import Terms

KIT, BOOK = cram_kit.shipped(), rulebook.shipped()
FACTS = {fact.id: fact for fact in KIT.facts}


def last_short_month(index):
    return max(months for months in range(40) if not Terms(index, months).long_dated)


FORTIES = ("firm-share", "firm-and-specialist", "solicited-share", "specialist-aloud", "pool-share", "directed-share")
ENGINE = {
    **dict.fromkeys(FORTIES, forty_percent(100, Reading())),
    **dict.fromkeys(("facilitation-size", "solicited-size", "at-risk-size"), FACILITATION_MINIMUM),
    **dict.fromkeys(("opra-displace", "opra-refresh"), opra.SIZE_STEP),
    **dict(zip(("one-permit", "two-permits", "three-permits"), obligations.ISSUES_COVERED, strict=True)),
    "all-issues": obligations.permits(10_000)[0],
    "cross-kinds": len(CrossKind),
    "professional-assets": trading_duties.PROFESSIONAL_ASSETS // 10**6,
    "maker-notice": errors.MAKER_NOTICE,
    "other-notice": errors.OTHER_NOTICE,
    "maker-agreement": errors.MAKERS_AGREEMENT,
    "other-agreement": errors.OTHER_AGREEMENT,
    "adjustment-line": Decimal(errors.LARGE_ADJUSTMENT_FROM) / 100,
    "small-adjustment": Decimal(errors.SMALL_ADJUSTMENT) / 100,
    "large-adjustment": Decimal(errors.LARGE_ADJUSTMENT) / 100,
    "appeal-fee": errors.APPEAL_FEE // 100,
    "small-order": allocation.SMALL_ORDER,
    "specialist-time": Maker.SPECIALIST.percent,
    "maker-time": Maker.MARKET_MAKER.percent,
    "directed-time": Maker.DIRECTED.percent,
    "widest-quote": orders.WIDEST_QUOTE // 100,
    "in-appointment": min(n for n in range(101) if obligations.appointment(n, 100 - n)[0]),
    "risk-default": DEFAULT_RISK_LIMIT,
    "late-open": system._OTHER_EXCHANGES,
    "long-equity": last_short_month(False),
    "long-index": last_short_month(True),
    "long-multiple": opening_auction.legal_width(0, Terms(months=24)) // opening_auction.table_width(0),
    "must-execute": ranks.BETTER_G.number,
    "offsetting": ranks.CLOSING_OFFSET.number,
}


@pytest.mark.parametrize(("name", "number"), ENGINE.items())
def test_the_sheet_has_the_engines_number(name, number):
    assert Decimal(re.search(r"[\d.]+", FACTS[name].value)[0]) == number


def test_everything_leads_to_an_entry_or_a_term():
    assert len(FACTS) == len(KIT.facts)
    assert [fact.id for fact in KIT.facts if not fact.see] == ["sec-days", "sec-longer"]
    terms = {term.term for term in BOOK.terms}
    assert [fact.see for fact in KIT.facts if fact.see and fact.see not in {*BOOK.entries, *terms}] == []
    cited = {rule for each in (*KIT.citations, *tables.figures(), tables.crosses()) for rule in each.rules}
    assert cited - set(BOOK.entries) == set()
    for each in KIT.citations:
        assert search.shipped().find(f"Rule {each.number}")[0].id == each.rules[0], each.number


def test_the_crosses_say_what_the_referee_asks():
    assert [cross.kind for cross in KIT.crosses] == list(CrossKind)
    for cross in KIT.crosses:
        assert ("Trading Official" in cross.steps) == PROCEDURES[cross.kind].needs_official
        assert ("40%" in cross.guarantee) == cross.kind.has_forty
        assert (str(FACILITATION_MINIMUM) in cross.size) == (cross.kind.has_forty or cross.kind is CrossKind.AT_RISK)


def test_the_tables_are_those_of_the_sources():
    (widths,) = tables.shown_with("legal-width")
    assert widths.rows == (
        ("$0.00 to $1.99", "$0.25", "$0.75"),
        ("$2.00 to $5.00", "$0.40", "$1.20"),
        ("$5.01 to $10.00", "$0.50", "$1.50"),
        ("$10.01 to $20.00", "$0.80", "$2.40"),
        ("$20.01 and up", "$1.00", "$3.00"),
    )
    for rule in ("opening-quote-width", "error-amounts"):
        assert [row[:2] for row in tables.shown_with(rule)[0].rows] == [row[:2] for row in widths.rows]


def test_every_number_is_on_a_card_whose_front_does_not_give_it_away():
    cards = [card for deck in flashcards.decks() for card in deck.cards.values()]
    assert set(FACTS) <= {card.id for card in cards}
    assert len({card.front for card in cards}) == len(cards)
    assert [card.id for card in cards if card.id in FACTS and card.back in card.front] == []


def test_a_missed_card_comes_back_until_it_is_known():
    deck = flashcards.decks()[0]
    pile = Pile().fitted_to(deck)
    first, seen = pile.waiting[0], []
    pile = pile.again()
    while pile.waiting:
        seen.append(pile.waiting[0])
        pile = pile.knew_it()
    assert (seen.index(first), sorted(seen), pile.missed) == (3, sorted(deck.cards), (first,))
    assert pile.next_round(missed_only=True).fitted_to(deck).waiting == (first,)
    afresh = pile.next_round(missed_only=False)
    assert (sorted(afresh.waiting), afresh.known, afresh.missed) == (sorted(deck.cards), (), ())
    assert afresh.waiting != Pile().fitted_to(deck).waiting


def test_a_pile_follows_a_deck_that_has_changed():
    deck = flashcards.decks()[0]
    pile = Pile(("gone", "firm-share"), ("also-gone", "cross-kinds")).fitted_to(deck)
    assert (pile.waiting[0], pile.known, len(pile.waiting)) == ("firm-share", ("cross-kinds",), len(deck.cards) - 1)
