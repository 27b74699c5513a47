"""Tells the words of a heading, a total or a remark from a person's name.

Page, Total, Note, Group and Test are also people's names, so no such word decides anything alone.
"""

import re


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


_PEOPLE = (
    "trainees|students|candidates|participants|attendees|learners|brokers|people|members|hires|joiners|employees"
    "|clerks|specialists|makers|traders|interns|associates|analysts|reps|representatives|additions|arrivals"
)
_PLURAL_OF_PEOPLE = _pattern(_PEOPLE)
_GROUP_NOUN = _pattern(
    "group|cohort|class|section|intake|batch|team|session|wave|stream|track|shift|desk|floor|room|office|branch|table"
    f"|course|program|programme|semester|term|quarter|level|module|period|department|{_PEOPLE}"
)
_TIME_OF_GROUP = _pattern(
    "morning|afternoon|evening|weekend|weekday|daytime|(mon|tues|wednes|thurs|fri|satur|sun)days?"
    "|beginners?|intermediate|advanced|refresher|online|remote|virtual|onsite|unassigned|others"
)
_DATE_WORD = _pattern(
    "spring|summer|autumn|fall|winter|week|day|year|jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?"
    "|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?"
)
_QUALIFIER = _pattern(
    r"[a-z]?\d+[a-z]{0,2}|[ivx]{2,4}|one|two|three|four|five|first|second|third|fourth|fifth|of|the|and|in|person|am|pm"
    "|new|late|early|market|night|next|current|returning|junior|senior|other|additional|all|training|broker|options|trading"
    "|red|blue|green|yellow|north|south|east|west|alpha|beta|bravo|main|enrolled|registered|confirmed|continued"
)
_CITY = _pattern("new york|nyc?|chicago|boston|philadelphia|san francisco|los angeles|miami|jersey city|london|toronto")
_FIRM_ENDING = _pattern(
    r".+ (llc|l\.?l?\.?p|inc|ltd|plc|corp(oration)?|& co|securities|partners|markets|trading|capital)\.?"
)
_GROUP_LABEL = _pattern(r"(cohort|group|class|section|intake|batch|team|session)\s*(:\s*(?P<value>.*))?")
_DECORATED = re.compile(r"[-=*~_–—]{2}.*[-=*~_–—]{2}|\[.*]|[^:]*:")
_DECORATION = "-=*~_–—[]: "
_COUNT_IN_BRACKETS = _pattern(rf"\s?\(\d+( ({_PEOPLE}))?\)$")
_BRACKETED_ENDING = re.compile(r" \([^()]*\)$")  # as in "Ann Lee (joins the evening group)"
_SECTION_NUMBER = re.compile(r"^\d{1,2}\. ")
_NUMBERED_GROUP = _pattern(r"(cohort|group|class|section|intake|batch|team|session) (\d+|[a-z]) ?[:(–—-].*")
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}")
_ALL_TRAINEES = _pattern(
    "trainees|students|candidates|participants|attendees|learners|people"
    "|(attendee|registrant|participant) details|roster|class list"
    "|(late|new) (additions?|registrations?|entries|enrol?lments?|sign-?ups?)|additions|added( late| later)?|walk-?ins"
)
_NOT_TRAINEES = (
    "(instructors?|teachers?|trainers?|tutors?|facilitators?|proctors?|supervisors?|observers?|organi[sz]ers|hosts"
    "|presenters|panelists|speakers|managers|staff|faculty|(teaching )?assistants|contacts|firms|sponsors|rooms"
    "|(host|panelist) details|wait(ing)?[ -]?list(ed)?|withdrawn|withdrawals|dropped|cancell?ed|cancellations"
    "|not (attending|enrolled))"
)
_NOT_TRAINEES_HEADING = _pattern(rf"((course|teaching|training|firm|member|our) )?{_NOT_TRAINEES}( ({_PEOPLE}))?")
_NOT_TRAINEES_TITLE = _pattern(rf"([^:]* )?{_NOT_TRAINEES}( ({_PEOPLE}|list))?( \(.*\))?")
_SUMMARY_HEADING = _pattern(
    rf"(\w+ )?(summary|statistics)|totals|notes|legend|(summary|totals?|(head)?counts?|{_PEOPLE}) (by|per) \w+"
)
_REMARK = _pattern(
    r"#|//|\*+ ?(?-i:[a-z])|(tb[adc]|n/a|vacant)$|\(.*\)$|©|page \d|\(?\d+ (rows?|records?|trainees?)\b"
    r"|(report )?(generated|exported|printed|downloaded)\b"
    r"|end of |(prepared|approved|checked|signed|updated|created) (by|on|at)\b|last updated|as of |confidential\b"
    r"|(grand|sub) ?-?totals?\b|totals?:? ?\(?\d|(number|no\.) of "
    rf"|total (for|of|number|count|enrolled|attended|rows|records|{_PEOPLE})\b"
    r"|(points possible|possible points|max(imum)? (points|score|marks?|grade)|out of|due date|manual posting)$"
    r"|(overall|class|group|course|section) (average|mean|median|total)s?$|standard deviation$"
    r"|(high|low)(est)? (score|mark|grade)$|pass rate$|(start|end) time$"
)
_LABEL = _pattern(
    rf"totals?|sum|(head)?count|average|mean|median|minimum|maximum|points|date|time|room|location|course|instructor|source"
    rf"|signature|notes|comments|{_PEOPLE}"
)
_TOTAL_WORD = _pattern(r"\b(totals?|count)\b")
_COUNT = _pattern(rf"[\d.,% ]*({_PEOPLE}|firms?|rows|records|total)?")
_SENTENCE_WORD = re.compile(
    r"\b(is|are|was|were|be|has|have|will|must|not|for|with|from|this|only|please|by|the|and)\b"
)
_MEETING_MARK = "guest|external|unverified|host|co-?host|organi[sz]er|presenter|me"
_MEETING_SUFFIX = _pattern(rf"( ?[(\[]({_MEETING_MARK})(, ?({_MEETING_MARK}))*[)\]])+$")
_TEST_ACCOUNT = _pattern(
    r"test,? student|student,? test|(demo|zzdemo|sample) student|student,? (zz)?demo|.*_previewuser\b.*"
)
_BOT_OR_PHONE = _pattern(r".*(note ?taker|\b(otter|read|fireflies)\.ai\b|otterpilot).*|call-in user[ _]?\d*")
_STAFF_ROLE = _pattern(
    r"(non-editing |editing|lead |co-)?(teacher|instructor|trainer|tutor)|ta|teaching assistant|grader|observer"
    r"|designer|course (builder|creator)|facilitator|proctor"
)
_TO_BE_CONFIRMED = (
    r"tb[adc]|t\.b\.[adc]\.?|to (follow|come|be (confirmed|named|advised|announced|determined|decided|hired))"
)
_MENTIONS_PLACEHOLDER = _pattern(rf"\b({_TO_BE_CONFIRMED}|placeholder|vacan(t|cy)|unnamed|new (hire|starter|joiner))\b")
_PLACEHOLDER = _pattern(
    rf"((names?|(new|another|second) (hire|starter|joiner|trainee|employee|clerk|broker)|{_TO_BE_CONFIRMED}|placeholder"
    r"|(open|spare|empty|extra) (seat|place|slot|spot|position)|(seat|place|slot|spot) (held|reserved)|vacan(t|cy)"
    r"|(reserved|held) (seat|place|slot|spot)|reserved|unknown|unnamed|anonymous|pending|no name"
    r"|info requested|x{3,5}|\d+)\b\W*)+"
)
_FORM_TEXT = _pattern(
    r'(e\.g\.|eg|example|sample)[:,]? |\W?(enter|type|insert) (\w+ ){0,2}name|open-ended response$|{"'
)
_BULLET = re.compile(r"^([-•*]|\d{1,3}[.)]) ")
_LEFT_CLASS_STATUS = _pattern(
    r"withdrawn|withdrew|dropped( out)?|cancell?ed|not (attending|enrolled)|wait[ -]?list(ed)?"
)
_NAME_TO_COME = _pattern(rf"\bnames? ({_TO_BE_CONFIRMED}|pending|unknown)\b")
_NAME_LIKE_POINTS_ROW = re.compile(r"Max (Score|Marks?|Grade|Points)")
_NAME_WORD = re.compile(r"[^\W\d_]+(['.-][^\W\d_]+)*\.?,?")
_JOB_WORD = _pattern(r"\b(clerk|broker|trader|trainee|manager|analyst|associate|assistant|supervisor|director)\b")
_LONGEST_PHRASE = 200


