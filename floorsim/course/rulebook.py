"""The rulebook and the glossary. An entry with the id of a rule that the engine applies takes its words from that."""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any, Literal

from msgspec import Struct, structs

from floorsim.course import syllabus
from floorsim.course.syllabus import Chapter
from floorsim.engine import rules as outcry_rules
from floorsim.engine.electronic import rules as electronic_rules
from floorsim.engine.equities import rules as equities_rules
from floorsim.engine.rules import Rule, Standing
from floorsim.files import codec, spelling, text_files, toml_files
from floorsim.files.bundled import bundled
from floorsim.files.errors import InputError
from floorsim.files.spelling import spelt, suggest

FORMAT = 2
CAVEAT = "These are the rules in exchange documents of 2009 to 2012; today's may differ."
_FAMILIES = {"outcry": outcry_rules, "electronic": electronic_rules, "equities": equities_rules}


class RuleEntry(Struct, frozen=True):
    """Progress is kept by `id`, so one is never changed. `readings` begin with the one that floorsim follows."""

    id: str
    section: str
    example: str
    title: str = ""
    statement: str = ""
    standing: Literal["text", "house", "open", "convention"] = "text"
    source: str = ""
    why: str = ""
    readings: tuple[str, ...] = ()
    details: tuple[str, ...] = ()  # the fine print of how floorsim applies the rule

    @property
    def chapter(self) -> Chapter:
        return syllabus.CHAPTER_OF[self.section]

    @property
    def scored(self) -> bool:
        return self.standing != "open"

    @property
    def meaning(self) -> str:
        if self.standing == "convention":
            return "the usage of the trade, and no rule of the exchange"
        return Standing(self.standing).meaning


class Term(Struct, frozen=True):
    term: str
    meaning: str
    see: str = ""  # an entry's id


class RulebookFile(Struct, frozen=True):
    """One file of the rulebook."""

    entries: tuple[RuleEntry, ...] = ()
    terms: tuple[Term, ...] = ()
    format: int = FORMAT


class Rulebook:
    def __init__(self, parts: Iterable[RulebookFile]) -> None:
        parts, order = list(parts), list(syllabus.SECTIONS)
        entries = sorted((x for part in parts for x in part.entries), key=lambda entry: order.index(entry.section))
        self.entries = {entry.id: entry for entry in entries}
        terms = (structs.replace(x, see=spelt(x.see, self.entries)) for part in parts for x in part.terms)
        self.terms = sorted(terms, key=lambda term: term.term.casefold())

    def search(self, query: str) -> list[RuleEntry | Term]:
        """Whatever has a word that begins with each of the query's, those that have them in their title first."""
        wanted = _words(query)
        everything: list[RuleEntry | Term] = [*self.entries.values(), *self.terms]

        def has(*texts: str) -> bool:
            words = _words(" ".join(texts))
            return all(any(word.startswith(each) for word in words) for each in wanted)

        def rank(x: RuleEntry | Term) -> int:
            title, body, rest = (
                (x.term, x.meaning, "")
                if isinstance(x, Term)
                else (x.title, f"{x.statement} {x.source}", " ".join((x.example, x.why, *x.readings, *x.details)))
            )
            tests = (_words(title) == wanted, has(title), has(title, body), has(title, body, rest), True)
            return tests.index(True)

        ranks = {x: rank(x) for x in everything}
        return sorted((x for x in everything if ranks[x] < 4), key=ranks.__getitem__)


@cache
def engine_rules() -> dict[str, Rule]:
    """Every rule that a ruling can rest on, by its id."""
    return {rule.id: rule for family in _FAMILIES.values() for rule in vars(family).values() if isinstance(rule, Rule)}


def load(path: Path) -> RulebookFile:
    """Read one file of the rulebook; raises InputError."""
    table = toml_files.parse(text_files.read_text(path), FORMAT)
    for entry in table.get("entries", ()) if isinstance(table.get("entries"), list) else ():
        _migrate(entry)
    part = codec.read(table, RulebookFile)
    return structs.replace(part, entries=tuple(map(_completed, part.entries)))


def _migrate(entry: Any) -> None:
    """In format 1, an entry named its engine rule in a key of its own, such as `rule = "outcry.FIRM_FORTY"`."""
    if not isinstance(entry, dict) or "rule" not in entry:
        return
    known = {
        f"{family}.{name}": rule
        for family, module in _FAMILIES.items()
        for name, rule in vars(module).items()
        if isinstance(rule, Rule)
    }
    name = spelt(str(entry.pop("rule")), known)
    if name not in known:
        raise InputError(f'entry "{entry.get("id")}"', f'unknown rule "{name}"{suggest(name, known)}')
    entry |= _fields_from(known[name])


def _fields_from(rule: Rule) -> dict[str, str]:
    """The fields of an entry that one of the referee's rules supplies."""
    return {"title": rule.title, "statement": rule.statement, "source": rule.section, "standing": rule.standing.value}


@cache
def shipped() -> Rulebook:
    return Rulebook(toml_files.load_all(bundled("lessons") / "rulebook", load))


def referred(name: str) -> str:
    """An entry's id, whatever its case."""
    return spelling.referred(name, lambda: shipped().entries)


def _completed(entry: RuleEntry) -> RuleEntry:
    place = f'entry "{entry.id}"'
    entry = structs.replace(entry, section=spelt(entry.section, syllabus.SECTIONS))
    if entry.section not in syllabus.SECTIONS:
        raise InputError(place, f'unknown section "{entry.section}"{suggest(entry.section, syllabus.SECTIONS)}')
    if (rule := engine_rules().get(entry.id)) and not (entry.title or entry.statement):
        entry = structs.replace(entry, **_fields_from(rule))
    if not (entry.title and entry.statement):
        raise InputError(place, 'needs a "title" and a "statement", or else the id of one of the referee\'s rules')
    if entry.standing in (Standing.HOUSE, Standing.OPEN) and len(entry.readings) < 2:
        raise InputError(place, f'its standing is {entry.standing}, so "readings" must give both')
    return structs.replace(entry, source=entry.source or syllabus.SECTIONS[entry.section].source)


def _words(text: str) -> list[str]:
    return re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+", text.casefold())
