"""Reads GIFT into templates. A question that floorsim would mark otherwise than its author meant is left out."""

import re
from collections.abc import Iterator
from decimal import Decimal
from hashlib import blake2b
from pathlib import Path
from unicodedata import normalize

from msgspec import Struct, structs

from floorsim.course import bank, rulebook, solutions
from floorsim.course.bank import BlankTemplate, OptionTemplate, Template, TrapTemplate
from floorsim.course.formulas import escape_braces
from floorsim.course.playlist import Exercise, Playlist
from floorsim.files import text_files
from floorsim.files.errors import InputError
from floorsim.market.typed_text import plain
from floorsim.records.assignments.files import MOST_TASKS
from floorsim.records.moodle import markup, outgoing
from floorsim.sim.drill_session import NotAllowedError
from floorsim.storage.content import library
from floorsim.storage.content.library import Library
from floorsim.storage.disk.saving import printable
from floorsim.tasks.question.item import AnswerForm

MOST_QUESTIONS, LONGEST_QUESTION = 2_000, 20_000
# While a question is cut up, each escaped character hides as a control character, of which the text has no others.
_ESCAPED, _HIDDEN = "\\~=#{}:n", "\x01\x02\x03\x04\x05\x06\x07\x08"
_REVEAL = str.maketrans(_HIDDEN, "\\~=#{}:\n")
_FORMAT = re.compile(r"\s*\[(html|moodle|plain|markdown)]")
_TITLE = re.compile(r"::.+?::")
_NEXT_QUESTION = re.compile(r"}[^{}\n]*\n([^{}]+)(?={)")  # its text, where no blank line is before it
_NUMBER = r"[-+]?(?:\d{1,12}\.?\d{0,12}|\.\d{1,12})"
_AMOUNT_MARKS = re.compile(r"\$(?=[\d.])|(?<=\d)(?<!\b0),(?=\d{3}(?!\d))")  # as in $1,050
_WEIGHT = re.compile(r"\s*%\s*(?P<sign>[-+−–]?)(?P<digits>\d{1,12}[.,]?\d{0,12}|\.\d{1,12})\s*%")
_TYPESET_ARROW = re.compile("[→\uf0e0]|–>")  # what word processors make of ->
_UNSEEN = re.compile(r"\x1b\[[\d;]*m|[\u200b\ufeff]")  # a terminal's colours, and spaces with no width
_MOST_TAGS_NAMED = 10
_BLANK = "_____"
_PART_CREDIT = "an answer for part credit counts as wrong"


class GiftImport(Struct, frozen=True):
    questions: tuple[Template, ...]
    notes: tuple[str, ...]


class _Answer(Struct, frozen=True):
    percent: Decimal
    text: str
    feedback: str


class _UnfitError(Exception):
    """Why the question is left out."""


def load(path: Path) -> GiftImport:
    """Raises InputError if the file holds no question that can be used."""
    return loads(text_files.read_text(path))


def shelve(imported: GiftImport, shelves: Library, title: str) -> str:
    """Add those that the library lacks, and a playlist of them all. One that has since been edited stays as it is."""
    had = set(shelves.questions.keys())
    new = [each for each in imported.questions if library.key_for(each.id) not in had]
    add = shelves.questions.adder()
    for each in new:
        add(each)
    asked = [library.keyed(each, library.key_for(each.id)) for each in imported.questions[:MOST_TASKS]]
    playlists = shelves.playlists.listing().items.values()
    listed = ({x.question.id for x in each.exercises if x.question} for each in playlists)
    if not new and any(each >= {x.id for x in asked} for each in listed):  # a kill may have come before the playlist
        return "Your library already has every one of these questions."
    shelves.playlists.add(Playlist(title, tuple(Exercise(question=each) for each in asked)))
    first = f"the first {MOST_TASKS}" if len(imported.questions) > MOST_TASKS else "the file's questions"
    return f'Questions added to your library: {len(new):,}. The playlist "{title}" has {first}.'


