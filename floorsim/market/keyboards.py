"""Text as other keyboards, locales and word processors give it, brought to one form."""

import re
import unicodedata

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_MARKS = str.maketrans("“”„«»‘’‚−–—‐‑٫٬،。٪", '"""""\'\'\'-----.,,.%') | _FULL_WIDTH
_THIN_THOUSANDS = re.compile(r"(?<=\d)[\u2007\u2009\u202f](?=\d{3}(?!\d))")


def plain(text: str) -> str:
    """With ASCII digits, quotes, dashes and spaces, and nothing invisible. NFKC would also make 52 of 5²."""
    if text.isascii():
        return text
    return "".join(map(_plain, unicodedata.normalize("NFC", text).translate(_MARKS)))


def folded(text: str) -> str:
    """Plain and in lower case, for comparing. Turkish capitals and small letters pair their i's another way."""
    return plain(text).casefold().replace("i\u0307", "i").replace("ı", "i")


def ungrouped(text: str) -> str:
    """Without thin spaces between thousands, for a line in which a space parts one number from the next."""
    return _THIN_THOUSANDS.sub("", text)


def _plain(character: str) -> str:
    match unicodedata.category(character):
        case "Nd":
            return str(unicodedata.decimal(character))
        case "Zs":
            return " "
        case "Cf":
            return ""
    return character
