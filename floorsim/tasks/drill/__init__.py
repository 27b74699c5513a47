"""A floor drill as a kind of task. The drill itself is run by `sim.drill_session`.

It may import sim and the layers below it.
"""
