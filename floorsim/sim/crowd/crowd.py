"""Who speaks next. The crowd keeps no state: its next step follows from the line of play so far."""

from collections.abc import Iterator
from itertools import takewhile

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine import desk_events as d
from floorsim.engine import events as e
from floorsim.engine.day import delays, lapses
from floorsim.engine.floor import Floor
from floorsim.engine.outcry import members, parity
from floorsim.market.book import shown_size
from floorsim.market.orders import SIDES, Side
from floorsim.market.series import Phase
from floorsim.market.tickets import THE_BROKER, Ticket
from floorsim.sim.crowd import free_quotes, live_market, own_business, positions
from floorsim.sim.dice import draw
from floorsim.sim.journal.history import Moment
from floorsim.sim.situations.situation import Cue, Member, Situation, Trigger, Want
from floorsim.sim.solver import solver
from floorsim.sim.voices import people

_ANSWERS = (Trigger.ASK, Trigger.OFFICIAL, Trigger.SHOW)
_CALL_EVENTS = (e.Asked, e.Shown, e.Waited, e.Traded, e.Crossed, e.Booked, e.Finished, e.Walked)
_SET_OFF_BY: dict[Trigger, type] = {
    Trigger.QUIET: e.Waited,
    Trigger.ORDER: d.OrderGiven,
    Trigger.WRITE: d.TicketWritten,
    Trigger.RECORD: d.TicketRecorded,
    Trigger.REPORT: d.TradeReported,
}
_LONGEST_TURN = 40  # steps
_ENDS_A_TURN = (c.Wait, c.StandBy, c.Finish, c.Decline)


class CrowdTurn(Struct, frozen=True):
    """A step for the crowd or the market to take, and which step of which cue it is, if it comes from one."""

    command: c.Command
    cue: tuple[int, int] | None = None


class Call(Struct, frozen=True):
    """A broker's request, bid or offer that the crowd has yet to finish answering."""

    moment: Moment
    key: str
    since: list[Moment]  # the crowd's responses and passes that have followed it
    ticket: Ticket | None = None  # with `shown`, for a bid or an offer
    shown: e.Shown | None = None


def answering(head: Moment) -> bool:
    """Whether the crowd has the floor: the broker called out, and has neither waited nor cut it off."""
    latest = head.latest(_starts_or_ends_a_call)
    return latest is not None and isinstance(_call_event(latest), e.Asked | e.Shown)


def _starts_or_ends_a_call(moment: Moment) -> bool:
    return moment.by_trainee and _call_event(moment) is not None


def _call_event(moment: Moment) -> e.Event | None:
    return next((event for event in moment.events if isinstance(event, _CALL_EVENTS)), None)


def holds_its_answer(head: Moment) -> bool:
    """Whether the crowd holds its answer, because a broker with two Customers has shown only the first."""
    floor, step = head.floor, next((each.step for each in head.back() if not each.injected), None)
    if not isinstance(step, c.Show) or not (shown := floor.ticket(step.ticket)) or not shown.is_customer:
        return False
    return any(other.is_customer and other.opposes(shown) and not floor.voice_of(other) for other in floor.working())


def next_answer(situation: Situation, head: Moment, key: str, *, directed: bool = False) -> CrowdTurn | None:
    """The next answer to whatever the trainee has called out in a series since the last wait.

    When the crowd has said all that it has to, each other broker takes a turn.
    """
    turn = _trade_without_a_broker(head.floor) or answer_to(situation, head, THE_BROKER, key, directed=directed)
    return turn or (None if directed else _another_broker(situation, head, head.floor.post_where(THE_BROKER)))


def next_unprompted(situation: Situation, head: Moment, now: float, *, directed: bool = False) -> CrowdTurn | None:
    """The next step that does not wait to be asked: at the start, on a trade or booking, or at a time."""
    if delays.overdue(head.floor, now) or lapses.is_due(head.floor, now):  # first, so that no other step bears it
        return CrowdTurn(c.Clock())
    if meeting := _trade_without_a_broker(head.floor):
        return meeting
    if turn := next_on_cue(situation, head, now):
        return turn
    if head.floor.shift and now >= 60 * situation.minutes:
        return CrowdTurn(c.EndOfShift())
    if not situation.volatility:
        return None
    if out := next(live_market.stale(situation, head.floor), None):
        return CrowdTurn(out)
    if not directed and (turn := _while_the_trainee_is_idle(situation, head)):
        return turn
    return next_beat(situation, head, now)


