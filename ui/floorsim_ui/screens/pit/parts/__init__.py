"""The parts of a pit's screen that every role shares."""
