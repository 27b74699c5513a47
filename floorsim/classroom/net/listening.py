"""Opens the host's port."""

import errno
import socket
import ssl
from collections.abc import Awaitable, Callable, Sequence
from ipaddress import AddressValueError, IPv4Address

from websockets.asyncio.server import Server, ServerConnection, serve

from floorsim.classroom.net import gate
from floorsim.classroom.net import protocol as p
from floorsim.files.errors import InputError


async def listen(
    handler: Callable[[ServerConnection], Awaitable[None]], address: str, ports: Sequence[int], context: ssl.SSLContext
) -> Server:
    """Listens on the first of the ports that is free. Raises InputError."""
    listener = _bind(address, ports)
    # Each connection inherits this. Without it, a state waits until the laptop has acknowledged the one before.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    server = await serve(
        handler,
        sock=listener,
        ssl=context,
        origins=[None],  # so no web page can join
        compression=None,
        server_header=None,
        open_timeout=gate.REPLY_SECONDS,
        ping_interval=p.PING_SECONDS,
        ping_timeout=2 * p.PING_SECONDS,
        close_timeout=1,
        max_size=p.LONGEST_REQUEST,
        backlog=1,  # asyncio accepts this many in a turn, and a roomful of TLS handshakes in one would stall the seats
        logger=p.SILENT_LOG,
    )
    listener.listen(gate.MOST_WAITING)  # asyncio has also shortened the system's queue to its `backlog`
    return server


def _bind(address: str, ports: Sequence[int]) -> socket.socket:
    try:
        if IPv4Address(address).is_unspecified:
            raise InputError(address, "is no address that a trainee could reach; choose one of this machine's")
    except AddressValueError as error:
        raise InputError(address, "is not an IPv4 address, such as 192.168.1.20") from error
    for port in ports:
        try:
            return socket.create_server((address, port), backlog=gate.MOST_WAITING)
        except OSError as error:
            failure = error
    if failure.errno == errno.EADDRINUSE:
        raise InputError(f"{address}:{ports[-1]}", "is in use. Is a class open in another floorsim?")
    if failure.errno == errno.EADDRNOTAVAIL:
        raise InputError(address, "cannot be listened on (it is not on this machine)")
    raise InputError(address, f"cannot be listened on ({failure.strerror})")
