"""Random floors, worked by the solver and by a broker who acts at random."""

import random
from collections import Counter

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.state.auction import Role
from floorsim.market.orders import Account, AwayQuote, Order, Side
from floorsim.market.tickets import THE_BROKER, Ticket
from floorsim.sim import drill_session
from floorsim.sim.debrief import Debrief
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Cue, Member, Situation, Trigger
from floorsim.sim.talk import step_words, talk
from floorsim_ui.cli import check
from support.floors import BUY, SELL
from support.sampling import sample

PRICES = range(195, 230, 5)


def random_floor(seed):
    dice = random.Random(seed)
    split = dice.choice(PRICES[1:-1])
    book = []
    for number in range(dice.randint(0, 4)):
        price = dice.choice(PRICES)
        account = dice.choice([Account.CUSTOMER, Account.BROKER_DEALER, Account.MARKET_MAKER])
        book.append(Order(f"O{number}", BUY if price < split else SELL, dice.randint(1, 60), price, account))
    roles = [Role.SPECIALIST, *[Role.MARKET_MAKER] * 3, Role.BROKER]
    crowd = [
        Member(
            f"M{n}", role, dice.randint(200, 220), dice.choice([10, 20, 30]), dice.randint(5, 150), n % 3 == seed % 4
        )
        for n, role in enumerate(roles)
        if dice.random() < 0.7
    ]
    side, size = dice.choice(list(Side)), dice.choice([10, 49, 50, 77, 100, 200])
    contra = dice.choice([Account.CUSTOMER, Account.FIRM, Account.FIRM, Account.BROKER_DEALER])
    tickets = [
        Ticket("T1", side, size, dice.choice([*PRICES, None]), holder="A"),
        Ticket("T2", side.other, dice.choice([size, size, 60]), dice.choice(PRICES), contra, "A"),
    ]
    away = [AwayQuote("ISE", split - dice.choice([5, 20]), 20, split + dice.choice([0, 15]), 20)] * dice.randint(0, 1)
    return Situation(seed=seed, book=tuple(book), away=tuple(away), crowd=tuple(crowd), tickets=tuple(tickets))


def random_play(seed):
    dice, run = random.Random(seed), DrillSession(random_floor(seed), Mode.EXAM)
    buy, sell = sorted(run.situation.tickets, key=lambda ticket: ticket.side)
    for _ in range(25):
        floor = run.history.head.floor
        ticket, price, size = dice.choice([buy, sell]), dice.choice(PRICES), dice.choice([1, 5, 20, 40])
        voices = floor.crowd_voices("XYZ", ticket.side.other, floor.seat)
        run.send(
            dice.choice(
                [
                    c.Ask(dice.random() < 0.5),
                    c.Wait(),
                    c.Wait(),
                    c.Disclose(ticket.id, dice.choice(list(c.Disclosure))),
                    c.Show(ticket.id, price),
                    c.Trade(ticket.id, c.BOOK, price, size),
                    c.Cross(dice.choice(list(c.CrossKind)), buy.id, sell.id, price, size),
                    *(c.Trade(ticket.id, voice.party, voice.price, size) for voice in voices[:2]),
                ]
            )
        )
    run.send(dice.choice([c.Finish(), c.Decline(dice.choice(list(c.Reason)))]))
    return run


def test_the_solver_never_breaches_and_earns_full_marks():
    for seed in range(sample(100, thorough=300)):
        grade = drill_session.model(random_floor(seed)).grade()
        assert (grade.score, grade.breaches) == (100, ()), seed


def test_every_step_of_the_solver_can_be_said():
    for seed in range(sample(12, thorough=60)):
        run = DrillSession(random_floor(seed), Mode.PRACTICE)
        for moment in drill_session.model(run.situation).history.head.line():
            if moment.by_trainee:
                words = step_words.phrase(moment.step, moment.before.floor)
                assert talk.read(words, run.view()) == [moment.step], (seed, words)
                run.send(moment.step)


