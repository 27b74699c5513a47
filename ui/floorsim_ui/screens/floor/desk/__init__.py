"""The broker's desk on the floor screen: the telephone, the ticket pad, and the reports to client and Exchange.

Start at `panel`. `actions` lists what can be done there, and `forms` has the small form of each.
"""
