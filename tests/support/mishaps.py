"""A ticket from the booth, in a crowd that is deep enough to trade an error out."""

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.sim.situations import situation_file

BOOTH = situation_file.loads("""
format = 1
series = {A50 = "XYZ Apr 50 call", A55 = "XYZ Apr 55 call"}
away = [{id = "ISE", bid = 1.95, bid_size = 20, offer = 2.25, offer_size = 20}]
crowd = [{id = "M1", value = 2.05, width = 0.10, appetite = 200}]
tickets = [{id = "T1", via = "booth", holder = "ACME", side = "buy", size = 60, limit = 2.15}]
""")
BOUGHT = (c.Ask(), c.Wait(), c.Trade("T1", "M1", 210, 60), c.ReportTrade("T1", 60, 210, ("M1",)))
TOLD = (*BOUGHT, c.TellFill("T1", 60, 2.1))


def booth_ticket(**changes):
    return structs.replace(BOOTH, tickets=(structs.replace(BOOTH.tickets[0], **changes),))
