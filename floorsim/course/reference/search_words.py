"""Turns text into the words by which it is searched. A query and the rulebook go through the same steps."""

import re

from floorsim.market.typed_text import folded

# Other ways to write a thing, each with the way that the search keeps.
_SPELLINGS = {
    r"per ?cent(age)?": "%",
    r"mms?": "market maker",
    r"fbs?": "floor broker",
    r"b/?ds?": "broker dealer",
    r"specs?": "specialist",
    r"cust": "customer",
    r"all.or.(none|nothing)": "aon",
    r"fill.or.kill": "fok",
    r"immediate.or.cancel": "ioc",
    r"good.(till?|until).cancell?ed": "gtc",
    r"post.no.preference": "pnp",
    r"one.cancels.(the.)?other": "oco",
    r"minimum price variations?": "mpv",
    r"national best bid (and|or) offer": "nbbo",
    r"tick size": "mpv",
    r"atps?(?! (holder|firm))": "permit",
    r"mmrl": "risk limit",
    r"at.risk": "atrisk",
    r"non.?facilitation|regular.way": "regular",
    r"prorata": "pro rata",
    r"preopen(ing)?": "pre open",
    r"printthrough|print.thru": "print through",
    r"vocaliz(e|ed|ing)": "vocalise",
    r"min": "minimum",
    r"max": "maximum",
    r"pennies": "penny",
    r"two": "2",
    r"three": "3",
    r"five": "5",
    r"ten": "10",
    r"sixteen": "16",
    r"twenty": "20",
    r"thirty": "30",
    r"forty": "40",
    r"fifty": "50",
    r"sixty": "60",
    r"ninety": "90",
}
_RESPELLINGS = [(re.compile(rf"\b(?:{pattern})\b"), kept) for pattern, kept in _SPELLINGS.items()]
_WORD = re.compile(r"\d+(?:[.:]\d+)?|\.\d+|[^\W\d_]{2,}|\bg\b")
_STOP_WORDS = """a about am an and any are as at be been between by can could did do does explain for from get gets
    go goes happen happens has have he her him his how if in into is it its many may me mean means much must my need
    of on or rule rules say shall she should so than that the their them then there they this to us was we
    what whats when where which who whom whose why will with would you your"""
_STOP = frozenset(_STOP_WORDS.split())
_ENDING = re.compile(r"(?<=\w{3})(ations?|ating|at(?:es?|ed)|ments?|ings?|ions?|ies|ied|ed|es|ly|(?<!s)s|e|y)$")

# A word in a query also finds these, at less weight.
_SYNONYMS = """
    tick increment mpv; spread complex combo combination; wide width; iceberg hidden reserve; permit seat;
    appeal review panel; cost fee charge; report notice notify; deadline time long late; bust break nullify;
    guarantee entitlement participation 40; requirement obligation duty; minimum smallest least; size contracts;
    maximum largest most widest; leaps long dated; priority first ahead before precedence; pit crowd; mistake error;
    cancel withdraw; stock underlying; client customer; electronic screen; outcry aloud crowd; trade print;
    share allocation split divide; announce disclose tell; register registration license; leftover residual spare;
    enter accept; before pre; away other; halt pause; exam examination test; money funds; penny cent"""


def words(text: str) -> list[str]:
    """The stems of a text's words, without the words that say nothing."""
    return [stem(word) for word in whole_words(text)]


def whole_words(text: str) -> list[str]:
    text = folded(text).replace("'s", "")
    for pattern, kept in _RESPELLINGS:
        text = pattern.sub(kept, text)
    return [word for word in _WORD.findall(text) if word not in _STOP]


def stem(word: str) -> str:
    """A word without its ending, or a number without its idle zeros: "0.40" and ".4" are one."""
    if re.fullmatch(r"\d*\.\d+", word):
        return word.strip("0").rstrip(".") or "0"
    return re.sub(r"([a-z])\1$", r"\1", _ENDING.sub("", word))


def synonyms(stemmed: str) -> set[str]:
    return {other for group in _SYNONYM_GROUPS if stemmed in group for other in group} - {stemmed}


_SYNONYM_GROUPS = [{stem(word) for word in group.split()} for group in _SYNONYMS.split(";")]
