"""A live class: the protocol, the host that runs every seat, and the client."""