def next_on_cue(situation: Situation, head: Moment, now: float) -> CrowdTurn | None:
    """The next step of a cue that is due, other than an answer to a call."""
    for number, cue in enumerate(situation.cues):
        if cue.on in _ANSWERS or not (turn := _unfired(number, cue, head)):
            continue
        if cue.on is Trigger.START or (cue.on is Trigger.TIME and now >= cue.at):
            return turn
        if cue.on is not Trigger.TIME and _times_matched(head, cue) >= cue.nth:
            return turn
    return None


def next_beat(situation: Situation, head: Moment, now: float) -> CrowdTurn | None:
    """A live market's next move, if it is due."""
    done, place = divmod(head.total(_is_a_beat), len(situation.posts) or 1)  # the posts move in turn
    beat, post = done + 1, place + 1 if situation.posts else None
    shift_is_over = situation.minutes and not head.floor.shift
    if shift_is_over or now < beat * live_market.BEAT:
        return None
    return CrowdTurn(live_market.move(situation, head.floor, beat, head.total(_pushes_the_stock, place + 1), post))


def _is_a_beat(moment: Moment) -> bool:
    return isinstance(moment.step, c.Reprice) and not moment.injected


def _pushes_the_stock(moment: Moment, post: int) -> int:
    """By how much news or the instructor moved a live post's stock in this step."""
    if isinstance(moment.step, c.Headline) or (isinstance(moment.step, c.Reprice) and moment.injected):
        return (moment.floor.stocks[post] or 0) - (moment.before.floor.stocks[post] or 0)
    return 0


def _while_the_trainee_is_idle(situation: Situation, head: Moment) -> CrowdTurn | None:
    """In a shift, the makers' trade with one another after a beat, and then a turn of each other broker's.

    Neither comes between the trainee's call and its answer, nor within a beat of another step of his or his client's.
    """
    beat = head.latest(_is_a_beat)
    if beat is None or not head.floor.shift:
        return None
    post = getattr(beat.step, "post", None) or 1
    is_his_post = post == head.floor.post_where(THE_BROKER)
    if is_his_post and answering(head):
        return None
    own = head.latest(_occupies_the_trainee)
    if own and not is_his_post and own.number < beat.number:
        own = None
    if own and (own.number > beat.number or (beat.at - own.at < live_market.BEAT and own.step != c.StandBy())):
        return None
    since = [moment.step for moment in head.since(beat.floor.now)]
    if not any(isinstance(step, c.Meet | c.BrokerCommand) for step in since):
        for response in own_business.after(situation, beat, head.total(_is_a_beat)):
            if response not in since:
                return CrowdTurn(response)
    return _another_broker(situation, head, post)


def _occupies_the_trainee(moment: Moment) -> bool:
    step = moment.step
    is_his_client = isinstance(step, c.Arrive | c.Amend) and moment.floor.holders.get(step.ticket) == THE_BROKER
    return moment.by_trainee or is_his_client


def _trade_without_a_broker(floor: Floor) -> CrowdTurn | None:
    """The first lawful trade that a member can make without a broker."""
    for key in floor.auctions:
        if meet := meeting_in(floor, key):
            return CrowdTurn(structs.replace(meet, series=None if key == floor.current else key))
    return None


def meeting_in(floor: Floor, key: str) -> c.Meet | None:
    """The first lawful trade that a member can make in a series without a broker. It names no series."""
    if not floor.auctions[key].voices or floor.series[key].phase is not Phase.OPEN:
        return None
    meets = (*_with_each_other(floor, key), *_with_the_book(floor, key))
    return next((meet for meet in meets if not members.meeting_faults(floor, key, meet)), None)


def _with_each_other(floor: Floor, key: str) -> Iterator[c.Meet]:
    """Trades between members whose prices meet, at the price spoken first, unless a broker's ticket is ahead."""
    if not floor.auctions[key].is_locked():
        return
    bids, offers = (floor.takeable(key, side, None) for side in Side)
    bid = parity.next_member(floor, key, bids, offers[0].price) if offers else None
    offer = parity.next_member(floor, key, offers, bids[0].price) if bids else None
    if bid and offer and bid.party != offer.party:
        size = min(parity.due(floor, key, bid, offer.price), parity.due(floor, key, offer, bid.price))
        for first in sorted((bid, offer), key=lambda voice: voice.place):
            yield c.Meet(offer.party, bid.party, first.price, size)


