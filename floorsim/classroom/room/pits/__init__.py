"""A round of mock pits in a class: who stands where, each pit's clock and journal, and each person's attempt."""
