"""Complex orders: the prices of their legs, the responses to them, and their trades.

`leg_search` finds lawful leg prices and `legs` judges given ones. `responses` lists what a complex ticket could trade
with, and `spreads` carries out the trade. It may import whatever `outcry` may.
"""
