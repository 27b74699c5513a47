"""What may sit between a laptop and its host. Each is the test's own, on loopback."""

import socket
import threading
from contextlib import suppress

from msgspec import structs
from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

from floorsim.classroom.net.addresses import LOOPBACK
from floorsim.classroom.net.tls import Certificate

UP, DOWN = "to the host", "to the laptop"


class Relay:
    """Carries bytes to `port`, and records them.

    `meddle(direction, data)` gives what to pass on in place of `data`, or None to break the line.
    """

    def __init__(self, stack, code):
        self._listener = socket.create_server((LOOPBACK, 0))
        self.code = structs.replace(code, port=self._listener.getsockname()[1])
        self.port, self.meddle = code.port, lambda direction, data: data
        self.recorded = {UP: bytearray(), DOWN: bytearray()}
        self.calls, self._ends, self._closed = 0, [], False
        self._thread = threading.Thread(target=self._accept, daemon=True)
        self._thread.start()
        stack.callback(self._close)

    def once(self, direction, change):
        """Meddle with the next bytes that go this way."""

        def meddle(going, data):
            if going != direction:
                return data
            self.meddle = lambda direction, data: data
            return change(data)

        self.meddle = meddle

    def cut(self):
        _shut(*self._ends)

    def _accept(self):
        while True:
            near = self._listener.accept()[0]
            self._ends.append(near)
            if self._closed:
                return
            self.calls += 1
            far = socket.create_connection((LOOPBACK, self.port))
            self._ends.append(far)
            for ends in ((near, far, UP), (far, near, DOWN)):
                threading.Thread(target=self._carry, args=ends, daemon=True).start()

    def _carry(self, source, sink, direction):
        with suppress(OSError):
            while data := source.recv(65536):
                self.recorded[direction] += data
                if (passed := self.meddle(direction, data)) is None:
                    break
                sink.sendall(passed)
        _shut(source, sink)

    def _close(self):
        self._closed = True
        with socket.create_connection((LOOPBACK, self.code.port)):  # to wake the thread that accepts
            self._thread.join()
        self.cut()
        for end in (self._listener, *self._ends):
            end.close()


def _shut(*ends):
    for end in ends:
        with suppress(OSError):
            end.shutdown(socket.SHUT_RDWR)


class Poser:
    """Poses as a host, with a certificate of its own. `answer(message)` gives its reply to each message."""

    def __init__(self, stack, code, folder, answer=None, **options):
        self.certificate, self.answer = Certificate(folder), answer
        self.heard, self._news = [], threading.Condition()
        server = serve(self._serve, LOOPBACK, 0, ssl=self.certificate.context, ping_interval=None, **options)
        self.code = structs.replace(code, port=server.socket.getsockname()[1])
        thread = threading.Thread(target=server.serve_forever, daemon=True)
        thread.start()
        stack.callback(thread.join)
        stack.callback(server.shutdown)

    def has_heard(self, count, seconds):
        with self._news:
            return self._news.wait_for(lambda: len(self.heard) >= count, seconds)

    def _serve(self, line):
        with suppress(ConnectionClosed):
            for message in line:
                with self._news:
                    self.heard.append(message)
                    self._news.notify_all()
                line.send(self.answer(message))
