"""The wire between a host and a laptop: addresses, the class's code, TLS, the handshake and the messages.

It may import storage and the layers below it.
"""
