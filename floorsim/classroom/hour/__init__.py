"""The instructor's hour: pacing a class through a plan, and its teams and leaderboard, in the console's words.

It may import room, work, records and the layers below it.
"""
