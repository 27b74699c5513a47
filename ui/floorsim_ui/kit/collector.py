"""Collects garbage on the window's thread. Python would do it on any thread, where Qt's objects must not die."""

import gc

from PySide6.QtCore import QTimer

_PAUSE = 1000  # milliseconds


class Collector:
    """A context in which garbage is collected only from the event loop, and so never in the middle of an action."""

    active = False

    def __enter__(self) -> None:
        Collector.active = True
        gc.disable()
        gc.freeze()  # a full collection need not walk the libraries, which would be a pause in mid-shift
        self._timer = QTimer(interval=_PAUSE)
        self._timer.timeout.connect(collect)
        self._timer.start()

    def __exit__(self, *_: object) -> None:
        self._timer.stop()
        gc.enable()
        Collector.active = False


def collect() -> None:
    """Collect the oldest generation that is due by Python's own thresholds."""
    due = [count > most for count, most in zip(gc.get_count(), gc.get_threshold(), strict=True)]
    if due[0]:
        gc.collect(max(generation for generation, is_due in enumerate(due) if is_due))


def sweep() -> None:
    """Collect everything. It is called between tasks, where a pause is not felt, to free the last task's history."""
    if Collector.active:
        gc.collect()
