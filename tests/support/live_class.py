"""A real host and real clients, on loopback."""

import json
import queue
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager
from hashlib import sha256

from msgspec import structs
from websockets.sync.client import connect

from floorsim.classroom.client import SeatClient
from floorsim.classroom.host import Host
from floorsim.classroom.net import codes, handshake, tls
from floorsim.classroom.net import protocol as p
from floorsim.classroom.net.addresses import LOOPBACK
from floorsim.classroom.net.handshake import OURS, Exchange, HandshakeSide, Hello, Opening
from floorsim.course.playlist import Exercise, Playlist
from floorsim.course.questions.bank import OptionTemplate, Template
from floorsim.sim.journal.entries import Actor, Answer
from floorsim.sim.journal.modes import Mode
from floorsim.sim.talk import talk
from floorsim.tasks.question.item import AnswerForm
from support.floors import FACILITATION, FACILITATION_LINE

PATIENCE = 30  # seconds, which only a failure waits out
DRILL = Playlist("Facilitation", (Exercise(drill=FACILITATION),))
OPTIONS = (OptionTemplate("Forty", True), OptionTemplate("Sixty", why="That is the crowd's."), OptionTemplate("None"))
SHARE = Template("share", AnswerForm.CHOICE, prompt="The firm's share?", explanation="It keeps 40%.", options=OPTIONS)
SUM = Template(
    "sum", AnswerForm.NUMBER, prompt="Twice {n}?", explanation="Double.", draw={"n": "1 to 9999"}, answer="2 * n"
)
QUESTION = Playlist("A question", (Exercise(question=SHARE),))
EXAM = Playlist("An exam", (Exercise(question=SHARE), Exercise(question=SUM), *DRILL.exercises), Mode.EXAM, 10, 60)
GREEDY = (*FACILITATION_LINE[:6], "cross 40 at 2.10 facilitation")


def until(client, condition):
    assert client.wait(condition, PATIENCE), (client.state, client.ended)


def say(client, *lines):
    for line in lines:
        for step in talk.read(line, client.state.sheet.view):
            client.ask(p.Take(step))


def pick(client, text):
    client.ask(p.Take(Answer(str(client.state.sheet.view.options.index(text) + 1))))


def trainee_steps(store, client):
    return [x.step for x in store.open(client.state.sheet.task).runner.journal if x.actor is Actor.TRAINEE]


def token_for(name):
    return name.ljust(32, "-")[:64]


def usual_token(name, code):
    """Like a real one, it is another in each class."""
    return sha256(f"{code.secret} {name}".encode()).hexdigest()


class Seats:
    """Clients of whichever host has this code."""

    def __init__(self, stack, code):
        self.stack, self.code = stack, code

    def dial(self, name, token=None, code=None, laptop="", line=""):
        code = code or self.code
        client = SeatClient(
            code, name, token_for(token) if token else usual_token(name, code), laptop=laptop, line=line
        )
        self.stack.callback(client.leave)
        until(client, lambda: client.state or client.ended)
        return client

    def join(self, name, token=None, laptop="", line=""):
        client = self.dial(name, token, laptop=laptop, line=line)
        assert client.ended is None
        return client

    def raw(self, name=None, **options):
        """A connection on which a test can send anything. With a name it is seated, and otherwise only encrypted."""
        url = f"wss://{LOOPBACK}:{self.code.port}"
        socket = self.stack.enter_context(connect(url, ssl=tls.laptop_context(), proxy=None, **options))
        if name:
            socket.send(p.encode(begin_exchange(socket, self.code.secret)))
            assert read(socket)["is"] == "proof"
            socket.send(p.encode(Hello(name, usual_token(name, self.code))))
            assert read(socket)["is"] == "seatstate"
        return socket


def begin_exchange(socket, secret):
    """Go as far as the host's challenge, and return the proof that would answer it."""
    certificate = tls.fingerprint_seen(socket.socket)
    exchange = Exchange(HandshakeSide.LAPTOP, secret, certificate)
    socket.send(p.encode(Opening(OURS.protocol, OURS.app, certificate, bytes(32), exchange.blinded)))
    challenge = handshake.read(socket.recv(PATIENCE), handshake.Challenge)
    return handshake.prove(HandshakeSide.LAPTOP, exchange.finish(challenge.blinded), certificate)


def read(socket):
    return json.loads(socket.recv(PATIENCE))


class Class(Seats):
    def __init__(self, stack):
        self._news = threading.Condition()
        self.host = Host(None, LOOPBACK, 0, changed=self._changed)
        stack.callback(lambda: self.host.stop())
        super().__init__(stack, self.host.code)

    def restart(self):
        self.host.stop()
        self.host = Host(None, LOOPBACK, changed=self._changed)

    def push(self, playlist=DRILL, *clients, same=True, explain=False, **changes):
        before = [client.state.sheet for client in clients]
        self.host.do(lambda room: room.push(structs.replace(playlist, **changes), same=same, explain=explain))
        for client, old in zip(clients, before, strict=True):
            until(client, lambda c=client, old=old: c.state.sheet and c.state.sheet.task != (old and old.task))

    def row(self, name):
        return next(row for row in self.host.overview.rows if row.seat.name == name)

    def until(self, condition):
        with self._news:
            assert self._news.wait_for(condition, PATIENCE)

    def _changed(self):
        with self._news:
            self._news.notify_all()


@contextmanager
def opened_class():
    with ExitStack() as stack:
        yield Class(stack)


class Terminal(Seats):
    """`floorsim host` in a process that can be killed."""

    def __init__(self, stack, *options):
        call = [sys.executable, "-m", "floorsim_ui", "host", "--address", LOOPBACK, *options]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        self.process = stack.enter_context(subprocess.Popen(call, encoding="utf-8", **pipes))
        self._lines = queue.Queue()
        reader = threading.Thread(target=lambda: [self._lines.put(line.rstrip()) for line in self.process.stdout])
        reader.start()
        stack.callback(reader.join)
        stack.callback(self.process.kill)
        super().__init__(stack, codes.read(self.hear("Class code").partition(":")[2]))

    def hear(self, text):
        while text not in (line := self._lines.get(timeout=PATIENCE)):
            pass
        return line

    def tell(self, command, answer):
        print(command, file=self.process.stdin, flush=True)
        return self.hear(answer)
