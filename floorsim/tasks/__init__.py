"""The kinds of task that a trainee can be set, and the registry through which all other code handles them.

It may import sim and the layers below it.
"""
