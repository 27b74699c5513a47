"""The floor's language: lines read as steps, and steps put into words.

`steps` declares each step's words once, and `step_words` looks them up. `talk.read` reads a line with the `grammar`,
`phrase_context` and `spread_talk`. It may import the views, the wording, the journal, and the layers below sim.
"""
