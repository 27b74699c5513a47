import pytest

from floorsim.course import rulebook
from floorsim.course.reference import search
from floorsim.course.reference.tables import Grid
from floorsim.course.rulebook import Term

# Each query, and the results that answer it (model-labelled). These were written before the search was.
QUERIES = {
    "934": "facilitation-disclose firm-forty",
    "rule 934.1NY": "facilitation-disclose firm-forty",
    "933NY(d)": "print-through",
    "963ny (f)": "cross-split-price",
    "Rule 930": "broker-role",
    "964.2": "screen-specialist-forty",
    "123C": "nyse-must-execute",
    "difference between facilitation and solicitation": "crosses",
    "at risk vs facilitation": "crosses",
    "compare the crosses": "crosses",
    "IOC vs FOK": "comparison",
    "40%": "firm-forty specialist-aloud-forty",
    "forty percent specialist": "specialist-aloud-forty screen-specialist-forty",
    "$16 million": "professional-customer",
    "4:30": "error-deadline",
    "75%": "appointment-volume",
    "how long do I have to report an obvious error": "error-deadline",
    "what is the minimum size for a facilitation cross?": "facilitation-fifty",
    "who goes first, the book or the crowd": "outcry-book-customers book-dealers-last",
    "when does a trade get busted": "adjust-or-bust",
    "can a floor broker be a market maker": "broker-not-market-maker",
    "how wide can a quote be": "five-dollar-width opening-quote-width quote-widths",
    "what happens if the market trades through my customer's limit": "print-through",
    "do I need to tell the trading official": "cross-official",
    "how much does an appeal cost": "error-panel",
    "when can I enter orders before the open": "pre-open-hours",
    "how many ATPs do I need": "permits-and-issues permits",
    "faciliation": "Facilitation facilitation-disclose firm-forty",
    "obvios eror table": "obvious-errors error-amounts",
    "solicted order priority": "solicited-last",
    "specalist guarentee": "specialist-aloud-forty specialist-must-speak screen-specialist-forty",
    "MM quoting requirement": "quoting-time",
    "MMRL default": "risk-setting",
    "tick size": "price-on-tick MPV",
    "all or nothing": "aon-order AON",
    "spread legs in pennies": "complex-pennies",
    "LEAPS legal width": "legal-width legal-widths",
    "pro-rata rounding": "spare-contracts screen-pro-rata",
    "good til canceled": "day-and-gtc GTC",
    "iceberg order": "reserve-order",
}
# These were written afterwards. The search answered 16 of them when they were first tried.
LATER = {
    "rule 931": "broker-registration",
    "960NY": "price-on-tick",
    "regular way cross vs customer cross": "crosses",
    "how is a stop different from a stop limit": "comparison stop-order stop-limit-order",
    "who can I accept orders from": "broker-order-source",
    "what do I do if I leave the crowd with a bid up": "bid-left-behind",
    "does the specialist get small orders": "five-or-fewer",
    "can I cross an index option at risk": "at-risk-eligible",
    "who is on the OE panel": "panel-members",
    "14 days": "quote-mitigation",
    "series 7 requirement": "limited-public-business",
    "what happens to GTC orders after a stock split": "gtc-corporate-action",
    "theoritical price": "theoretical-price",
    "can I change the side of an order": "discretion-limits",
    "how is the opening price chosen": "opening-price",
    "e-specialist weighting": "specialist-pool-shares",
    "two makers answer at the same time": "crowd-parity collective-pro-rata",
    "does a PNP route away": "pnp-order PNP",
    "using the error acount": "error-account",
    "notice to drop an issue from my appointment": "appointment-withdrawal",
}


def found(query):
    return [each.term if isinstance(each, Term) else each.id for each in search.shipped().find(query)]


@pytest.mark.parametrize(("query", "answers"), QUERIES.items())
def test_a_query_is_answered_in_the_first_three(query, answers):
    assert set(found(query)[:3]) & set(answers.split())


def test_most_later_queries_are_answered_in_the_first_three():
    missed = [query for query, answers in LATER.items() if not set(found(query)[:3]) & set(answers.split())]
    assert len(missed) <= 4, missed


def test_a_title_or_a_term_typed_whole_comes_first():
    book = rulebook.shipped()
    for entry in book.entries.values():
        assert entry in search.shipped().find(entry.title)[:2], entry.title
    for term in book.terms:
        assert term in search.shipped().find(term.term)[:2], term.term
    assert (found(" nbbo ")[0], found("FACILITATING firm's 40%")[0]) == ("NBBO", "firm-forty")


def test_a_word_is_found_while_it_is_being_typed():
    assert "print-through" in found("print thr")[:3]
    assert "quote-mitigation" in found("mitig")[:3]


@pytest.mark.parametrize("query", ["zeppelin", "999NY", "???", "<b>", "recipe for banana bread", "9" * 100])
def test_what_is_not_there_finds_nothing(query):
    assert found(query) == []


def test_a_rule_number_is_read_with_or_without_its_letters_and_paragraph():
    assert found("934") == found("Rule 934NY") == found("934.1") == found("934.1 ny (4)(A)")
    assert found("933(f)")[0] == found("933NY f")[0] == "error-account"
    assert found("933NY.04")[0] == found("933 commentary .04")[0] == "firm-quote-diligence"
    assert (found("960")[0], found("960NY")[0]) == ("error-account", "price-on-tick")
    assert found("933 error account")[0] == "error-account"
    assert "rule-numbers" not in found("900 contracts")


def test_a_comparison_sets_side_by_side_just_what_was_asked():
    crosses = search.shipped().find("difference between facilitation and solicitation")[0]
    assert isinstance(crosses, Grid)
    assert crosses.headings[1:] == ("Facilitation", "Solicited")
    assert search.shipped().find("ioc versus fok")[0].rules == ("ioc-order", "fok-order")
