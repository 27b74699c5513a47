"""The log of unexpected errors: a rotating file in the data folder."""

import logging
import sys
import threading
from collections import Counter
from pathlib import Path
from traceback import extract_tb

from floorsim.storage.disk.folder import data_folder
from floorsim.version import __version__

NAME = "errors.log"
MOST_BYTES, OLD_FILES = 500_000, 3


def path() -> Path:
    return data_folder() / NAME


def summary(error: BaseException) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())[:300].rstrip(":")


def write(error: BaseException | None, context: str) -> bool:
    """Log an error, and return whether that could be done.

    The file is not kept open, or Windows would let no other floorsim rotate it.
    """
    from logging.handlers import RotatingFileHandler  # it is slow to import, and seldom needed

    class Strict(RotatingFileHandler):
        def handleError(self, record: logging.LogRecord) -> None:
            raise

    details = (type(error), error, error.__traceback__) if error else None
    versions = f"floorsim {__version__}, Python {sys.version.split()[0]}, {sys.platform}"
    try:
        path().parent.mkdir(parents=True, exist_ok=True)
        file = Strict(path(), "a", MOST_BYTES, OLD_FILES, "utf-8", errors="backslashreplace")
        try:
            file.setFormatter(logging.Formatter(f"%(asctime)s {versions}: %(message)s"))
            file.handle(logging.LogRecord("floorsim", logging.ERROR, "", 0, context, None, details))
        finally:
            file.close()
    except OSError:
        return False
    return True


def whereabouts(logged: bool) -> str:
    """A sentence that says where the error's details are."""
    return f"The details are in {path()}." if logged else f"The details could not be written to {path()}."


class Catcher(logging.Handler):
    """A context in which every unhandled or logged error, on any thread, is passed to `caught`."""

    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self._seen = Counter[object]()

    def __enter__(self) -> None:
        self._hooks = sys.excepthook, sys.unraisablehook, threading.excepthook
        sys.excepthook = lambda _, error, __: self.caught(error, "Unexpected error")
        sys.unraisablehook = lambda it: self.caught(it.exc_value, it.err_msg or "Unexpected error in tidying up")
        threading.excepthook = lambda it: self.caught(it.exc_value, "Unexpected error in a thread")
        logging.getLogger().addHandler(self)

    def __exit__(self, *_: object) -> None:
        logging.getLogger().removeHandler(self)
        sys.excepthook, sys.unraisablehook, threading.excepthook = self._hooks

    def emit(self, record: logging.LogRecord) -> None:
        self.caught(record.exc_info[1] if record.exc_info else None, record.getMessage())

    def caught(self, error: BaseException | None, context: str) -> None:
        """Log and report an error the first time that it is met.

        One that a timer repeats is logged again the 10th time, the 100th and so on, lest it drive out the rest.
        """
        if isinstance(error, SystemExit):
            return
        kind = (type(error), *((x.filename, x.lineno) for x in extract_tb(error.__traceback__))) if error else context
        self._seen[kind] += 1
        if (times := self._seen[kind]) == 1:
            self.report(error or RuntimeError(context), write(error, context))
        elif str(times).rstrip("0") == "1":
            write(error, f"{context}, {times:,} times now")

    def report(self, error: BaseException, logged: bool) -> None:
        print(f"floorsim: unexpected error ({summary(error)}). {whereabouts(logged)}", file=sys.stderr)