def loads(text: str) -> GiftImport:
    blocks, found, notes = list(_blocks(normalize("NFC", text))), dict[str, Template](), list[str]()
    if len(blocks) > MOST_QUESTIONS:
        raise InputError("", f"has more than {MOST_QUESTIONS:,} questions")
    for line, body, tags in blocks:
        question = _Question(body, tags)
        try:
            templates = question.templates()
        except _UnfitError as error:
            notes.append(f'Line {line}, "{question.name}", is left out: {error}.')
            continue
        if any(template.id in found for template in templates):
            question.remarks["it repeats an earlier one, and takes its place"] = None
        notes += [f'Line {line}, "{question.name}": {remark}.' for remark in question.remarks]
        found |= {template.id: template for template in templates}
    if not found:
        raise InputError("", " ".join(["has no GIFT question that floorsim can ask.", *notes[:3]]))
    if "$CATEGORY:" in text:
        notes.append("Categories are not kept.")
    if others := sorted({tag for _, _, tags in blocks for tag in tags if tag != _rule_among(tags)}):
        more = " and others" if len(others) > _MOST_TAGS_NAMED else ""
        notes.append(f"Tags other than a question's rule are not kept: {', '.join(others[:_MOST_TAGS_NAMED])}{more}.")
    return GiftImport(tuple(found.values()), tuple(notes))


def _blocks(text: str) -> Iterator[tuple[int, str, list[str]]]:
    """Each question with its first line's number and the tags in its comments.

    A question ends at a blank line, or at a line that begins with another's title.
    """
    start, lines, tags = 0, list[str](), list[str]()
    new_tags: list[str] = []  # since the last line of a question
    text = re.sub("[\v\f\x85]", " ", text)  # a word processor's breaks part words
    text = printable(_UNSEEN.sub("", text))
    for number, line in enumerate([*re.split(r"\r{0,2}\n|\r", text), ""], 1):
        if (bare := line.strip()).startswith("//"):
            new_tags += [tag.strip() for tag in re.findall(r"\[tag:([^][]*)]", bare)]
        elif bare and not bare.startswith("$CATEGORY:") and not re.fullmatch(r"```\w*", bare):
            if lines and _TITLE.match(bare):
                yield start, "\n".join(lines), tags
                start, lines, tags = 0, [], []
            start = start or number
            lines.append(bare)
            tags += new_tags
            new_tags = []
        elif not bare:
            if lines:
                yield start, "\n".join(lines), tags + new_tags
            start, lines, tags, new_tags = 0, [], [], []


def _rule_among(tags: list[str]) -> str:
    return next((tag for tag in tags if tag in rulebook.shipped().entries), "")