def has_letters(text: str) -> bool:
    return any(character.isalpha() for character in text)


def has_digits(text: str) -> bool:
    return any(character.isdigit() for character in text)


def is_group(text: str) -> bool:
    """Whether the text can only be a group's heading: "Morning group", "Cohort B", "Spring 2027"."""
    if (label := _GROUP_LABEL.fullmatch(text)) and label["value"]:
        return True
    if _NUMBERED_GROUP.fullmatch(text):
        return True
    words = _words(text)
    if len(words) == 1:
        return bool(_TIME_OF_GROUP.fullmatch(words[0]) or _PLURAL_OF_PEOPLE.fullmatch(words[0]))
    if words and len(words[0]) == 1 and words[0].isalpha():  # an initial
        return False
    has_number = has_digits(text)
    names_a_group = any(
        _GROUP_NOUN.fullmatch(word) or _TIME_OF_GROUP.fullmatch(word) or (has_number and _DATE_WORD.fullmatch(word))
        for word in words
    )
    known = (_GROUP_NOUN, _TIME_OF_GROUP, _DATE_WORD, _QUALIFIER)
    return names_a_group and all(len(word) == 1 or any(each.fullmatch(word) for each in known) for word in words)


def is_group_if_alone(text: str) -> bool:
    """Whether the text is a heading when nothing else is in its row: "Chicago group", "-- Acme --", "Acme LLC"."""
    if _DECORATED.fullmatch(text) or _FIRM_ENDING.fullmatch(text):
        return True
    text = _BRACKETED_ENDING.sub("", text)
    nouns = [word for word in _words(text) if _GROUP_NOUN.fullmatch(word)]
    if not nouns or is_sentence(text):
        return False
    has_common_noun = not text.islower() and any(noun.islower() for noun in nouns)
    return has_digits(text) or has_common_noun or any(_PLURAL_OF_PEOPLE.fullmatch(noun) for noun in nouns)


