"""Mends the punctuation of TOML that was typed in a word processor or pasted from a chat.

Only what lies between strings and comments is changed: what they say comes through character for character. Every
line keeps its number. What could be read in two ways is left as it is, for the TOML parser to refuse.
"""

import re

_SPACES = "\u00a0\u2007\u2009\u202f\u3000"
_INVISIBLE = "\u200b\ufeff"
_PLAIN_SPACES = str.maketrans(_SPACES, " " * len(_SPACES), _INVISIBLE)
_GAP = rf"[ \t{_SPACES}{_INVISIBLE}]*+"

_DOUBLE, _SINGLE = '"“”„', "'‘’"
_CLOSING = "”’"

_FENCED = re.compile(r"(?P<above>\s*)```\w*[ \t]*\n(?P<body>.*\n)```\s*", re.DOTALL)
_COMMENT_OR_QUOTE = re.compile(rf"(?P<comment>#[^\n]*)|[{_DOUBLE}]{{3}}|[{_SINGLE}]{{3}}|[{_DOUBLE}{_SINGLE}]")
# Its groups are atomic, because early releases of Python 3.11 match a possessive group, `(?:...)*+`, wrongly.
_VALID_STRING = re.compile(
    r'''(?:"{3}(?>(?:[^"\\]++|\\.|"(?!""))*)"{3,5}|"(?!"")(?>(?:[^"\\\n]++|\\.)*)"'''
    r"""|'{3}(?>(?:[^']++|'(?!''))*)'{3,5}|'(?!'')[^'\n]*+')"""
    rf"(?={_GAP}(?:[,.=\]}}#\n]|\Z))",
    re.DOTALL,
)
_DOUBLE_MARK = re.compile(rf"\\.|[{_DOUBLE}\n]")
_SINGLE_MARK = re.compile(rf"[{_SINGLE}\n]")
_TRIPLE_DOUBLE = re.compile(rf"\\.|(?P<end>[{_DOUBLE}]{{3}})(?![{_DOUBLE}])", re.DOTALL)
_TRIPLE_SINGLE = re.compile(rf"(?P<end>[{_SINGLE}]{{3}})(?![{_SINGLE}])")
_STARTS_QUOTATION = re.compile(rf"(?<=[\s(\[—–{_DOUBLE}{_SINGLE}]).(?![\s,\]}}]|\Z)")
# What follows a string and not an apostrophe: the end of the value, or the next key or item.
_AFTER_STRING = re.compile(
    rf"{_GAP}(?:[=\]}}#\n]|\Z|[,.]?{_GAP}[\w-]++{_GAP}=|,{_GAP}(?:[{_DOUBLE}{_SINGLE}\d{{\[\]#\n]|\Z))| [{_SINGLE}]"
)
_BARE_STRIKE_KEY = re.compile(r"(?<=[{\s,])[A-Za-z_-]*+[1-9]\d?,\d{3}[A-Za-z_-]*+(?=[ \t]*+=)")  # as in C1,050
_BARE_VALUE = re.compile(
    r"(?<==)[ \t]*+(-?(?:\$[\d,.]{0,20}\d|\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+,\d\d?|\.\d+)|True|TRUE|False|FALSE)"
    r"(?=[ \t]*+(?:[,}\n]|\Z))"
)


def repaired(text: str) -> str:
    """The text with no code fence, with TOML's own quotes and spaces, and with quotes around `$2.10` and `True`."""
    if fenced := _FENCED.fullmatch(text):
        text = fenced["above"] + "\n" + fenced["body"]
    pieces, position = [], 0
    while found := _COMMENT_OR_QUOTE.search(text, position):
        pieces.append(_repaired_code(text[position : found.start()]))
        if found["comment"]:
            piece, position = found[0], found.end()
        elif valid := _VALID_STRING.match(text, found.start()):
            piece, position = valid[0], valid.end()
        elif (end := _string_end(text, found[0], found.end())) is not None:
            piece, position = _toml_string(found[0], text[found.end() : end]), end + len(found[0])
        else:  # from here on, nothing tells prose from punctuation
            piece, position = text[found.start() :], len(text)
        pieces.append(piece)
    return "".join(pieces) + _repaired_code(text[position:])


def _repaired_code(code: str) -> str:
    """Repair a stretch that lies between strings and comments: its spaces, and keys and values that need quotes."""
    code = _BARE_STRIKE_KEY.sub(r'"\g<0>"', code.translate(_PLAIN_SPACES))
    return _BARE_VALUE.sub(r' "\1"', code)


def _string_end(text: str, opening: str, start: int) -> int | None:
    """Find the closing quotes of a string that has typeset quotes at either end. None if that is not certain."""
    double = opening[0] in _DOUBLE
    if len(opening) == 3:
        marks = (_TRIPLE_DOUBLE if double else _TRIPLE_SINGLE).finditer(text, start)
        return next((mark.start() for mark in marks if mark["end"]), None)
    quotations = 0  # that have begun inside the string and not yet ended
    for mark in (_DOUBLE_MARK if double else _SINGLE_MARK).finditer(text, start):
        quote, position = mark[0], mark.start()
        if quote in ("\n", opening) and quote.isascii():
            return None
        if quote.startswith("\\") or (not double and _inside_word(text, position)):
            continue
        if quote not in _CLOSING and _STARTS_QUOTATION.match(text, position):
            quotations += 1
        elif quotations:
            quotations -= 1
        elif double or _AFTER_STRING.match(text, mark.end()):
            return position
    return None


def _inside_word(text: str, position: int) -> bool:
    return text[position - 1].isalnum() and text[position + 1 : position + 2].isalpha()


def _toml_string(opening: str, content: str) -> str:
    """A TOML string that says `content`. Between double quotes a backslash escapes, and between single ones not."""
    if opening[0] in _DOUBLE:
        content = re.sub(r'\\([“”„])|\\.|"', _escape, content, flags=re.DOTALL)
    else:
        content = content.replace("\\", "\\\\").replace('"', '\\"')
    quotes = '"' * len(opening)
    return quotes + content + quotes


def _escape(match: re.Match[str]) -> str:
    """A straight quote needs a backslash, and a typeset one must not have one."""
    if match[0] == '"':
        return '\\"'
    return match[1] or match[0]
