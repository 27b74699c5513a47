"""The laptop's side of the post. It works beside the seat's connection, and leaves the disk to another thread."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, closing, suppress
from functools import partial
from typing import TypeVar

from websockets.asyncio.client import ClientConnection
from websockets.exceptions import ConnectionClosed

from floorsim.classroom.net import protocol as p
from floorsim.classroom.post import letters
from floorsim.classroom.post.unpacking import Unpacker
from floorsim.files.errors import InputError
from floorsim.storage.disk.faults import StorageError
from floorsim.study.store import Store

T = TypeVar("T")
PAUSE = 0.1  # seconds after each message, which leaves three quarters of a seat's allowance to the trainee
_LOG = logging.getLogger(__name__)


class Courier:
    """Carries the post of the profile that is current when it is made. `news` is what to tell the trainee."""

    def __init__(self, store: Store) -> None:
        self.news = ""
        self._folder, self._clock, self._who = store.database.path.parent, store.database.clock, store.who

    @asynccontextmanager
    async def on(
        self, line: ClientConnection, changed: Callable[[], None]
    ) -> AsyncIterator[Callable[[p.PostPiece], None]]:
        """Carries the post for the length of a block, which hands it each parcel that the host sends.

        Unless the line drops, every parcel is filed before the block is left.
        """
        arrived: asyncio.Queue[p.PostPiece | None] = asyncio.Queue()
        task = asyncio.create_task(self._carry(line, arrived, changed))
        try:
            yield arrived.put_nowait
            arrived.put_nowait(None)
            await task
        finally:
            task.cancel()

    async def _carry(
        self, line: ClientConnection, arrived: asyncio.Queue[p.PostPiece | None], changed: Callable[[], None]
    ) -> None:
        unpacker, sent, answered = Unpacker(), 0, 0
        try:
            while True:
                if sent == answered and arrived.empty() and (letter := await self._with_store(unpacker.next_letter)):
                    await _send(line, letter)
                    sent += 1
                self.news = unpacker.news
                changed()
                if (post := await arrived.get()) is None:
                    return
                parcel = letters.read_parcel(post.data)
                await self._with_store(partial(unpacker.file, parcel=parcel))
                answered = parcel.letters
        except Exception as error:  # the class goes on, and the next connection tries again
            if not isinstance(error, InputError | StorageError):
                _LOG.error("The class's post failed.", exc_info=error)
            self.news = f"Your class work and homework are not up to date on this laptop: {error}"
            changed()

    async def _with_store(self, action: Callable[[Store], T]) -> T:
        def act() -> T:
            with closing(Store(self._folder, self._clock)) as store:
                return action(store.of(self._who))

        return await asyncio.to_thread(act)


async def _send(line: ClientConnection, messages: list[bytes]) -> None:
    with suppress(ConnectionClosed):  # the parcels that came before it closed are still to be filed
        for message in messages:
            await line.send(message, text=True)
            await asyncio.sleep(PAUSE)
