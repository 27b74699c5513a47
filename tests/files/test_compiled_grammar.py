"""A grammar is compiled once, and a kept one is never used in place of another."""

import sys

import lark
import pytest

from floorsim.files import compiled_grammar

BID = 'call: PRICE FOR SIZE\nPRICE: "2.10"\nFOR: "for"\nSIZE: "50"'
OFFER = 'call: SIZE AT PRICE\nPRICE: "2.10"\nAT: "at"\nSIZE: "50"'


@pytest.fixture(autouse=True)
def kept(tmp_path, monkeypatch):
    monkeypatch.setattr(compiled_grammar, "KEPT", tmp_path / "bytecode" / "grammar.lark")
    compiled_grammar.KEPT.parent.mkdir()
    return compiled_grammar.KEPT


def reads(grammar, *terminals):
    try:
        tree = compiled_grammar.parser(grammar, ["call"]).parse(terminals)
    except lark.UnexpectedInput:
        return False
    return tree.children == ["0", "1", "2"]


def test_a_later_run_reads_alike_without_compiling(monkeypatch, kept):
    assert reads(BID, "PRICE", "FOR", "SIZE")
    monkeypatch.setattr(lark.Lark, "__init__", lambda *_, **__: pytest.fail("compiled again"))
    assert (reads(BID, "PRICE", "FOR", "SIZE"), reads(BID, "SIZE", "FOR", "PRICE")) == (True, False)
    assert list(kept.parent.iterdir()) == [kept]


def test_a_changed_grammar_is_compiled_afresh():
    assert reads(BID, "PRICE", "FOR", "SIZE")
    assert (reads(OFFER, "SIZE", "AT", "PRICE"), reads(OFFER, "PRICE", "FOR", "SIZE")) == (True, False)


def test_what_another_lark_compiled_is_replaced(monkeypatch, kept):
    assert reads(BID, "PRICE", "FOR", "SIZE")
    before = kept.read_bytes()
    monkeypatch.setattr(lark, "__version__", "99")
    assert reads(BID, "PRICE", "FOR", "SIZE")
    assert kept.read_bytes()[:32] != before[:32]


@pytest.mark.parametrize("length", [0, 32, 200])
def test_a_file_that_was_cut_short_is_written_again(kept, length):
    assert reads(BID, "PRICE", "FOR", "SIZE")
    kept.write_bytes(kept.read_bytes()[:length])
    assert reads(BID, "PRICE", "FOR", "SIZE")
    assert kept.stat().st_size > length


def test_nothing_is_kept_where_there_is_no_bytecode(kept, monkeypatch):
    kept.parent.rmdir()
    assert (reads(BID, "PRICE", "FOR", "SIZE"), kept.parent.exists()) == (True, False)
    kept.parent.mkdir()
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    assert (reads(BID, "PRICE", "FOR", "SIZE"), kept.exists()) == (True, False)
