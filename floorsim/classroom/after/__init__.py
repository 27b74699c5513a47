"""What follows a class: its summary, the release of its answers, and homework on its mistakes.

It reads only the database, so it needs no host. It may import room, records and the layers below them.
"""
