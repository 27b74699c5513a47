"""Complex orders: the prices of their legs, and the responses to them.

`legs` judges the leg prices that a broker names, and `responses` lists what a complex ticket could trade with.
`outcry.spreads` carries out the trade. This package may import whatever `outcry` may.
"""
