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


def found(query):
    return [each.term if isinstance(each, Term) else each.id for each in search.shipped().find(query)]


@pytest.mark.parametrize(("query", "answers"), QUERIES.items())
def test_a_query_is_answered_in_the_first_three(query, answers):
    assert set(found(query)[:3]) & set(answers.split())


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


def test_a_comparison_sets_side_by_side_just_what_was_asked():
    crosses = search.shipped().find("difference between facilitation and solicitation")[0]
    assert isinstance(crosses, Grid)
    assert crosses.headings[1:] == ("Facilitation", "Solicited")
    assert search.shipped().find("ioc versus fok")[0].rules == ("ioc-order", "fok-order")
