"""Python collects garbage on whichever thread happens to allocate, and Qt's objects must die on the window's."""

import gc

from PySide6.QtCore import QTimer

_PAUSE = 1000  # milliseconds


class Collector:
    """Within it, garbage is collected only from the event loop, so never in the middle of an action either."""

    def __enter__(self) -> None:
        gc.disable()
        gc.freeze()  # a full collection need not walk the libraries, which would be a pause in mid-shift
        self._timer = QTimer(interval=_PAUSE)
        self._timer.timeout.connect(collect)
        self._timer.start()

    def __exit__(self, *_: object) -> None:
        self._timer.stop()
        gc.enable()


def collect() -> None:
    """The oldest generation that is due, by Python's own thresholds."""
    due = [count > most for count, most in zip(gc.get_count(), gc.get_threshold(), strict=True)]
    if due[0]:
        gc.collect(2 if due[2] else 1 if due[1] else 0)


def sweep() -> None:
    """Between tasks, where a pause is not felt, so that the last one's history does not wait for its turn."""
    if gc.get_freeze_count() and not gc.isenabled():
        gc.collect()
