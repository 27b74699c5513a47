"""The referee: commands in, events out."""
