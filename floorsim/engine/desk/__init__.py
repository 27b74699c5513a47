"""A ticket's life outside the crowd: the client's call, the ticket, its record, and the reports.

Only a ticket with a `via` has one. This package may import `broker` and what is below it.
"""
