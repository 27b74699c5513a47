"""Normalizes text from other keyboards, locales and word processors."""

import re
import unicodedata

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_MARKS = str.maketrans("“”„«»‘’‚−–—‐‑٫٬،。٪", '"""""\'\'\'-----.,,.%') | _FULL_WIDTH
_THIN_THOUSANDS = re.compile(r"(?<=\d)[\u2007\u2009\u202f](?=\d{3}(?!\d))")


def plain(text: str) -> str:
    """The text with ASCII digits, quotes, dashes and spaces, and nothing invisible. NFKC would turn 5² into 52."""
    if text.isascii():
        return text
    return "".join(map(_plain_character, unicodedata.normalize("NFC", text).translate(_MARKS)))


def folded(text: str) -> str:
    """The text made plain and lower case, for comparing. The Turkish dotted and dotless i both become "i"."""
    return plain(text).casefold().replace("i\u0307", "i").replace("ı", "i")


def ungrouped(text: str) -> str:
    """The text without thin spaces between thousands, for a line in which spaces separate numbers."""
    return _THIN_THOUSANDS.sub("", text)


def _plain_character(character: str) -> str:
    match unicodedata.category(character):
        case "Nd":
            return str(unicodedata.decimal(character))
        case "Zs":
            return " "
        case "Cf":
            return ""
    return character
