"""The referee: a participant's command goes in, and events and rulings come out.

Start at `floor.Floor.apply`. From the bottom up: `commands`, `rules` and `terms` are the vocabulary, `arithmetic` does
the sums, `events` reports them, and `state` holds what the floor knows. `electronic` runs the screens, `outcry` judges
the crowd's auction, `broker` carries out a floor broker's steps, and `equities` is the NYSE stock desk. Of floorsim,
this package imports only `market`. It reads no clock and no random source.
"""