def _with_the_book(floor: Floor, key: str) -> Iterator[c.Meet]:
    """A member whose price meets book Customers, and is for more than they want, trades with them to clear the way.

    He leaves that to a broker whose own order is among them, or who holds one that could trade with them.
    """
    book = floor.series[key].book
    for side in SIDES:
        price = book.best(side.other)
        if price is None or not (customers := book.customers(side.other, price)):
            continue
        first = parity.next_member(floor, key, floor.takeable(key, side, None), price)
        if first is None or first.price != price or any(x.order.id in floor.holders for x in customers):
            continue
        held = (ticket for who in floor.brokers for ticket in floor.working(who) if ticket.series == key)
        if not any(ticket.side is side and ticket.accepts(price) for ticket in held):
            yield c.Meet(
                first.party, c.BOOK, price, min(parity.due(floor, key, first, price), shown_size(customers)), side=side
            )


def _another_broker(situation: Situation, head: Moment, post: int) -> CrowdTurn | None:
    """The solver's next step for another broker at a post. Each acts up to a wait when the trainee waits."""
    for who, broker in head.floor.brokers.items():
        is_idle = head.floor.shift and not head.floor.working(who)
        if who == THE_BROKER or broker.post != post or broker.finished or is_idle or _has_had_a_turn(head, who):
            continue
        step = solver.next_move(head.floor.seen_by(who)).command
        answer = answer_to(situation, head, who, step.series or broker.current) if isinstance(step, c.Wait) else None
        return answer or CrowdTurn(step)
    return None


def _has_had_a_turn(head: Moment, who: str) -> bool:
    since = takewhile(lambda moment: not (moment.by_trainee or _is_a_beat(moment)), head.back())
    own_steps = [moment.step for moment in since if moment.command.who == who]
    return len(own_steps) >= _LONGEST_TURN or any(isinstance(step, _ENDS_A_TURN) for step in own_steps)


def answer_to(
    situation: Situation, head: Moment, who: str, key: str, *, directed: bool = False, concurrent: bool = False
) -> CrowdTurn | None:
    """The next answer to one broker's calls in a series.

    Where the brokers' calls are `concurrent`, what a member has said in another series is no answer to this one.
    """
    situation = situation.at_post(head.floor.post_of.get(key, 1))
    for call in _unanswered(head, who, key, concurrent=concurrent or bool(head.floor.posts)):
        turn = _on_cue(situation, head, call)
        if turn is None:
            said = next(_uncued_responses(situation, head, call), None)
            said = said or (None if directed else _fallback_answer(situation, head.floor, call))
            turn = CrowdTurn(said) if said else None
        needs_its_series = key != head.floor.current or head.floor.posts
        if turn and needs_its_series and isinstance(turn.command, c.CrowdCommand) and not turn.command.series:
            return CrowdTurn(structs.replace(turn.command, series=key), turn.cue)
        if turn:
            return turn
    return None


def _unanswered(head: Moment, who: str, key: str, *, concurrent: bool) -> Iterator[Call]:
    floor, request = head.floor, head.floor.brokers[who].request(key)
    if not floor.is_at(who, key):
        return
    recent = head.since(max(request.waited_at, floor.brokers[who].lapsed.get(key, 0)))
    answers = [moment for moment in recent if isinstance(moment.step, c.Respond | c.Pass)]
    if concurrent:
        answers = [each for each in answers if isinstance(each.step, c.CrowdCommand) and each.step.series == key]
    for moment in recent:
        if not isinstance(moment.step, c.Ask | c.Show) or (moment.step.who, moment.floor.current) != (who, key):
            continue
        since = [each for each in answers if each.floor.now > moment.floor.now]
        match moment.events[0]:
            case e.Asked() if request.asked:
                yield Call(moment, key, since)
            case e.Shown(name, price) as shown if ticket := floor.ticket(name):
                if floor.exposures(ticket, price) and floor.balance(ticket):
                    yield Call(moment, key, since, ticket, shown)


def _on_cue(situation: Situation, head: Moment, call: Call) -> CrowdTurn | None:
    for number, cue in enumerate(situation.cues):
        turn = _unfired(number, cue, head) if cue.on in _ANSWERS and _matches(call.moment, cue) else None
        if turn and (cue.nth == 1 or _times_matched(call.moment, cue) >= cue.nth):
            return CrowdTurn(_at_shown_price(turn.command, cue, call), turn.cue)
    return None


def _times_matched(head: Moment, cue: Cue) -> int:
    trigger = structs.replace(cue, steps=())  # the count is kept under it, and a cue may have thousands of steps
    return head.total(_matches, trigger)


def _matches(moment: Moment, cue: Cue) -> bool:
    if not moment.by_trainee or not moment.events or cue.series not in (None, moment.floor.current):
        return False
    if kind := _SET_OFF_BY.get(cue.on):
        return any(isinstance(event, kind) for event in moment.events)
    match moment.events[0]:
        case e.Asked(official=official):
            return cue.on is Trigger.ASK or (cue.on is Trigger.OFFICIAL and official)
        case e.Shown(ticket, price):
            side = moment.floor.broker.tickets[ticket].side
            return cue.on is Trigger.SHOW and cue.side in (None, side) and side.other.within(price, cue.price)
        case e.Traded() | e.Crossed():
            return cue.on is Trigger.TRADE
        case e.Booked():
            return cue.on is Trigger.BOOK
    return False


