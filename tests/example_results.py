"""A first plan for each example plant, found once for the whole test run."""

from dataclasses import replace
from functools import cache
from threading import Event

from resources.examples import EXAMPLES
from storage import Options, read_plant, solve

NAMES = [example.name for example in EXAMPLES]
OF_KIND = {example.kind: example.name for example in reversed(EXAMPLES)}


def example_path(name):
    return next(example.path for example in EXAMPLES if example.name == name)


def first_result(plant, options):
    stop = Event()

    def stop_when_valid(progress):
        if progress.best is not None and progress.best.evaluation.valid:
            stop.set()

    patient = replace(options, time_limit=200, threads=1)
    return solve(plant, patient, on_progress=stop_when_valid, stop=stop)


@cache
def example_result(name):
    return first_result(read_plant(example_path(name)), Options())
