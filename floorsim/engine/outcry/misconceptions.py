"""Names the mistaken idea that would give a trainee's wrong number, where there is one."""

from msgspec import structs

from floorsim.engine.arithmetic.division import forty_percent
from floorsim.engine.arithmetic.shares import FACILITATION_MINIMUM, Allocation, Claim, allocate
from floorsim.engine.commands import CrossKind, Manner
from floorsim.engine.rules import Reading


def in_cross(allocation: Allocation, kind: CrossKind, size: int, balance: int) -> str:
    """The likely reason for crossing `size` contracts, which is too many, or "" if no mistake explains it."""
    interest = allocation.interest
    took_forty = _is_forty(size, allocation.balance)
    if not kind.has_forty:
        return f"{size} is 40%, but the {kind} cross has no such guarantee." if took_forty else ""
    if not interest.guarantees_firm:
        why = "has its conditions" if interest.solicited else f"starts at {FACILITATION_MINIMUM} contracts"
        return f"{size} is 40%, but the guarantee {why}." if took_forty else ""
    if interest.firm_had and _is_forty(size, balance):
        return f"{size} is a second 40%, of the {balance} that were left. There is only one."
    if _is_forty(interest.firm_had + size, allocation.balance):
        return "40% rounds down, not up." if interest.firm_had + size > allocation.forty else ""
    if _is_forty(interest.firm_had + size, interest.original):
        return f"{interest.firm_had + size} is 40% of the whole order, not of what was left for the crowd and the firm."
    return ""


def in_trade(allocation: Allocation, party: str, size: int, reading: Reading) -> str:
    """The likely reason for giving a party `size` contracts, which is too many, or "" if no mistake explains it."""
    interest, specialist = allocation.interest, allocation.specialist
    total = allocation.had(party) + size
    if specialist and specialist.party == party:
        bases = (allocation.balance, allocation.balance - allocation.firm)
        if allocation.firm and any(_is_forty(total, base) for base in bases):
            return f"{total} is a second 40%. The firm's and the Specialist's are the same one."
        if interest.book_customers and _is_forty(total, interest.quantity):
            return f"{total} is 40% of the whole order, not of what the book Customers left."

    def share_if(**changes: object) -> int:
        """The party's share if every claim were changed in this way."""
        claims: tuple[Claim, ...] = tuple(structs.replace(claim, **changes) for claim in interest.claims)
        imagined = structs.replace(interest, claims=claims)
        return allocate(imagined, allocation.firm, reading, facilitating=allocation.firm > 0).shares[party]

    if total == share_if(specialist=False):
        return f"{total} would be right if the Specialist had no guarantee, but the Specialist quoted on the call."
    if total == share_if(manner=Manner.TOGETHER):
        return f"{total} is a pro rata share, but these members spoke one after another."
    if total == share_if(manner=Manner.ALONE):
        return f"{total} would be right in the order spoken, but these members answered as one."
    return ""


def _is_forty(size: int, base: int) -> bool:
    """Whether `size` is 40% of `base`, rounded either way."""
    rounded_up = (base * 4 + 9) // 10
    return size in (forty_percent(base, Reading()), rounded_up)
