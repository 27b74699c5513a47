"""Rulings, notes and scores as rich text. Every piece of text is escaped on its way in."""

from collections.abc import Iterable
from html import escape

from PySide6.QtWidgets import QTextBrowser

from floorsim.engine.events import Ruling
from floorsim.training import speech, talk
from floorsim_ui import theme


class Page(QTextBrowser):
    """Text to read, which keeps its scroll position until it changes."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setOpenLinks(False)
        self.setMinimumHeight(60)
        self._html = ""

    def write(self, parts: Iterable[str]) -> None:
        html = "".join(parts)
        if html != self._html:
            self._html = html
            self.setHtml(html)


def paragraph(
    text: str, colour: str = "", *, bold: bool = False, pixels: int = theme.TEXT_PIXELS, after: int = 7
) -> str:
    style = f"margin:0 0 {after}px 0; color:{colour or theme.tokens().text}; font-size:{pixels}px"
    weight = "; font-weight:600" if bold else ""
    return "".join(f'<p style="{style}{weight}">{escape(part)}</p>' for part in text.split("\n\n") if part)


def rule_off() -> str:
    cell = f'<td bgcolor="{theme.tokens().line}" style="font-size:1px"></td>'
    return f'<table width="100%" cellspacing="0" style="margin:8px 0"><tr>{cell}</tr></table>'


def sums(found: Ruling) -> str:
    """A ruling's finding and its arithmetic."""
    items = "".join(f"<li>{escape(line)}</li>" for line in speech.arithmetic(found))
    listed = f'<ul style="margin:0 0 5px 14px; -qt-list-indent:0; font-size:12px">{items}</ul>' if items else ""
    return paragraph(found.finding, after=4) + paragraph(found.misconception, theme.tokens().gold, after=4) + listed


def ruling(found: Ruling, *, lawful: bool | None = False) -> str:
    """With `lawful` None, a rule that the market applied by itself."""
    t, rule = theme.tokens(), found.rule
    verdict, colour = {True: ("Lawful: ", t.buy), False: ("Breach: ", t.bad), None: ("", t.accent)}[lawful]
    return "".join(
        [
            paragraph(verdict + rule.title, colour, bold=True, after=4),
            sums(found),
            paragraph(rule.statement, t.muted, pixels=12, after=3),
            paragraph(
                f"{rule.section}. Standing: {rule.standing} ({rule.standing.meaning}).", t.muted, pixels=11, after=10
            ),
        ]
    )


def phrases() -> str:
    t = theme.tokens()
    keys = "F2 to F10 open the actions. Enter sends and Esc abandons. Space recentres the ladder. Ctrl+Z takes back."
    return paragraph(keys, t.muted, pixels=12) + "".join(
        paragraph(phrase, t.accent, bold=True, after=0) + paragraph(meaning, pixels=12, after=5)
        for phrase, meaning in talk.PHRASES
    )