def test_random_play_conserves_contracts_and_an_upheld_trade_never_goes_through_a_price():
    upheld = 0
    for seed in range(150):
        run, done = random_play(seed), Counter()
        for moment in run.history.head.line():
            for trade in (event for event in moment.events if isinstance(event, e.Execution)):
                done.update({trade.buyer: trade.size, trade.seller: trade.size})
                if not moment.breaches:
                    upheld += 1
                    nbbo = moment.before.floor.series["XYZ"].nbbo()
                    assert (nbbo.bid or 0) <= trade.price <= (nbbo.offer or trade.price), seed
        floor = run.history.head.floor
        for ticket in floor.broker.tickets.values():
            assert 0 <= floor.balance(ticket) == ticket.size - done[ticket.id], seed
        left = {entry.order.id: entry.left for entry in floor.series["XYZ"].book}
        assert all(left.get(order.id, 0) == order.size - done[order.id] for order in run.situation.book), seed
    assert upheld > 50


def test_random_play_is_graded_within_bounds_and_its_record_gives_the_same_rulings():
    for seed in range(sample(12, thorough=60)):
        run = random_play(seed)
        grade = run.grade()
        assert all(0 <= part.points <= part.out_of for part in grade.parts), seed
        assert grade.passed == (not any(line.faults for line in grade.checklist)) == (not grade.missed), seed
        assert not (grade.passed and grade.breaches), seed
        assert grade.passed or grade.score < 70, seed
        record = situation_file.loads(situation_file.dumps(Debrief(run).yours.situation(0)))
        his = [(each["step"], each["rule"]) for each in check.result(record)["breaches"] if each["who"] == THE_BROKER]
        assert his == [structs.astuple(each) for each in grade.breaches], seed


def busier_floor(seed):
    """With a third ticket, and screens that may move past the crowd once it has quoted."""
    dice, floor = random.Random(-seed), random_floor(seed)
    account, price = dice.choice([Account.CUSTOMER, Account.FIRM]), dice.choice(PRICES)
    tickets = [*floor.tickets, Ticket("T3", dice.choice(list(Side)), dice.choice([20, 60]), price, account, "A")]
    dice.shuffle(tickets)
    moved = c.QuoteAway(AwayQuote("BOX", bid := dice.choice(PRICES), 10, bid + 15, 10))
    cues = (Cue(Trigger.SHOW, (moved,)),) * (not floor.book and not floor.away)
    return structs.replace(floor, tickets=tuple(tickets), cues=cues)


def test_the_solver_earns_full_marks_with_three_tickets_and_a_moving_market():
    grades = {seed: drill_session.model(busier_floor(seed)).grade() for seed in range(sample(60, thorough=300))}
    assert {seed: grade for seed, grade in grades.items() if (grade.score, grade.breaches) != (100, ())} == {}


def three_opposed_tickets(seed):
    """A Customer's ticket, one opposite it, and a third on either side: of any account, solicited or at risk."""
    dice, tickets = random.Random(7 * seed + 1), []
    side = dice.choice(list(Side))
    for number, its_side in enumerate((side, side.other, dice.choice([side, side.other, side.other])), 1):
        accounts = [Account.CUSTOMER, Account.FIRM, Account.BROKER_DEALER]
        account = dice.choice(accounts) if number > 1 else Account.CUSTOMER
        size, limit, holder = dice.choice([20, 50, 60, 100, 150]), dice.choice([*PRICES, None]), dice.choice("AAB")
        solicited = account is Account.BROKER_DEALER and dice.random() < 0.5
        at_risk = account is Account.FIRM and dice.random() < 0.3
        tickets.append(Ticket(f"T{number}", its_side, size, limit, account, holder, solicited, at_risk=at_risk))
    dice.shuffle(tickets)
    return structs.replace(busier_floor(seed), tickets=tuple(tickets))


def test_the_solver_earns_full_marks_with_three_opposed_tickets_of_any_kind():
    seeds = (*range(sample(80, thorough=400)), 5607)  # in the last, one Customer's bid holds up another's cross
    scores = {seed: drill_session.model(three_opposed_tickets(seed)).grade().score for seed in seeds}
    assert {seed: score for seed, score in scores.items() if score < 100} == {}
