"""A machine whose two clocks a test can move."""

from datetime import UTC, datetime, timedelta

from floorsim.storage.disk.clock import WallClock


class Machine(WallClock):
    def __init__(self):
        self.wall, self.up = datetime(2030, 3, 4, 12, tzinfo=UTC), 5000.0

    def now(self):
        self.wall += timedelta(microseconds=1)
        return self.wall

    def uptime(self):
        return self.up

    def wait(self, **span):
        self.set_clock(**span)
        self.up += timedelta(**span).total_seconds()

    def set_clock(self, **span):
        self.wall += timedelta(**span)

    def restart(self):
        self.up = 0.0
