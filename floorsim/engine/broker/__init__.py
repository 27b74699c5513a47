"""One floor broker: his tickets, his duties to them, and his own order entry."""
