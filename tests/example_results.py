"""A first plan for each example plant, found once for the whole test run."""

from functools import cache
from threading import Event

from resources.examples import EXAMPLES
from storage import Options, read_plant, solve

NAMES = [example.name for example in EXAMPLES]
OF_KIND = {example.kind: example.name for example in reversed(EXAMPLES)}


def example_path(name):
    return next(example.path for example in EXAMPLES if example.name == name)


@cache
def example_result(name):
    stop = Event()

    def stop_when_valid(progress):
        if progress.best is not None and progress.best.evaluation.valid:
            stop.set()

    options = Options(time_limit=200, threads=1)
    return solve(read_plant(example_path(name)), options, on_progress=stop_when_valid, stop=stop)
