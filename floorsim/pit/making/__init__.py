"""What lies behind a maker's keys: what each would shout (`moves`), in which series (`attention`), and his `fills`.

All of it is worked out from his own view, so it can tell him nothing that he could not see.
"""
