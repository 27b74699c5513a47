"""The kinds of task that a trainee can be set, and the registry through which all other code handles them.

`kind` is the interface that a kind implements, in the `kind` module of a folder of its own. It may import sim and the
layers below it.
"""