def _unfired(number: int, cue: Cue, head: Moment) -> CrowdTurn | None:
    for n, step in enumerate(cue.steps):
        if (number, n) not in head.fired:
            return CrowdTurn(step, (number, n))
    return None


def _at_shown_price(command: c.Command, cue: Cue, call: Call) -> c.Command:
    """A cued response, moved to the shown price: a member who would take one price takes any better one."""
    if isinstance(command, c.Respond) and call.ticket and call.shown and cue.price is not None:
        side = call.ticket.side.other
        if command.price(side) == cue.price:
            return structs.replace(command, **{side.noun: call.shown.price})
    return command


def _uncued_responses(situation: Situation, head: Moment, call: Call) -> Iterator[c.Respond | c.Pass]:
    """Responses with no cue: first of those who want the shown price, then of those with a view of value."""
    floor = head.floor
    if call.ticket and call.shown:
        crowd = {member.id: member for member in situation.crowd}
        for want in situation.wants:
            if want.series in (None, call.key):
                left = want.size - head.total(_traded, want, call.key)
                if said := free_quotes.speak_up(floor, crowd[want.who], want, left, call.ticket, call.shown.price):
                    yield said
    valuers = [member for member in situation.crowd if situation.volatility or member.value is not None]
    occasion = f"{call.shown.price if call.shown else 'ask'}{call.key if len(floor.series) > 1 else ''}"
    for member in sorted(valuers, key=lambda each: _hesitation(situation, floor, each, occasion)):
        if member.id not in floor.brokers and (spoken := _from_value(situation, head, call, member)):
            yield spoken


def _hesitation(situation: Situation, floor: Floor, member: Member, occasion: str) -> float:
    """How long a member takes to answer. On a live floor his temper tells a little, and chance far more."""
    chance = draw(situation.seed, member.draw_key, occasion)
    if not situation.volatility or member.together:
        return chance
    return chance * people(floor)[member.id].temper.delay


def _traded(moment: Moment, want: Want, key: str) -> int:
    trades = (event for event in moment.events if isinstance(event, e.Traded))
    return sum(x.size for x in trades if (x.series, x.buyer if want.side is Side.BUY else x.seller) == (key, want.who))


def _from_value(situation: Situation, head: Moment, call: Call, member: Member) -> c.Respond | c.Pass | None:
    floor = head.floor
    own_steps = [moment for moment in call.since if moment.command.who == member.id]
    value = live_market.value_to(situation, floor, call.key, member)
    if value is None or any(isinstance(moment.step, c.Pass) or moment.cued for moment in own_steps):
        return None
    leaning = positions.leaning(situation, head, call.key, member)
    value += leaning.cents
    if not (call.ticket and call.shown):
        quoting = live_market.in_series(situation, call.key, member)
        return None if own_steps else free_quotes.quote(floor, call.key, quoting, value)
    if leaning.heavy is call.ticket.side.other:
        member = structs.replace(member, appetite=max(member.appetite // 2, 1))
    if response := free_quotes.take(floor, member, value, situation.seed, call.ticket, call.shown):
        return response
    voice = floor.auctions[call.key].voices.get((member.id, call.ticket.side.other))
    there_already = voice is not None and voice.side.within(call.shown.price, voice.price)
    return c.Pass(member.id) if situation.volatility and not own_steps and not there_already else None


def _fallback_answer(situation: Situation, floor: Floor, call: Call) -> c.Respond | c.Pass | None:
    """An answer when nobody has one: to a request, the best standing prices, and to a bid or an offer, a pass."""
    asked_at, voices = call.moment.floor.now, floor.auctions[call.key].voices
    spoken = {moment.command.who for moment in call.since}
    silent = [each for each in situation.crowd if each.id not in spoken and each.id not in floor.brokers]
    cued = any(moment.cued for moment in call.since)
    if not call.shown and not cued and not any(voice.made > asked_at for voice in voices.values()):
        for member in silent:
            if repeated := free_quotes.stand_by(floor, call.key, member):
                return repeated
    if spoken or not silent:
        return None
    # Whoever has nothing standing speaks, so that his pass is not taken for a withdrawal.
    member = min(silent, key=lambda each: (sum((each.id, side) in voices for side in Side), draw(each.id, asked_at)))
    return c.Pass(member.id) if call.shown else free_quotes.last_resort(floor, call.key, member)
