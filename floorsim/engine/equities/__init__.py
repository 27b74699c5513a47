"""The second venue: one NYSE stock, with its opening, its close and its immediate orders. Sizes are shares."""