def may_be_group(text: str) -> bool:
    """Whether the text could be either a heading or a name: "Chicago", "Acme Group", "Ann Group", "April"."""
    words = _words(text)
    if len(words) == 1 and (len(words[0]) == 1 or _DATE_WORD.fullmatch(words[0]) or _QUALIFIER.fullmatch(words[0])):
        return True
    has_noun = any(_GROUP_NOUN.fullmatch(word) for word in words)
    if len(words) > 1 and text[0].isupper() and text[1:].islower():  # capitals as in a sentence, and not as in a name
        return True
    return bool(_CITY.fullmatch(text)) or (has_noun and len(words) > 1 and "," not in text)


def could_name_cohort(title: str) -> bool:
    return is_group(title) or is_group_if_alone(title) or may_be_group(title)


def is_group_label(text: str) -> bool:
    """Whether the text is a label such as "Cohort:", with the cohort's name to follow in the next cell."""
    label = _GROUP_LABEL.fullmatch(text)
    return label is not None and not label["value"]


def cohort_in(heading: str) -> str:
    """Returns the cohort that a heading names, or "" for a general heading such as "Trainees"."""
    label = _GROUP_LABEL.fullmatch(heading)
    name = _undecorated(label["value"] if label and label["value"] else heading)
    return "" if _ALL_TRAINEES.fullmatch(name) else name


def heads_trainees(text: str) -> bool:
    return bool(_ALL_TRAINEES.fullmatch(_undecorated(text)))


def heads_non_trainees(text: str) -> bool:
    """Whether the text heads rows that are not trainees: "Instructors", "Waiting list"."""
    return bool(_NOT_TRAINEES_HEADING.fullmatch(_undecorated(text)))


def is_non_trainee_title(title: str) -> bool:
    """Whether a title announces non-trainees. It matches loosely, since a title cannot be a person's name."""
    return bool(_NOT_TRAINEES_TITLE.fullmatch(_undecorated(title)))


def heads_summary(text: str) -> bool:
    return bool(_SUMMARY_HEADING.fullmatch(_undecorated(text)))


