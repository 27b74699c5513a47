"""The question "who gets what?", which the instructor puts to a frozen class about one order on a floor."""
