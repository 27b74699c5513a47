"""How each kind of task is worked in the terminal, line by line."""
