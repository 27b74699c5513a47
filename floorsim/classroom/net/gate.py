"""The host's side of the `handshake`: it lets in those who have the class's code or a seat."""

import asyncio
import time
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager

from websockets.asyncio.server import ServerConnection
from websockets.protocol import State

from floorsim.classroom.net import handshake
from floorsim.classroom.net import protocol as p
from floorsim.classroom.net.handshake import (
    Challenge,
    DeniedError,
    Exchange,
    HandshakeFailure,
    HandshakeSide,
    Hello,
    Opening,
    Proof,
)
from floorsim.classroom.net.rate_limits import Guesses
from floorsim.storage.database import Database

REPLY_SECONDS = 10  # for each of a caller's messages; time spent in the queue does not count
MOST_WAITING = 300  # newcomers in the queue
_EARLIER_SEATS = 5000  # how many seats of earlier classes are recognised
_LONGEST_REST = 0.05  # seconds


def earlier_keys(database: Database, meeting: str) -> list[bytes]:
    """Returns the keys of the latest seats in classes other than this one."""
    query = (
        "SELECT json_extract(seats.state, '$.key') FROM classes JOIN seats ON class = classes.id "
        "WHERE class != ? ORDER BY classes.rowid DESC LIMIT ?"
    )
    return [bytes.fromhex(key) for (key,) in database.rows(query, [meeting, _EARLIER_SEATS]) if key]


class Gate:
    """Admits callers to one class. `keys` are those of its seats.

    With the `earlier` keys, the host can prove to a laptop that is still dialling an earlier class that it is over.
    """

    def __init__(self, secret: int, certificate: bytes, keys: Iterable[bytes], earlier: Iterable[bytes]) -> None:
        self._secret, self._certificate = secret, certificate
        self._keys = {self._laptop_proof(key): key for key in keys}
        self._earlier = {self._laptop_proof(key): key for key in earlier}
        self._guesses = Guesses()
        self._queue = asyncio.Lock()
        self._waiting = 0

    async def admit(self, socket: ServerConnection) -> Hello:
        """Runs the handshake. Raises DeniedError until the host has proved itself, then RefusedError.

        It may raise ConnectionClosed at any point.
        """
        opening = handshake.read_opening(await _receive(socket))
        if opening.certificate != self._certificate:
            raise DeniedError(HandshakeFailure.IMPOSTOR)
        if key := self._keys.get(opening.seat):
            return await self._greet(socket, key)
        if key := self._earlier.get(opening.seat):
            await self._greet(socket, key)
            raise p.RefusedError(p.Why.EARLIER, "That is not this class's code. It is an earlier class's.")
        return await self._greet(socket, await self._test_code(socket, opening))

    def remember(self, token: str) -> None:
        """Lets this token's holder back in without the code."""
        key = handshake.seat_key(token)
        self._keys[self._laptop_proof(key)] = key

    def _laptop_proof(self, key: bytes) -> bytes:
        return handshake.prove(HandshakeSide.LAPTOP, key, self._certificate).mac

    async def _greet(self, socket: ServerConnection, key: bytes) -> Hello:
        await socket.send(p.encode(handshake.prove(HandshakeSide.HOST, key, self._certificate)), text=True)
        return handshake.read_hello(await _receive(socket))

    async def _test_code(self, socket: ServerConnection, opening: Opening) -> bytes:
        """Runs SPAKE2, and returns the shared key. An exchange that is begun and fails in any way counts as a guess."""
        if opening.blinded is None:
            raise DeniedError(HandshakeFailure.CODE)
        source, begun = socket.remote_address[0], False
        self._deny_if_guessing(source)
        try:
            async with self._turn_in_queue():
                self._deny_if_guessing(source)
                if socket.state is not State.OPEN:
                    raise DeniedError(HandshakeFailure.BUSY)
                begun = True
                async with _then_rest():
                    exchange = Exchange(HandshakeSide.HOST, self._secret, self._certificate)
                async with _then_rest():
                    key = exchange.finish(opening.blinded)
            await socket.send(p.encode(Challenge(exchange.blinded)), text=True)
            proof = handshake.read(await _receive(socket), Proof)
            self._deny_if_guessing(source)  # again, or guesses made side by side would all be answered
            if not handshake.is_proved(proof, HandshakeSide.LAPTOP, key, self._certificate):
                raise DeniedError(HandshakeFailure.CODE)
        except Exception:
            if begun:
                self._guesses.note_wrong(source, time.monotonic())
            raise
        return key

    def _deny_if_guessing(self, source: str) -> None:
        if wait := self._guesses.wait(source, time.monotonic()):
            raise DeniedError(HandshakeFailure.GUESSING, wait)

    @asynccontextmanager
    async def _turn_in_queue(self) -> AsyncIterator[None]:
        if self._waiting >= MOST_WAITING:
            raise DeniedError(HandshakeFailure.BUSY)
        self._waiting += 1
        try:
            async with self._queue:
                yield
        finally:
            self._waiting -= 1


@asynccontextmanager
async def _then_rest() -> AsyncIterator[None]:
    """Rests for as long as the block took, so that newcomers take at most half of the host's time from the seats.

    A thread would not help: SPAKE2 is pure Python, and would take the interpreter at every call to SQLite.
    """
    began = time.perf_counter()
    try:
        yield
    finally:
        await asyncio.sleep(min(time.perf_counter() - began, _LONGEST_REST))


async def _receive(socket: ServerConnection) -> str | bytes:
    try:
        async with asyncio.timeout(REPLY_SECONDS):
            return await socket.recv()
    except TimeoutError as error:
        raise DeniedError(HandshakeFailure.BUSY) from error