def is_remark(text: str) -> bool:
    """Whether the text is a footer, a comment or the label of a row of figures: "Page 2", "Points Possible"."""
    return bool(_REMARK.match(text))


def is_label(text: str) -> bool:
    """Whether the text is one word that labels a value, and is seldom a name: "Total", "Average", "Date"."""
    return bool(_LABEL.fullmatch(text))


def mentions_total(text: str) -> bool:
    return bool(_TOTAL_WORD.search(text))


def is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text))


def is_count(text: str) -> bool:
    return bool(text and _COUNT.fullmatch(text))


def is_sentence(text: str) -> bool:
    text = _BRACKETED_ENDING.sub("", text)
    return ":" in text or (len(text.split()) > 3 and bool(_SENTENCE_WORD.search(text)))


def is_plainly_a_name(text: str) -> bool:
    return 2 <= len(text.split()) <= 4 and not may_be_group(text) and not has_digits(text)


def is_full_name(text: str) -> bool:
    """Whether the text could be a whole name by itself, and is not a firm, a job or an address."""
    text = _BRACKETED_ENDING.sub("", text)
    is_other = is_group(text) or _FIRM_ENDING.fullmatch(text) or _JOB_WORD.search(text)
    words = text.split()
    return 2 <= len(words) <= 5 and all(map(_NAME_WORD.fullmatch, words)) and not is_other


def is_name_or_points_label(text: str) -> bool:
    """Whether the text, like "Max Marks", is a label if figures follow it and otherwise a person's name."""
    return bool(_NAME_LIKE_POINTS_ROW.fullmatch(text))


def is_placeholder(name: str) -> bool:
    """Whether the name keeps a place for someone unknown: "New hire", "Open seat 2", "Clerk (name to follow)"."""
    name = name[:_LONGEST_PHRASE]
    return bool(
        _PLACEHOLDER.fullmatch(_BRACKETED_ENDING.sub("", name)) or _NAME_TO_COME.search(name) or is_form_text(name)
    )


def is_form_text(text: str) -> bool:
    """Whether the text is a template's example or prompt, or a survey's second row of headings."""
    return bool(_FORM_TEXT.match(text))


def is_out_of_class(status: str) -> bool:
    """Whether a status, such as "Withdrawn" or "Waitlisted", puts a person outside the class."""
    return bool(_LEFT_CLASS_STATUS.fullmatch(status))


def without_bullet(text: str) -> str:
    """Removes the bullet or number that begins an item of a list."""
    return _BULLET.sub("", text)


def mentions_placeholder(text: str) -> bool:
    return bool(_MENTIONS_PLACEHOLDER.search(text))


def without_meeting_suffix(name: str) -> str:
    """Removes what a meeting adds to a name, such as "(Guest)"."""
    return _MEETING_SUFFIX.sub("", name) if len(name) <= _LONGEST_PHRASE else name


def is_host(name: str, role: str) -> bool:
    suffix = name.removeprefix(without_meeting_suffix(name))
    return bool(re.search("host|organi[sz]er|moderator", f"{suffix} {role}", re.IGNORECASE))


def is_test_account(name: str) -> bool:
    """Whether the name is that of Canvas's test student or Blackboard's preview user."""
    return bool(_TEST_ACCOUNT.fullmatch(name[:_LONGEST_PHRASE]))


def is_bot_or_phone(name: str) -> bool:
    """Whether the name is that of a note-taking program or a telephone line in a meeting."""
    return bool(_BOT_OR_PHONE.fullmatch(name[:_LONGEST_PHRASE]))


def is_staff_role(roles: str) -> bool:
    return all(_STAFF_ROLE.fullmatch(role.strip().removesuffix("Enrollment")) for role in re.split("[,;]", roles))


def bracketed_role(name: str) -> str:
    """Returns what is in brackets after a name, as in "Tia Orr (Instructor)"."""
    ending = _BRACKETED_ENDING.search(name)
    return ending[0].strip(" ()") if ending else ""


def is_numbered(text: str) -> bool:
    return bool(_SECTION_NUMBER.match(text))


def _undecorated(text: str) -> str:
    return _SECTION_NUMBER.sub("", _COUNT_IN_BRACKETS.sub("", text[:_LONGEST_PHRASE].strip(_DECORATION)))


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", _undecorated(text))
