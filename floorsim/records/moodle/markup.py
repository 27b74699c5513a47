"""Turns a piece of Moodle text into plain text, and says what that loses.

Moodle has four formats. In `plain`, nothing is markup. In `html`, and in `moodle`, which is GIFT's default, tags and
entities are. A `<` or an `&` that begins neither is an ordinary sign, as in "2.10<x and x>2.05" and "S&P".
"""

import re
from html import unescape
from html.entities import html5
from itertools import zip_longest

from msgspec import Struct

_TAG = re.compile(r"""<(?P<closes>/?)(?P<name>[a-z][\w:-]*+)(?P<rest>[\s/](?:"[^"<]*"|'[^'<]*'|[^<>])*+)?>""", re.I)
_ATTRIBUTE = re.compile(r"""(?<![\w:-])([\w:-]++)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))""")
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|(?P<name>\w{1,32}));")
_COMMENT = re.compile(r"<!--(?:(?!<!--).)*?-->", re.DOTALL)
_MARKDOWN_PICTURE = re.compile(r"!\[(?P<alt>[^][]*)]\((?P<src>[^()\s]*)")
_LONGEST_NAME = 120

_CANNOT_SHOW = {
    **dict.fromkeys(("img", "svg"), "picture"),
    **dict.fromkeys(("audio", "video"), "recording"),
    **dict.fromkeys(("object", "embed", "iframe"), "embedded page"),
    "table": "table",
    "math": "formula",
}
_ON_A_NEW_LINE = {"p", "div", "li", "ul", "ol", "dt", "dd", "hr", "pre", "blockquote", *(f"h{n}" for n in range(1, 7))}
_NEED_NO_CLOSING = {"br", "hr", "p", "li", "img", "embed", "wbr"}
_COMMON = {"a", "em", "font", "source", "span", "strong", *_ON_A_NEW_LINE, *_CANNOT_SHOW}  # tags even if unclosed
_EMPHASIS = {"b", "i", "u"}
_NOT_SHOWN = {"style", "script"}


class PlainText(Struct, frozen=True):
    text: str
    losses: tuple[str, ...] = ()


class CannotShowError(Exception):
    """The text holds something that a question cannot do without, such as a picture. The message names it."""


def plain_text(text: str, text_format: str) -> PlainText:
    """Converts text in one of Moodle's formats. Raises CannotShowError."""
    if text_format == "plain":
        return PlainText(text)
    if text_format == "markdown":
        if picture := _MARKDOWN_PICTURE.search(text):
            raise CannotShowError(_describe_media("picture", picture.groupdict()))
        _refuse_unshowable(_tags(text, text_format))
        return PlainText(text, ("its Markdown is shown as typed",))
    text = _COMMENT.sub("", text)
    tags = _tags(text, text_format)
    _refuse_unshowable(tags)
    return PlainText(_without_tags(text, tags), tuple(filter(None, map(_loss, tags))))


def _tags(text: str, text_format: str) -> list[re.Match[str]]:
    """Returns the matches between `<` and `>` that are HTML tags, and not a pair of comparisons."""
    candidates = list(_TAG.finditer(text))
    closed = {_tag_name(each) for each in candidates if each["closes"]}

    def is_tag(candidate: re.Match[str]) -> bool:
        name = _tag_name(candidate)
        rest = (candidate["rest"] or "").strip()
        if name in closed and (text_format == "html" or name in _CANNOT_SHOW):
            return True
        if rest in ("", "/"):
            return name in closed or name in _NEED_NO_CLOSING or (text_format == "html" and name in _COMMON | _EMPHASIS)
        has_attributes = bool(_ATTRIBUTE.match(rest)) or "src" in _attributes(candidate)
        return has_attributes and (name in closed or name in _NEED_NO_CLOSING or name in _COMMON)

    return list(filter(is_tag, candidates))


def _without_tags(text: str, tags: list[re.Match[str]]) -> str:
    shown = ""
    position = 0
    hidden = False
    lists: list[int | None] = []  # for each open list, how many items it has had, or None if they have no numbers
    for tag in tags:
        if not hidden:
            shown += _ENTITY.sub(_decode_entity, text[position : tag.start()])
        position = tag.end()
        name, opens = _tag_name(tag), not tag["closes"]
        hidden = name in _NOT_SHOWN and opens
        if name == "br" or (name in _ON_A_NEW_LINE and not shown.rstrip(" ").endswith("\n")):
            shown += "\n"
        if name == "sup" and opens:
            shown += "^"
        elif name in ("ol", "ul") and opens:
            lists.append(0 if name == "ol" else None)
        elif name in ("ol", "ul") and lists:
            lists.pop()
        elif name == "li" and opens and lists and lists[-1] is not None:
            lists[-1] += 1
            shown += f"{lists[-1]}. "
    return shown + _ENTITY.sub(_decode_entity, text[position:])


def _decode_entity(entity: re.Match[str]) -> str:
    if entity["name"]:
        return html5.get(f"{entity['name']};", entity[0])
    return unescape(entity[0])


def _refuse_unshowable(tags: list[re.Match[str]]) -> None:
    """Raises CannotShowError, naming every picture, recording and table among the tags, if there is any."""
    found = []
    for tag, following in zip_longest(tags, tags[1:]):
        if _tag_name(tag) in _CANNOT_SHOW and not tag["closes"]:
            attributes = _attributes(tag)
            if following and _tag_name(following) == "source":  # a recording's file may be in the next tag
                attributes = _attributes(following) | attributes
            found.append(_describe_media(_CANNOT_SHOW[_tag_name(tag)], attributes))
    if found:
        raise CannotShowError(" and ".join(dict.fromkeys(found)))


def _describe_media(kind: str, attributes: dict[str, str]) -> str:
    """Describes a picture or the like by its file's name, or by its alternative text if it has no file."""
    address = attributes.get("src") or attributes.get("data") or ""
    name = attributes.get("alt", "") if address.startswith("data:") or not address else _file_address(address)
    if name:
        return f'the {kind} "{name[:_LONGEST_NAME]}"'
    return f"an {kind}" if kind[0] in "aeiou" else f"a {kind}"


def _loss(tag: re.Match[str]) -> str:
    """Says what is lost by dropping a tag, or returns "" if nothing is."""
    if tag["closes"] or _tag_name(tag) in ("p", "br"):
        return ""
    if _tag_name(tag) == "a" and (address := _attributes(tag).get("href")):
        return f'its link to "{_file_address(address)[:_LONGEST_NAME]}" is not kept'
    return "its formatting is not kept"


def _file_address(address: str) -> str:
    return _ENTITY.sub(_decode_entity, address).removeprefix("@@PLUGINFILE@@/")  # Moodle's mark on a file of its own


def _tag_name(tag: re.Match[str]) -> str:
    return tag["name"].lower()


def _attributes(tag: re.Match[str]) -> dict[str, str]:
    return {name.lower(): "".join(value) for name, *value in _ATTRIBUTE.findall(tag["rest"] or "")}
