"""A trainee's line to the host. It holds the latest desk, and dials again by itself for as long as it takes."""

import hmac
import logging
import secrets
import threading
from collections.abc import Callable
from contextlib import suppress
from ipaddress import IPv4Address

from websockets.exceptions import ConnectionClosed, InvalidHandshake, WebSocketException
from websockets.sync.client import ClientConnection, connect

from floorsim.classroom import protocol as p
from floorsim.classroom import seating
from floorsim.classroom.codes import Code
from floorsim.classroom.handshake import OURS, Hello
from floorsim.classroom.protocol import Why
from floorsim.storage.store import Store
from floorsim.training.drill import NotAllowedError

OFFLINE = "If it cannot be mended, your instructor can give you the work as an assignment file, which needs no network."
DIAL_SECONDS, ANSWER_SECONDS = 5, 3
_PAUSES = (0.1, 0.3, 0.6, 1.0, 2.0)  # seconds before each new try; the last repeats
_PASSING = (Why.FLOOD, Why.TROUBLE)
_WIRE = logging.Logger("floorsim.wire", logging.CRITICAL)  # a lost line is told on screen


def token(store: Store, code: Code, name: str) -> str:
    """The same for one name in one class from this data folder, even if the host moves. Raises RefusedError."""
    return _derived(store, f"{code.secret} {seating.tidy(name).casefold()}")


def laptop(store: Store) -> str:
    """An id of this data folder, the same for every class and name. No token can be worked out from it."""
    return _derived(store, "laptop")


def _derived(store: Store, purpose: str) -> str:
    if not (key := store.setting("class key", "")):
        store.choose("class key", key := secrets.token_hex(32))
    return hmac.new(key.encode(), purpose.encode(), "sha256").hexdigest()


def cause(error: Exception, code: Code) -> str:
    """The likely reason that a first call failed, and what to do."""
    where = f"{code.address}, port {code.port}"
    if isinstance(error, ConnectionRefusedError):
        found = f"No class is running at {where}. It may not have started yet, or this code is an old one."
        if IPv4Address(code.address).is_loopback:
            found += " This code works only on the instructor's own machine, which must host on a network address."
    elif isinstance(error, TimeoutError):
        found = (
            f"Nothing answered at {where}. You may be on another network or a VPN, the host's firewall may be "
            "blocking floorsim, or this Wi-Fi may keep laptops apart, as guest networks do."
        )
    elif isinstance(error, InvalidHandshake | ConnectionClosed):
        found = f"Something answered at {where}, but not as a floorsim class does. The code may be an old one."
    elif isinstance(error, PermissionError):
        found = f"This laptop would not let floorsim call {where}. A firewall or a company policy is the likely cause."
    else:
        found = f"There is no way from this laptop to {where}. Join the same network as your instructor."
    return f"{found} {OFFLINE}"


class Client:
    """`changed` is called, from any thread, whenever `desk`, `ready` or `ended` is new."""

    def __init__(
        self, code: Code, name: str, seat_token: str, changed: Callable[[], None] = lambda: None, *, laptop: str = ""
    ) -> None:
        self.code, self.changed = code, changed
        self.desk: p.Desk | None = None
        self.connected = False
        self.ended: p.Refusal | None = None  # why it has stopped for good
        self._hello = p.encode(Hello(OURS.protocol, OURS.app, code.secret, name, seat_token, laptop))
        self._socket: ClientConnection | None = None
        self._pending: p.Request | None = None
        self._news, self._leaving = threading.Condition(), threading.Event()
        threading.Thread(target=self._run, name="seat", daemon=True).start()

    def wait(self, until: Callable[[], object], seconds: float) -> bool:
        with self._news:
            return bool(self._news.wait_for(until, seconds))

    def ask(self, wish: p.Work | p.Hand, looking_at: p.Sheet | None = None) -> p.Desk:
        """Send a request, and wait for the desk that answers it. Raises NotAllowedError.

        One that gets no answer in time is sent again when the line is back. Its id makes that harmless.
        """
        with self._news:
            socket, desk = self._socket, self.desk
            if not (self.connected and socket and desk) or self._pending:
                raise NotAllowedError("The host is out of reach, so that was not done. Your seat is kept.")
            sheet = looking_at or desk.sheet
            request = p.Request(desk.done + 1, wish, sheet.task if sheet else "", sheet.seen if sheet else 0)
            if len(data := p.encode(request)) > p.LONGEST_REQUEST:
                raise NotAllowedError("That is too long to send.")
            self._pending = request
        with suppress(ConnectionClosed):
            socket.send(data, text=True)
        self.wait(lambda: self._pending is None or not self.connected, ANSWER_SECONDS)
        desk = self.desk or desk
        if desk.done < request.id:
            self.changed()
            raise NotAllowedError("The host has not answered yet. That will count once, as soon as it does.")
        if desk.complaint:
            raise NotAllowedError(desk.complaint)
        return desk

    @property
    def ready(self) -> bool:
        return self.connected and self._pending is None

    def leave(self) -> None:
        """The seat is kept."""
        self._leaving.set()
        if socket := self._socket:
            socket.close()

    def _run(self) -> None:
        tries, refusal = 0, None
        while not (refusal or self._leaving.is_set()):
            try:
                refusal = self._call()
            except (OSError, WebSocketException) as error:
                refusal = None if self.desk else p.Refusal(Why.TROUBLE, cause(error, self.code))
            refusal = None if refusal and self.desk and refusal.why in _PASSING else refusal
            tries = 0 if self.connected else min(tries + 1, len(_PAUSES) - 1)
            with self._news:
                self.connected, self.ended = False, refusal
                self._news.notify_all()
            self.changed()
            self._leaving.wait(0 if refusal else _PAUSES[tries])

    def _call(self) -> p.Refusal | None:
        with connect(
            f"ws://{self.code.address}:{self.code.port}",
            proxy=None,  # a company's proxy cannot reach the room
            compression=None,
            user_agent_header=None,
            open_timeout=DIAL_SECONDS,
            ping_interval=p.PING_SECONDS,
            ping_timeout=2 * p.PING_SECONDS,
            close_timeout=0.5,
            max_size=p.LONGEST_DESK,
            logger=_WIRE,
        ) as socket:
            self._socket = socket
            if not self._leaving.is_set():
                socket.send(self._hello, text=True)
            while not self._leaving.is_set():
                reply = p.read_reply(socket.recv(None if self.connected else 4 * DIAL_SECONDS, decode=False))
                if isinstance(reply, p.Refusal):
                    return reply
                with self._news:
                    if self._pending and self._pending.id <= reply.done:
                        self._pending = None
                    again = None if self.connected else self._pending
                    self.desk, self.connected = reply, True
                    self._news.notify_all()
                if again:
                    socket.send(p.encode(again), text=True)
                self.changed()
        return None
