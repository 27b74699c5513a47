"""The class itself, with no sockets: its seats, its round, and what the instructor does to them.

It may import net, work, records and the layers below it.
"""
