"""An instructor's records: who is who, assignments, the gradebook, and the files that go in and out.

It may import study and the layers below it.
"""
