"""The five kinds of cross, with a module for each.

`procedure` defines what a kind must declare. `judging` applies the rules that all kinds share, and then the procedure
of the kind that the broker named. It may import whatever `outcry` may.
"""
