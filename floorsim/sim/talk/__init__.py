"""The floor's language: lines read as steps or questions, and steps put into words.

`talk.hear` reads a line in four stages. `words` finds its names and `figures`. `grammar` groups the words into the
phrases of the `vocabulary`, and parses each `sentence`. The sentence's reader, in `steps` or `questions`, then makes a
step of it, with `phrase_context`, `amounts`, `series_names` and `spread_talk`. `step_words` looks up a step's words.
It may import the views, the wording, the journal, and the layers below sim.
"""
