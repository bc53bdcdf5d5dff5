"""Runs a kind's worker in the test's own process."""

from solver.channel import Channel
from solver.result import Options

AMPLE = 250.0  # Seconds. Small plants end by proof or by their number of steps long before.


class Recorder(Channel):
    """Holds the best plan and what was proved, and the text of the notes and phases."""

    def __init__(self, plant, evaluate, start=None, **options):
        self.notes, self.phases = [], []
        super().__init__(plant, Options(time_limit=AMPLE, threads=1, **options), evaluate, start)

    def note(self, finding):
        self.notes.append(str(finding.message))

    def phase(self, message):
        self.phases.append(str(message))

    def run(self, kind):
        (worker,) = kind.workers(self.plant, self.options, self.start)
        worker(self)
        return self
