"""A floor on which the telephone rings, and the steps that work its order rightly."""

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.market.orders import Side
from floorsim.market.tickets import OrderTerm, Position
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file

PHONED = situation_file.loads("""
format = 1
series = {A50 = "XYZ Apr 50 call", A55 = "XYZ Apr 55 call"}
away = [{id = "ISE", bid = 1.95, bid_size = 20, offer = 2.25, offer_size = 20}]
crowd = [{id = "M1"}, {id = "M2"}]

[[tickets]]
id = "T1"
via = "phone"
holder = "ACME"
side = "buy"
size = 60
limit = 2.15
position = "open"
give_up = "BOLT"
omits = ["position"]

[[cues]]
on = "ask"
steps = [
  {do = "respond", who = "M1", bid = 2.00, offer = 2.10, size = 40},
  {do = "respond", who = "M2", bid = 2.00, offer = 2.15, size = 50},
]
""")
WRITE = c.Write("T1", Side.BUY, 60, 215, "A50", position=Position.OPEN, give_up="BOLT")
TAKING = (c.PickUp("T1"), c.Query("T1", OrderTerm.POSITION), WRITE, c.ReadBack("T1"), c.RecordOrder("T1"))
TRADING = (c.Ask(), c.Wait(), c.Trade("T1", "M1", 210, 40), c.Trade("T1", "M2", 215, 20))
REPORTING = (
    c.ReportTrade("T1", 40, 210, ("M1",)),
    c.ReportTrade("T1", 20, 215, ("M2",)),
    c.TellFill("T1", 60, 2.1167),
)
PHONED_LINE = (*TAKING, *TRADING, *REPORTING, c.Finish())


def with_order(**changes):
    return structs.replace(PHONED, tickets=(structs.replace(PHONED.tickets[0], **changes),))


def worked(steps, situation=PHONED):
    drill = DrillSession(situation, Mode.EXAM)
    for step in steps:
        drill.inject(step) if isinstance(step, c.MarketCommand) else drill.send(step)
    return drill


def rules_broken(drill):
    return [breach.ruling.rule.id for moment in drill.history.head.line() for breach in moment.breaches]


_OTHER_CALLS = (
    structs.replace(PHONED.tickets[0], id=f"T{number}", series="A55", size=10, limit=100) for number in (2, 3, 4)
)
FOUR_CALLS = structs.replace(PHONED, tickets=(*PHONED.tickets, *_OTHER_CALLS))
