"""A live class: the host that runs every seat, and the client on a trainee's laptop.

It may import records and the layers below it.
"""
