"""Serves a room on one address, from a thread of its own. Nothing listens until a Host is made."""

import asyncio
import errno
import gc
import logging
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import Future
from contextlib import closing, contextmanager, suppress
from ipaddress import AddressValueError, IPv4Address
from pathlib import Path
from typing import TypeVar

from websockets.asyncio.server import Server, ServerConnection, serve
from websockets.exceptions import ConnectionClosed
from websockets.frames import CloseCode

from floorsim.classroom import codes, handshake, saved, seating
from floorsim.classroom import protocol as p
from floorsim.classroom.limits import Allowance, Guesses
from floorsim.classroom.overview import Overview
from floorsim.classroom.protocol import RefusedError, Why
from floorsim.classroom.room import Room
from floorsim.storage.database import StorageError
from floorsim.storage.store import Store
from floorsim.training.course import rulebook
from floorsim.training.documents import InputError

T = TypeVar("T")
HELLO_SECONDS = 5
MOST_WAITING = 300  # connections that have not yet said hello
_LOG = logging.getLogger(__name__)
_WIRE = logging.Logger("floorsim.wire", logging.CRITICAL)  # a port scan is not worth a traceback


class _Link:
    """One seat's connection. Its desk is built as it is sent, so a slow reader gets the latest and holds up nobody."""

    def __init__(self, key: str) -> None:
        self.key, self.stale = key, asyncio.Event()
        self.farewell: p.Refusal | None = None

    def dismiss(self, why: Why, text: str) -> None:
        self.farewell = p.Refusal(why, text)
        self.stale.set()


