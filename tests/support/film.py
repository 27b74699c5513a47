"""A clock for the pit that moves only when it is told to."""

from math import ceil


class Film:
    def __init__(self, pit):
        self.pit, self.now = pit, ceil(pit.clock())  # whole, so that sums are exact
        pit.clock = lambda: self.now

    def run(self, seconds):
        self.now += seconds
        self.pit.frames.timeout.emit()
