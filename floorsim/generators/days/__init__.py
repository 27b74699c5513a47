"""A broker's whole day, drawn from a load and a seed."""