class _Question:
    def __init__(self, body: str, tags: list[str]) -> None:
        self.remarks: dict[str, None] = {}
        self._body = re.sub(r"\\([\\~=#{}:n])", lambda match: _HIDDEN[_ESCAPED.index(match[1])], body)
        self._rule = _rule_among(tags)
        self._format, self.name = "moodle", ""
        titled = re.match(r"(?s)::(.*?)::", self._body)
        if titled and "}\n" not in titled[1]:  # a title that was never closed must not swallow a whole question
            self.name, self._body = titled[1], self._body[titled.end() :].strip()
        if stated := _FORMAT.match(self._body):
            self._format, self._body = stated[1], self._body[stated.end() :]
        self.name = _short_name(self.name or self._body.partition("{")[0])

    def templates(self) -> list[Template]:
        if len(self._body) > LONGEST_QUESTION:
            raise _UnfitError(f"it is longer than {LONGEST_QUESTION:,} characters")
        if self._body.startswith("::"):
            raise _UnfitError('its title has no "::" after it')
        if others := _NEXT_QUESTION.findall(self._body):
            names = ", ".join(f'"{_short_name(other)}"' for other in others)
            raise _UnfitError(f"no blank line parts it from what follows, which is left out too: {names}")
        before, *parts = re.split(r"[{}]", self._body)
        if (braces := re.sub(r"[^{}]", "", self._body)) != "{}":
            raise _UnfitError(
                "it needs one pair of braces, with no blank line inside it and one before the next question"
                if braces
                else "it is a description, with no answers"
            )
        answers, _, general = parts[0].partition("####")
        prompt = self._text(_with_blank(before, answers, parts[1]), self._format)
        if not prompt.strip("_"):
            raise _UnfitError("it asks nothing")
        blank = Template("", AnswerForm.CHOICE, self._rule, prompt, self._words(general))
        return [self._finished(each) for each in self._shapes(blank, answers.strip())]

    def _shapes(self, blank: Template, answers: str) -> list[Template]:
        if not answers:
            raise _UnfitError("it is an essay, which needs someone to mark it")
        if answers[0] == "#":
            listed = answers[1:].strip()
            return [self._numeric(blank, self._answers(listed if listed[:1] in ("=", "~") else f"={listed}"))]
        if "~" in answers:
            return [self._choice(blank, self._answers(answers), single="=" in answers)]
        if "->" not in answers and answers[0] == "=" and all(map(_TYPESET_ARROW.search, answers.split("=")[1:])):
            answers = "".join(f"={_TYPESET_ARROW.sub('->', pair, count=1)}" for pair in answers.split("=")[1:])
        if "=" in answers and "->" in answers:
            return self._matching(blank, [pair.partition("->") for pair in answers.removeprefix("=").split("=")])
        if (truth := _truth(answers)) is not None:
            _, wrong, right = [*answers.split("#", 2), "", ""][:3]
            options = (
                OptionTemplate(text, True) if value == truth else OptionTemplate(text, False, self._words(wrong))
                for text, value in (("True", True), ("False", False))
            )
            return [_explained(structs.replace(blank, options=tuple(options)), self._words(right))]
        typed = self._answers(answers if answers[0] == "=" else f"={answers}")
        if not all(re.fullmatch(_NUMBER, _bare_number(answer.text)) for answer in typed):
            raise _UnfitError("it is answered in typed words, and floorsim takes only numbers and choices")
        return [self._numeric(blank, typed)]

    def _answers(self, text: str) -> list[_Answer]:
        if text[0] not in "=~":
            raise _UnfitError("its first answer has no = or ~ before it")
        found = []
        for mark, rest in re.findall(r"([=~])([^=~]*)", text):
            weighted = _WEIGHT.match(rest)
            said, _, feedback = rest[weighted.end() if weighted else 0 :].partition("#")
            percent = Decimal(100 if mark == "=" else 0)
            if weighted:
                percent = Decimal(plain(weighted["sign"]) + weighted["digits"].replace(",", "."))
            found.append(_Answer(percent, said.strip(), self._words(feedback)))
        return found

    def _choice(self, blank: Template, answers: list[_Answer], *, single: bool) -> Template:
        right = [each for each in answers if (each.percent >= 100 if single else each.percent > 0)]
        if not right:
            raise _UnfitError("no answer is marked right")
        if len(right) > 1 and all(each.percent >= 100 for each in right):
            raise _UnfitError("more than one answer earns full marks by itself")
        if single and any(0 < each.percent < 100 for each in answers):
            self.remarks[_PART_CREDIT] = None
        if len(right) > 1:
            self.remarks["there is no part credit, so every right option must be chosen"] = None
        options = tuple(
            OptionTemplate(self._words(x.text), x in right, "" if x in right else x.feedback) for x in answers
        )
        if not all(option.text for option in options):
            raise _UnfitError("an answer is empty; in text, write = and ~ as \\= and \\~")
        if any(re.search(r"(?i)\b(of the above|(both|neither) [a-d] (and|nor) [a-d])\b", x.text) for x in options):
            self.remarks["an option points at the others, and floorsim shuffles them; reword it"] = None
        shaped = structs.replace(blank, kind=AnswerForm.CHOICE if single else AnswerForm.SEVERAL, options=options)
        return _explained(shaped, *(each.feedback for each in right))

    def _numeric(self, blank: Template, answers: list[_Answer]) -> Template:
        answers = [structs.replace(each, text=_bare_number(each.text)) for each in answers]
        right = [each for each in answers if each.percent >= 100]
        if len(values := {_exact(each.text) for each in right}) != 1 or (value := values.pop()) is None:
            raise _UnfitError("floorsim needs one right number, to the cent at most, with no range or tolerance")
        traps: dict[str, TrapTemplate] = {}
        for each in (each for each in answers if each not in right):
            if each.percent > 0:
                self.remarks[_PART_CREDIT] = None
            if (wrong := _exact(each.text)) not in (None, value) and each.feedback:
                if traps.setdefault(str(wrong), TrapTemplate(wrong, each.feedback)).why != each.feedback:
                    self.remarks[f"only the first feedback on {wrong} is kept"] = None
            elif each.feedback:
                self.remarks["feedback on a range of wrong answers is not kept"] = None
        shaped = structs.replace(blank, kind=AnswerForm.NUMBER, answer=value, traps=tuple(traps.values()))
        return _explained(shaped, *dict.fromkeys(each.feedback for each in right))

    def _matching(self, blank: Template, parts: list[tuple[str, str, str]]) -> list[Template]:
        if not all(arrow for _, arrow, _ in parts):
            raise _UnfitError('a pair has no "->"')
        pairs = [(self._words(left), self._text(right, "plain")) for left, _, right in parts]
        places = [outgoing.place(n) for n in range(1, len(pairs) + 1)]
        if sorted(right for _, right in pairs) == sorted(places) and all(left for left, _ in pairs):
            items = tuple(left for left, _ in sorted(pairs, key=lambda pair: places.index(pair[1])))
            return [structs.replace(blank, kind=AnswerForm.ORDER, items=items)]
        if all(left and _exact(right) for left, right in pairs):
            self.remarks["its numbers are typed into a table, not chosen"] = None
            return [
                structs.replace(blank, kind=AnswerForm.TABLE, rows=tuple(BlankTemplate(x, _exact(y)) for x, y in pairs))
            ]
        self.remarks["the matching becomes one choice for each pair"] = None
        choices = dict.fromkeys(right for _, right in pairs)
        if not (asked := [(left, right) for left, right in pairs if left]):
            raise _UnfitError("it has nothing to match")
        return [
            structs.replace(
                blank, prompt=f"{blank.prompt}\n\n{x}", options=tuple(OptionTemplate(z, z == y) for z in choices)
            )
            for x, y in asked
        ]

    def _words(self, raw: str) -> str:
        """An answer or its feedback, which is in the question's format unless it states another."""
        if stated := _FORMAT.match(raw):
            return self._text(raw[stated.end() :], stated[1])
        return self._text(raw, self._format)

    def _text(self, raw: str, text_format: str) -> str:
        """As the plain text of a template."""
        try:
            read = markup.plain_text(raw.replace("\n", " ").translate(_REVEAL), text_format)
        except markup.CannotShowError as error:
            raise _UnfitError(f"floorsim cannot show {printable(str(error))}") from error
        self.remarks |= dict.fromkeys(map(printable, read.losses))
        return escape_braces("\n".join(" ".join(line.split()) for line in printable(read.text).strip().split("\n")))

    def _finished(self, template: Template) -> Template:
        """Its id holds a digest, by which a second import knows it."""
        key = (
            *(option.text for option in template.options if option.right),
            *template.items,
            *(f"{row.label} {row.answer}" for row in template.rows),
            *([] if template.answer is None else [template.answer]),
        )
        words = "-".join(re.findall(r"[a-z0-9]+", self.name.casefold()))[:30].strip("-") or "question"
        digest = blake2b(repr((template.prompt, sorted(x.text for x in template.options), key)).encode(), digest_size=4)
        explanation = template.explanation or f"The answer: {'; '.join(key).rstrip('.')}."
        template = structs.replace(template, id=f"{words}-{digest.hexdigest()}", explanation=explanation)
        try:
            if not solutions.solved(bank.checked(template).pose(0)).grade().passed:
                raise _UnfitError("its own answer is marked wrong")
        except InputError as error:
            raise _UnfitError(error.cause.rstrip(".")) from error
        except NotAllowedError as error:
            raise _UnfitError(str(error).rstrip(".")) from error
        return template


