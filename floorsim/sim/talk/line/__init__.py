"""A line as a whole: the order of its steps, what puts it in doubt, and its restatement if it makes no sentences."""
