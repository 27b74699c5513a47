"""The one declaration of each step's words: the phrases that are read as it, and how it is said and previewed.

`declarations` has the two kinds of declaration. `others` declares the crowd's and the market's steps, and every other
module declares the broker's steps of one subject. `talk.step_words` gathers them all.
"""
