"""The course map, the rulebook, questions, the mock exam and progress."""
