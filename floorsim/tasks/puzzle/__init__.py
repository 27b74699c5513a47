"""A puzzle: the trainee works out on paper what the electronic market or the equities desk will do.

It may import sim and the layers below it.
"""
