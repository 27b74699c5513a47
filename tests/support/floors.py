"""Short ways to write a floor and to work it. Prices are in cents."""

import subprocess
import sys

from floorsim.course import lessons
from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.state.auction import Role
from floorsim.market.orders import Account, Order, Side
from floorsim.market.tickets import Ticket
from floorsim.sim.crowd import playable
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Member, Situation
from floorsim.sim.talk import talk
from support.paths import TESTS

BUY, SELL = Side.BUY, Side.SELL
SITUATIONS = TESTS / "situations"
CROWD = (Member("S", Role.SPECIALIST), Member("M1"), Member("M2"), Member("M3"), Member("B", Role.BROKER))
MARKET = (c.Ask(official=True), c.Respond("M3", 100, 200, 220), c.Wait())
FULL_MARKET = (*MARKET[:2], c.Respond("S", 100, 195, 230), c.Wait())  # the Specialist quotes on the call too
FIXED_QUESTIONS = lessons.load(TESTS / "fixtures" / "fixed-questions.toml")  # on a ticket, and on a facilitation
FACILITATION = lessons.find("facilitation").parts[0].task
FACILITATION_LINE = (
    "how's the market",
    "wait",
    "facilitation order",
    "2.10 for 100",
    "wait",
    "take the book",
    "cross 32 at 2.10 facilitation",
    "buy 48 from M1",
    "done",
)


def customer(size=100, limit=210, side=BUY, name="T1"):
    return Ticket(name, side, size, limit, holder="ACME")


def firm(size=100, limit=210, side=SELL, name="T2"):
    return Ticket(name, side, size, limit, Account.FIRM, "ACME")


def dealer(name, side, size, price):
    return Order(name, side, size, price, Account.BROKER_DEALER)


def situation(*tickets, crowd=CROWD, **rest):
    return Situation(tickets=tickets, crowd=crowd, **rest)


def floor_after(tickets, *steps, **rest):
    """A floor on which these steps were taken, all of them lawfully."""
    floor = situation(*tickets, **rest).floor()
    for step in steps:
        assert broken(floor.apply(step)) == [], step
    return floor


def offers(who, size, price=210, **rest):
    return c.Respond(who, size, offer=price, **rest)


def bids(who, size, price=210, **rest):
    return c.Respond(who, size, bid=price, **rest)


def broken(events):
    return [event.ruling.rule.name for event in events if isinstance(event, e.Breached)]


def ruling(events):
    (found,) = (event.ruling for event in events if isinstance(event, e.Breached | e.Upheld))
    return found


def saved(name):
    return situation_file.load(SITUATIONS / f"{name}.toml")


def say(drill, *lines):
    for line in lines:
        for step in talk.read(line, drill.view()):
            drill.send(step)
    return drill


def played(task, *lines, mode=Mode.PRACTICE):
    return say(DrillSession(playable.as_drill(saved(task) if isinstance(task, str) else task), mode), *lines)


def command(*arguments, stdin="", **options):
    """Run the real `floorsim` command."""
    call = [sys.executable, "-m", "floorsim_ui", *map(str, arguments)]
    return subprocess.run(call, input=stdin, capture_output=True, encoding="utf-8", timeout=120, check=False, **options)
