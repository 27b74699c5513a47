"""Which generators, crowd and rules an attempt began under. Only the same ones can pose and play it again."""

from typing import Annotated

from msgspec import Meta, Struct

from floorsim.engine import rules
from floorsim.generators import drill_codes

Edition = Annotated[int, Meta(ge=drill_codes.FIRST_EDITION, le=drill_codes.LAST_EDITION)]


class Origin(Struct, frozen=True):
    edition: Edition  # of the generators and the crowd
    rules: Annotated[int, Meta(ge=0, le=10**6)]  # 0 where it was not recorded


FIRST = Origin(drill_codes.FIRST_EDITION, 0)  # of all work that does not state one


def current() -> Origin:
    return Origin(drill_codes.EDITION, rules.VERSION)
