"""A person's details as a roster, a result file or a form gives them."""

import re
import unicodedata

from msgspec import Struct

from floorsim.files.errors import InputError
from floorsim.storage.disk import saving
from floorsim.storage.trainees import LONGEST_NAME, Trainee

LONGEST_FIRM = 200
BLANK = re.compile(r"[-–—?]*|#?n/?a|null|none|nan|tbd|tba|pending|unknown|\\n", re.IGNORECASE)
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]|\x1b\\[[0-9;]*m")


class Person(Struct, frozen=True):
    name: str
    crd: str = ""
    firm: str = ""
    cohort: str = ""  # the group with which the person trains


def details_of(trainee: Trainee) -> Person:
    return Person(trainee.name, trainee.crd, trainee.firm, trainee.cohort)


def describe(who: Person | Trainee) -> str:
    """A person's name, followed by the CRD number and the firm if they are known."""
    facts = [f"CRD {who.crd}"] if who.crd else []
    if who.firm:
        facts.append(who.firm)
    return f"{who.name} ({', '.join(facts)})" if facts else who.name


def describe_with_ids(one: tuple[int, Person | Trainee], other: tuple[int, Person | Trainee]) -> tuple[str, str]:
    """Describe two trainees, each given with an id, which is shown if nothing else differs."""
    first, second = describe(one[1]), describe(other[1])
    if first.casefold() == second.casefold():
        return f"{first} [no. {one[0]}]", f"{second} [no. {other[0]}]"
    return first, second


def describe_both(one: Trainee, other: Trainee) -> tuple[str, str]:
    return describe_with_ids((one.id, one), (other.id, other))


def checked(person: Person) -> Person:
    """A person's typed details, tidied. Raises InputError if they are not valid."""
    name, firm = tidy(person.name), tidy(person.firm)
    if not name:
        raise InputError("", "A name is needed.")
    if len(name) > LONGEST_NAME or len(firm) > LONGEST_FIRM:
        raise InputError("", f"A name has from 1 to {LONGEST_NAME} characters, and a firm at most {LONGEST_FIRM}.")
    return Person(name, crd_number(person.crd), firm, tidy(person.cohort)[:LONGEST_FIRM])


def tidy(text: str) -> str:
    """The text on one line, without invisible characters or a spreadsheet's ways of marking text."""
    text = " ".join(saving.printable(_INVISIBLE.sub("", text).replace("’", "'")).split())
    text = re.sub(r"""^="(.*)"$|^'(?=[\d=+\-@])""", lambda match: match[1] or "", text)
    return unicodedata.normalize("NFC", text)


def crd_number(text: str) -> str:
    """The digits of a CRD number, with any leading zeros. Raises InputError if the text is something else."""
    number = re.sub(r"(?i)^(crd)?\s*(no\.?|#|:)?\s*", "", unicodedata.normalize("NFKC", tidy(text)))
    if BLANK.fullmatch(number):
        return ""
    if match := re.fullmatch(r"([0-9]{1,12}|[0-9]{1,3}(?:[,. '’][0-9]{3}){1,3})(?:[.,]00?)?", number):
        return re.sub(r"\D", "", match[1])
    raise InputError("", f'"{tidy(text)[:30]}" is not a CRD number, which is all digits')