def _short_name(text: str) -> str:
    return " ".join(text.translate(_REVEAL).split())[:50]


def _with_blank(before: str, answers: str, after: str) -> str:
    """The question's text. Answers that stand inside a sentence leave a blank, even just before its full stop."""
    if not after.strip():
        return before
    if after.strip() == "." and before.rstrip().endswith(("?", ".", "!")):
        return before
    if after.strip() == "." and _truth(answers) is not None:
        return before.rstrip() + "."
    return before + _BLANK + after


def _truth(answers: str) -> bool | None:
    """The answer to a true-or-false question, or None for any other kind."""
    return {"T": True, "TRUE": True, "F": False, "FALSE": False}.get(answers.partition("#")[0].strip().upper())


def _explained(template: Template, *feedback: str) -> Template:
    """Feedback on a right answer joins the explanation."""
    return structs.replace(template, explanation=" ".join(filter(None, (*feedback, template.explanation))))


def _bare_number(text: str) -> str:
    """An answer such as "$1,050" or "2,10" in the form that GIFT wants."""
    return re.sub(r"(?<=\d),(?=\d\d?(?!\d))", ".", _AMOUNT_MARKS.sub("", plain(text)))


def _exact(text: str) -> str | None:
    """The one number of whole cents that an answer accepts, if there is just one."""
    said = text.replace(" ", "")
    if match := re.fullmatch(rf"({_NUMBER})\.\.({_NUMBER})", said):
        low, high = Decimal(match[1]), Decimal(match[2])
    elif match := re.fullmatch(rf"({_NUMBER})(?::({_NUMBER}))?", said):
        low, high = (Decimal(match[1]) + sign * abs(Decimal(match[2] or 0)) for sign in (-1, 1))
    else:
        return None
    middle = (low + high) / 2
    if middle * 100 % 1 or abs(high - low) >= Decimal("0.02"):
        return None
    return f"{middle:.2f}" if middle % 1 else str(int(middle))