class Host:
    """Takes up the last class unless it was ended or `fresh` is given. Raises InputError or StorageError.

    `changed` is called, on the host's thread, whenever `overview` or `trouble` is new.
    """

    overview: Overview
    code: codes.Code

    def __init__(
        self,
        folder: Path | None,
        address: str,
        port: int | None = None,
        *,
        fresh: bool = False,
        changed: Callable[[], None] = lambda: None,
    ) -> None:
        self.changed, self.trouble = changed, ""
        self._links: dict[int, _Link] = {}
        self._batch: list[tuple[int, p.Request]] = []
        self._guesses, self._waiting, self._round = Guesses(), 0, ""
        self._allowances: dict[int, Allowance] = defaultdict(Allowance)
        started: Future[None] = Future()
        self._thread = threading.Thread(
            target=lambda: asyncio.run(self._run(folder, address, port, fresh, started)), name="host", daemon=True
        )
        self._thread.start()
        started.result()

    def do(self, action: Callable[[Room], T]) -> T:
        """Act on the room between two requests, and wait for that."""

        async def acting() -> T:
            return action(self._room)

        return asyncio.run_coroutine_threadsafe(acting(), self._loop).result()

    def stop(self) -> None:
        """Stop listening. A class that was not ended can be taken up again."""
        if self._thread.is_alive():
            self._loop.call_soon_threadsafe(self._stopping.set)
            self._thread.join()

    async def _run(
        self, folder: Path | None, address: str, port: int | None, fresh: bool, started: Future[None]
    ) -> None:
        self._loop, self._stopping = asyncio.get_running_loop(), asyncio.Event()
        try:
            with closing(Store(folder)) as store, _without_stalls():
                self._room = room = Room(store, None if fresh else saved.unfinished(store.database), self._changed)
                self._old_secrets = saved.old_secrets(store.database)
                async with await self._listen(address, port) as server:
                    self.code = codes.Code(address, next(iter(server.sockets)).getsockname()[1], room.meeting.secret)
                    room.settle(address=address, port=self.code.port)
                    started.set_result(None)
                    await self._keep_time()
                    await asyncio.sleep(0.05)  # for the last desks and farewells to leave
        except Exception as error:
            if started.done():
                raise
            started.set_exception(error)

    async def _listen(self, address: str, port: int | None) -> Server:
        try:
            if IPv4Address(address).is_unspecified:
                raise InputError(address, "is no address that a trainee could reach; choose one of this machine's")
        except AddressValueError as error:
            raise InputError(address, "is not an IPv4 address, such as 192.168.1.20") from error
        last = self._room.meeting.port
        ports = [port] if port is not None else [last] if last else codes.PORTS
        for each in ports:
            try:
                return await serve(
                    self._serve,
                    address,
                    each,
                    origins=[None],  # so no web page can join
                    compression=None,
                    server_header=None,
                    open_timeout=HELLO_SECONDS,
                    ping_interval=p.PING_SECONDS,
                    ping_timeout=2 * p.PING_SECONDS,
                    close_timeout=1,
                    max_size=p.LONGEST_REQUEST,
                    backlog=MOST_WAITING,
                    logger=_WIRE,
                )
            except OSError as error:
                failure = error
        if failure.errno == errno.EADDRINUSE:
            raise InputError(f"{address}:{ports[-1]}", "is in use. Is this class still open in another floorsim?")
        raise InputError(address, f"cannot be listened on ({failure.strerror or 'it is not on this machine'})")

    async def _keep_time(self) -> None:
        before = time.monotonic()
        while not self._stopping.is_set():
            with suppress(TimeoutError):
                await asyncio.wait_for(self._stopping.wait(), 1)
            now = time.monotonic()
            try:
                self._room.pass_time(min(now - before, 2))  # a host that slept takes nobody's time
            except Exception as error:
                self._report(error)
            before = now

    async def _serve(self, socket: ServerConnection) -> None:
        with suppress(ConnectionClosed):
            try:
                await self._sit(socket, await self._admit(socket))
            except RefusedError as error:
                await _refuse(socket, error.refusal)
            except StorageError as error:
                self._report(error)
                await _refuse(socket, p.Refusal(Why.TROUBLE, "The host cannot save. Tell your instructor."))

    async def _admit(self, socket: ServerConnection) -> int:
        if self._waiting >= MOST_WAITING:
            raise RefusedError(Why.FLOOD, "The host has too many callers at once. Try again in a moment.")
        source = socket.remote_address[0]
        self._waiting += 1
        try:
            hello = handshake.read_hello(await asyncio.wait_for(socket.recv(), HELLO_SECONDS))
        except TimeoutError as error:
            raise RefusedError(Why.TROUBLE, "The host heard no hello in time.") from error
        finally:
            self._waiting -= 1
        if seat := self._room.known(hello.token):  # nobody's guesses keep him out of his own seat
            self._allowances[seat.number].spend(time.monotonic())
        else:
            self._guesses.admit(source, time.monotonic())
            if hello.secret != self._room.meeting.secret:
                if hello.secret not in self._old_secrets:  # a whole room may still be dialling the last class
                    self._guesses.wrong(source, time.monotonic())
                raise RefusedError(Why.CODE, "That is not this class's code. It may be an earlier class's.")
        return self._room.join(hello.name, hello.token)

    async def _sit(self, socket: ServerConnection, number: int) -> None:
        if old := self._links.get(number):
            old.dismiss(Why.MOVED, "Your seat has been opened in another window.")
        self._links[number] = link = _Link(self._room.seats[number].key)
        link.stale.set()
        writer = asyncio.create_task(self._write(socket, number, link))
        try:
            async for data in socket:
                self._allowances[number].spend(time.monotonic())
                request = p.read_request(data)
                if link.farewell is None:
                    self._batch.append((number, request))
                await asyncio.sleep(0)  # the others' turn
                self._grant()
        finally:
            writer.cancel()
            if self._links.get(number) is link:
                del self._links[number]
                self._room.attend(number, present=False)

    def _grant(self) -> None:
        """Requests that came together share one write to the disk, so a host that falls behind catches up."""
        batch, self._batch = self._batch, []
        if len(batch) > 1:
            with suppress(Exception):  # it was rolled back; one at a time, only the request at fault fails
                self._room.requests(batch)
                return
        for number, request in batch:
            try:
                self._room.request(number, request)
            except Exception as error:  # the class goes on
                self._report(error)

    async def _write(self, socket: ServerConnection, number: int, link: _Link) -> None:
        with suppress(ConnectionClosed):
            while await link.stale.wait() and link.farewell is None:
                link.stale.clear()
                try:
                    desk = p.encode(self._room.desk(number))
                except Exception as error:
                    self._report(error)
                    link.dismiss(Why.TROUBLE, "The host cannot show your task. Tell your instructor.")
                else:
                    await socket.send(desk, text=True)
            if link.farewell:
                await _refuse(socket, link.farewell)

    def _changed(self, numbers: Collection[int]) -> None:
        self.overview = self._room.overview()
        if self._round not in ("", self.overview.meeting.round) and gc.isenabled():  # a window collects for itself
            self._loop.call_later(0.1, gc.collect)  # of the round before, while everyone reads the new task
        self._round = self.overview.meeting.round
        for number in self._links.keys() & numbers:
            link, seat = self._links[number], self._room.seats[number]
            link.stale.set()
            if self._room.meeting.ended:
                link.dismiss(Why.ENDED, "The class has ended. Your work is in your instructor's records.")
            elif seat.removed:
                link.dismiss(Why.REMOVED, seating.REMOVED)
            elif seat.key != link.key:
                link.dismiss(Why.MOVED, "Your instructor has freed your seat, for you to join from any laptop.")
        self.changed()

    def _report(self, error: Exception) -> None:
        if not isinstance(error, StorageError | InputError):
            _LOG.error("A seat's request failed, and was rolled back.", exc_info=error)
        self.trouble = str(error) or repr(error)
        self.changed()


@contextmanager
def _without_stalls() -> Iterator[None]:
    """A full collection walks every seat's history, so it waits for the next push. The others are kept short.

    Each call to SQLite gives up the interpreter, and by default a busy window would keep it for 5 ms each time.
    """
    (young, middle, old), turn = gc.get_threshold(), sys.getswitchinterval()
    gc.set_threshold(young, 1, 10**9)
    sys.setswitchinterval(0.001)
    rulebook.shipped()  # or the first to finish would wait for it to be read
    try:
        yield
    finally:
        gc.set_threshold(young, middle, old)
        sys.setswitchinterval(turn)


async def _refuse(socket: ServerConnection, refusal: p.Refusal) -> None:
    await socket.send(p.encode(refusal), text=True)
    await socket.close(CloseCode.POLICY_VIOLATION, refusal.why)
