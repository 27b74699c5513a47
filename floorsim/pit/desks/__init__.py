"""A broker's desk in a pit, and how it is shared with a clerk. The floor knows only the broker, and signs both so."""
