"""Writes docs/rulings.md from the rulebook. Run `python docs/write_rulings.py` after changing a rule or an entry."""

import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from floorsim.course import rulebook
from floorsim.course.rulebook import RuleEntry
from floorsim.engine import rules
from floorsim.engine.corrections import rules as correction_rules
from floorsim.engine.day import rules as day_rules
from floorsim.engine.desk import rules as desk_rules
from floorsim.engine.equities import rules as equities_rules
from floorsim.engine.rules import Rule, Standing

PAGE = Path(__file__).with_name("rulings.md")

_INTRODUCTION = f"""\
<!-- docs/write_rulings.py writes this page from the rulebook. Edit the rulebook, and then run that script. -->

# Rulings

This page gives the rules that floorsim's referee applies, each with its id, its standing and its source. The whole
rulebook, with worked examples and the rules that only questions test, is in the window and in `floorsim rules`.

{rulebook.CAVEAT} The documents are the NYSE Amex
Floor Broker Orientation Manual, the exchange's sheet on electronic priority, its notice on opening auctions, and OPRA's
BBO Guidelines. The elective follows the SEC's notice of the proposal SR-NYSE-2012-19 (Release 34-67317, 29 June 2012).
The entries are model-written, and no exchange has reviewed them."""

_STANDINGS = """\
## Standings

A ruling shows the weakest standing on which its own numbers rest. For example, 40% of 50 is text, but 40% of 52 is
house, because it has to be rounded.

Rules of practice are later than the manual. They come from public summaries of disciplinary settlements, which name the
rule that was cited. The rules' own text was not available, so floorsim judges only the conduct that was fined."""

_BREACHES = """\
## Names of breaches

Results report a breach by one of these names, and several rules may share a name. Three of the names are never
breaches. A miss on the [checklist](trainee.md#passing-a-floor-drill) is filed under `cross-declined` or
`due-diligence`, and `posted` names the ruling on a trade with a bid or an offer that a broker had put up."""


def page() -> str:
    """Return the whole page as Markdown."""
    entries = [entry for entry in rulebook.shipped().entries.values() if _is_refereed(entry)]
    blocks = [_INTRODUCTION, _contents(entries), _STANDINGS, _standings_table()]
    for chapter, in_chapter in groupby(entries, key=lambda entry: entry.chapter):
        blocks.append(f"## {chapter.title}")
        for entry in in_chapter:
            blocks.extend(_entry_blocks(entry))
    blocks += [_BREACHES, _breaches_table()]
    return "\n\n".join(blocks) + "\n"


def _is_refereed(entry: RuleEntry) -> bool:
    """Return whether the entry is one of the engine's rules, or has fine print on what the engine does."""
    return entry.id in rulebook.engine_rules() or bool(entry.details)


def _contents(entries: list[RuleEntry]) -> str:
    chapters = dict.fromkeys(entry.chapter.title for entry in entries)
    return "\n".join(f"- {_link(title)}" for title in ("Standings", *chapters, "Names of breaches"))


def _standings_table() -> str:
    return _table(("Standing", "Meaning"), [(standing.value, standing.meaning) for standing in Standing])


def _entry_blocks(entry: RuleEntry) -> Iterator[str]:
    yield f"### {_escaped(entry.title)}"
    yield _escaped(entry.statement)
    points = list(entry.details)
    if entry.readings:
        followed, *rivals = entry.readings
        points.append(f"**floorsim's reading:** {followed}")
        points += [f"**Another reading:** {rival}" for rival in rivals]
    if points:
        yield "\n".join(f"- {_escaped(point)}" for point in points)
    yield f"<sub>`{entry.id}`, {entry.standing}. {entry.source}.</sub>"


def _breaches_table() -> str:
    families = (rules, desk_rules, correction_rules, day_rules)
    brokers_rules = [rule for family in families for rule in vars(family).values() if isinstance(rule, Rule)]
    links: dict[str, list[str]] = {}
    for rule in (*brokers_rules, equities_rules.ON_A_TRADE, equities_rules.TICK_LOT, equities_rules.MUST_FILL):
        links.setdefault(rule.name, []).append(_link(rule.title))
    return _table(("Name", "Rules"), [(f"`{name}`", "; ".join(links[name])) for name in sorted(links)])


def _table(headings: tuple[str, str], rows: list[tuple[str, str]]) -> str:
    return "\n".join(f"| {left} | {right} |" for left, right in (headings, ("---", "---"), *rows))


def _link(heading: str) -> str:
    return f"[{_escaped(heading)}](#{anchor(heading)})"


def anchor(heading: str) -> str:
    """Return the name by which a link reaches a heading, as GitHub forms it."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _escaped(text: str) -> str:
    """Escape dollar signs, since GitHub sets the text between two of them as mathematics."""
    return text.replace("$", r"\$")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
