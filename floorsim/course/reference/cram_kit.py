"""The cram kit's data, from `lessons/reference`: every number, the five crosses, and the rule numbers."""

from functools import cache
from pathlib import Path

from msgspec import Struct

from floorsim.course.syllabus import SourceDocument
from floorsim.engine.commands import CrossKind
from floorsim.files import codec, text_files, toml_files
from floorsim.files.bundled import bundled

FORMAT = 1
SHORT_TITLES = {
    SourceDocument.MANUAL: "Manual",
    SourceDocument.PRIORITY_SHEET: "Priority sheet",
    SourceDocument.OPRA_GUIDELINES: "OPRA guidelines",
    SourceDocument.OPENING_NOTICE: "Opening notice",
    SourceDocument.SEC_RELEASE: "SEC release",
}


class Fact(Struct, frozen=True):
    """One number in the sources. `see` is the id of a rulebook entry, or else a term of the glossary."""

    id: str
    value: str
    what: str
    sources: tuple[SourceDocument, ...]
    see: str = ""

    @property
    def source(self) -> str:
        return ", ".join(SHORT_TITLES[each] for each in self.sources)


class FactGroup(Struct, frozen=True):
    title: str
    facts: tuple[Fact, ...]


class CrossSummary(Struct, frozen=True):
    """One kind of cross, in the terms by which the five are compared."""

    kind: CrossKind
    name: str
    words: tuple[str, ...]
    see: str
    who: str
    size: str
    steps: str
    price: str
    priority: str
    guarantee: str
    trap: str

    @property
    def aspects(self) -> dict[str, str]:
        return {
            "Who": self.who,
            "Minimum size": self.size,
            "Ask and disclose": self.steps,
            "Price": self.price,
            "Priority": self.priority,
            "Guarantee": self.guarantee,
            "The trap": self.trap,
        }


class Citation(Struct, frozen=True):
    """An exchange rule, or a paragraph of one, that the sources cite. `rules` are the entries on it."""

    number: str
    about: str
    rules: tuple[str, ...]


class CramKit(Struct, frozen=True):
    groups: tuple[FactGroup, ...] = ()
    crosses: tuple[CrossSummary, ...] = ()
    citations: tuple[Citation, ...] = ()
    format: int = FORMAT

    @property
    def facts(self) -> list[Fact]:
        return [fact for group in self.groups for fact in group.facts]

    def facts_on(self, rule: str) -> list[Fact]:
        return [fact for fact in self.facts if fact.see == rule]

    def citations_of(self, rule: str) -> list[Citation]:
        return [citation for citation in self.citations if rule in citation.rules]


@cache
def shipped() -> CramKit:
    parts = toml_files.load_all(bundled("lessons") / "reference", _load)
    return CramKit(
        tuple(group for part in parts for group in part.groups),
        tuple(cross for part in parts for cross in part.crosses),
        tuple(citation for part in parts for citation in part.citations),
    )


def _load(path: Path) -> CramKit:
    return codec.read(toml_files.parse(text_files.read_text(path), FORMAT), CramKit)
