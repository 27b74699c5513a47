"""The talk line of every role in a pit, in the grammar of `floorsim.sim.talk`. Start at `pit_talk`.

`quotes` and `takes` read a maker's words, `protests` those of a protest and of its ruling, and `wording` puts steps
into words. Like a drill's talk line, it sees only the view.
"""
