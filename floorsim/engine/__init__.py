"""The referee: a participant's command goes in, and events and rulings come out.

Start at `floor.Floor.apply`. `commands`, `events` and `rules` are its vocabulary, and `state` holds what it knows.
`outcry` judges the crowd's auction, `broker` a floor broker's duties, `electronic` runs the screens, and `equities` is
the NYSE stock desk. Of floorsim, this package imports only `market`. It reads no clock and no random source.
"""
