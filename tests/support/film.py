"""A clock for the pit that moves only when it is told to."""


class Film:
    def __init__(self, pit):
        self.pit, self.now = pit, pit.clock()
        pit.clock = lambda: self.now

    def run(self, seconds):
        self.now += seconds
        self.pit.frames.timeout.emit()
