"""Works on a project until it is killed, and prints each step's number once it shows as saved."""

import sys
from dataclasses import replace
from itertools import count
from pathlib import Path

from PySide6.QtWidgets import QApplication

from solver.lots.plan import Lot, LotPlan
from solver.plant import Demand
from solver.result import Options
from ui.project.open_project import LockedProject, OpenProject


def stamped_plan(plant, step):
    rate = plant.rates[0]
    return LotPlan((Lot(rate.machine, plant.periods[0].name, rate.item, float(step)),) * 300)


def stamped_plant(plant, step):
    cells = [(item.name, period.name) for item in plant.items for period in plant.periods]
    return replace(plant, demand=tuple(Demand(*cell, float(step)) for cell in cells))


def work(path, activity):
    app = QApplication([])
    project = OpenProject(LockedProject.open(path), app)
    document = project.document
    if activity == "solve":

        def report():
            if document.result and project.autosave.flush():
                print(document.result.objective, flush=True)

        document.changed.connect(report)
        project.optimiser.start(Options(time_limit=120, threads=1))
        app.exec()
    for step in count(1):
        plan = stamped_plan(document.plant, step)
        if activity == "edit":
            document.edit_plan("Edit", plan)
        else:
            document.edit_plant("Import", stamped_plant(document.plant, step), plan)
        assert project.autosave.flush()
        print(step, flush=True)


if __name__ == "__main__":
    work(Path(sys.argv[1]), sys.argv[2])
