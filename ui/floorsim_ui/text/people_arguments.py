"""The arguments of `floorsim people`."""

from argparse import ArgumentParser
from collections.abc import Callable


def add(command: Callable[..., ArgumentParser]) -> None:
    people = command("people", help="list trainees, settle who is who, and move work to the right person")
    people.add_argument("--json", action="store_true", help="print the result as one line of JSON")
