"""Forks children that work, kills each by its id at a seeded point, and looks at what it left.

`python -m support.killing FOLDER N` makes one in N of the kills, and prints a line of JSON for each. It is a process
of its own because one that has run Qt or threads is not safe to fork.
"""

import json
import os
import random
import shutil
import signal
import sqlite3
import sys
import time
import traceback
from contextlib import closing
from itertools import count
from pathlib import Path

from floorsim.study.store import Store
from support.workloads import WORKLOADS

NOW, DONE = "now", "done"
FILE_EVENTS = ("os.rename", "os.remove", "os.mkdir", "os.link", "os.utime", "shutil.move")


def child(workload, folder, pipe, fatal, freeze):
    """A point comes before each SQL statement that may write, before each change to a file, and after each action."""
    points, connect = count(), sqlite3.connect

    def send(message):
        os.write(pipe, json.dumps(message).encode() + b"\n")

    def point():
        if next(points) == fatal:
            send(NOW)
            if freeze:
                time.sleep(60)

    def traced(*arguments, **options):
        connection = connect(*arguments, **options)
        if arguments[0] != ":memory:":
            connection.set_trace_callback(lambda sql: sql.startswith(("SELECT", "--")) or point())
        return connection

    sqlite3.connect = traced
    sys.addaudithook(lambda event, about: (event in FILE_EVENTS or (event == "open" and about[2] & 3)) and point())
    for acknowledged in workload.work(folder):
        send(["acknowledged", acknowledged])
        point()
    send([DONE, next(points)])
    time.sleep(60)


def killed(workload, folder, fatal, delay):
    """What the child said before it died. With a delay it runs on past its point, perhaps into a commit."""
    reading, writing = os.pipe()
    if not (pid := os.fork()):
        try:
            child(workload, folder, writing, fatal, freeze=not delay)
        except BaseException:
            traceback.print_exc()
        os._exit(1)
    os.close(writing)
    said = []
    with os.fdopen(reading, "rb") as pipe:
        for line in pipe:
            if line.endswith(b"\n"):
                said.append(json.loads(line))
                if said[-1] == NOW or said[-1][0] == DONE:
                    time.sleep(delay)
                    os.kill(pid, signal.SIGKILL)  # the id stays ours until it is waited for
    assert os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]) == -signal.SIGKILL
    return said


def main(scratch, one_in):
    for name, (all_kills, kind) in WORKLOADS.items():
        kills = all_kills // one_in
        dice, start = random.Random(name), scratch / name / "start"
        start.mkdir(parents=True)
        workload = kind(start)
        list(workload.work(shutil.copytree(start, start.with_name("warming"))))
        points = killed(workload, shutil.copytree(start, start.with_name("counting")), None, 0)[-1][1]
        for number in range(kills):
            fatal = int((number + dice.random()) * points / kills)  # spread over the whole of the work
            folder = shutil.copytree(start, start.with_name(str(number)))
            said = killed(workload, folder, fatal, dice.choice((0, dice.uniform(0, 0.001))))
            acknowledged, fault = [each[1] for each in said if each[0] == "acknowledged"], ""
            try:
                workload.check(folder, acknowledged)
                with closing(Store(folder)) as store:
                    assert store.database.rows("PRAGMA integrity_check") == [("ok",)]
                    assert store.database.rows("PRAGMA foreign_key_check") == []
                shutil.rmtree(folder)
            except Exception:
                fault = traceback.format_exc()
            midway = said[-1][0] != DONE
            facts = {"work": name, "point": fatal, "midway": midway, "acknowledged": len(acknowledged), "fault": fault}
            print(json.dumps(facts), flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
