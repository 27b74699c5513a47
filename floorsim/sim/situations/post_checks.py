"""Checks that a floor with several posts has each series, member and ticket at exactly one of them."""

from collections import Counter
from collections.abc import Iterable
from functools import partial

from msgspec import structs

from floorsim.files.errors import InputError, about_key, about_value, map_items
from floorsim.files.spelling import unknown
from floorsim.market.posts import MOST_POSTS, TradingPost
from floorsim.market.tickets import THE_BROKER, Ticket
from floorsim.sim.situations.name_checks import DeclaredNames
from floorsim.sim.situations.situation import Situation


def checked(situation: Situation, names: DeclaredNames) -> tuple[TradingPost, ...]:
    """A situation's posts, with their members' names respelt. Raises InputError."""
    if not situation.posts:
        return ()
    if not 2 <= len(situation.posts) <= MOST_POSTS:
        raise InputError(about_key("posts"), f'"posts" needs 2 to {MOST_POSTS} posts; leave it out for one')
    if situation.stock is not None:
        raise InputError(about_key("stock"), 'with "posts", each post has its own "stock"')
    posts = map_items("posts", situation.posts, partial(_post, situation, names))
    _check_once("series", situation.series, (key for post in posts for key in post.series))
    _check_once("crowd member", (each.id for each in situation.crowd), (who for post in posts for who in post.crowd))
    map_items("tickets", situation.tickets, partial(_check_ticket, posts, next(iter(situation.series))))
    return posts


def _post(situation: Situation, names: DeclaredNames, post: TradingPost) -> TradingPost:
    if not post.series:
        raise InputError(about_key("series"), '"series" is empty')
    for key in post.series:
        if key not in situation.series:
            raise InputError(about_value(key), unknown("series", key, situation.series))
    return structs.replace(post, crowd=tuple(names.find(who, "crowd member") for who in post.crowd))


def _check_once(kind: str, declared: Iterable[str], placed: Iterable[str]) -> None:
    counts = Counter(placed)
    for name in declared:
        if counts[name] != 1:
            raise InputError(about_key("posts"), f"the {kind} {name} is at {counts[name]} posts, and must be at one")


def _check_ticket(posts: tuple[TradingPost, ...], first: str, ticket: Ticket) -> None:
    keys = {leg.series for leg in ticket.legs} or {ticket.series or first}
    post = next((post for post in posts if keys <= set(post.series)), None)
    if post is None:
        raise InputError(about_key("legs"), f"the legs of {ticket.id} trade at different posts")
    if ticket.broker not in (THE_BROKER, *post.crowd):
        raise InputError(about_key("broker"), f"{ticket.broker} does not stand at the post where {ticket.id} trades")
    if ticket.posted and ticket.broker == THE_BROKER and post is not posts[0]:
        raise InputError(about_key("posted"), f'the broker starts at post 1, so {ticket.id} cannot be "posted"')
