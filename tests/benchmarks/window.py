"""How fast the real window is on a plan of 5,000 lots on 30 machines.

Needs a display; on a server, run it under `xvfb-run`. Each figure is given by the clock and by
the process's CPU time, which is the one to trust on a busy machine.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from datetime import datetime, timedelta
from datetime import time as clock
from itertools import pairwise
from pathlib import Path
from unittest import mock

import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QFileDialog

from solver.lots.plan import Lot, LotPlan
from solver.plant import Period, Shift
from solver.result import Options
from storage.scenarios import Contents
from storage.workbook import write_plant
from tests.benchmarks.lots_plants import large_plant
from tests.ui.gestures import CONTROL, centre, click, drag, let_go, press, turn_wheel
from ui import app

PATIENCE_SECONDS = 180
# Run by a fresh interpreter: the real entry point, up to the end of the first paint.
FIRST_PAINT = """
import os, time, main
from PySide6.QtWidgets import QApplication
def painted():
    QApplication.processEvents()
    print(time.process_time(), flush=True)
    os._exit(0)
QApplication.exec = staticmethod(painted)
main.main()
"""


def plant_and_plan(lots):
    """Dated weeks with two shifts, and about a lot for each order, which overloads a few weeks."""
    plant = large_plant(items=lots // 18, machines=30, load=0.5)
    monday, week = datetime(2027, 1, 4), timedelta(7)
    plant = replace(
        plant,
        periods=tuple(
            Period(period.name, monday + n * week, monday + (n + 1) * week)
            for n, period in enumerate(plant.periods)
        ),
        shifts=(Shift(None, tuple(range(6)), clock(6), clock(22)),),
        rates=tuple(replace(rate, time_per_unit=rate.time_per_unit * 0.7) for rate in plant.rates),
        capacity=(),
    )
    rates, used, planned = {}, {}, []
    for rate in plant.rates:
        rates.setdefault(rate.item, []).append(rate)
    # Some orders share a lot with the item's order before, to reach the number of lots exactly.
    repeats = [n + 1 for n, (a, b) in enumerate(pairwise(plant.demand)) if a.item == b.item]
    sharing = set(random.Random(0).sample(repeats, len(plant.demand) - lots))
    for n, order in enumerate(plant.demand):
        if n in sharing:
            planned[-1] = replace(planned[-1], quantity=planned[-1].quantity + order.quantity)
            continue
        rate = min(rates[order.item], key=lambda rate: used.get((rate.machine, order.period), 0))
        slot = rate.machine, order.period
        used[slot] = used.get(slot, 0) + order.quantity * rate.time_per_unit
        planned.append(Lot(*slot, order.item, order.quantity))
    return plant, LotPlan(tuple(planned))


def now():
    return np.array([time.perf_counter(), time.process_time()])


def timed(steps):
    """Milliseconds from each step until all that it changed is painted."""
    times = []
    for step in steps:
        began = now()
        step()
        for _ in range(3):  # A scene's update takes more than one turn to reach the screen.
            QApplication.processEvents()
        times.append(now() - began)
    return 1000 * np.array(times)


def longest_stall(start, finished):
    """The longest gap between two ticks of a timer. CPU time includes the other threads'."""
    ticks, loop = [now()], QEventLoop()
    timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)

    def tick():
        ticks.append(now())
        if finished():
            loop.quit()

    timer.timeout.connect(tick)
    start()
    timer.start()
    QTimer.singleShot(PATIENCE_SECONDS * 1000, loop, loop.quit)
    loop.exec()
    timer.stop()
    assert finished(), "The window did not finish."
    return 1000 * np.diff(ticks, axis=0).max(axis=0)


def report(name, figures, unit, target):
    print(f"| {name} | {figures[0]:.0f} {unit} | {figures[1]:.0f} {unit} | {target} |", flush=True)


def report_frames(name, steps):
    report(name, 1000 / timed(steps).mean(axis=0), "fps", "30 fps or more")


def measure_viewing(gantt):
    middle = gantt.canvas.frame.body.center().toPoint()
    viewport = gantt.canvas.viewport()
    notches = [1] * 20 + [-1] * 20
    report_frames(
        "Zoom", (lambda n=n: turn_wheel(gantt.canvas, middle, n, CONTROL) for n in notches)
    )
    for name, share in (("most of the plan", 0.9), ("a fifth", 0.2), ("one week", 0.04)):
        gantt.time.show(0, share * gantt.time.limit)
        QTest.mousePress(viewport, Qt.MouseButton.MiddleButton, pos=middle)
        points = (middle - QPoint(6 + 2 * n, n) for n in range(40))
        report_frames(f"Pan, {name}", (lambda p=p: QTest.mouseMove(viewport, p) for p in points))
        QTest.mouseRelease(viewport, Qt.MouseButton.MiddleButton, pos=middle)
    gantt.time.fit()
    gantt.canvas.scroller.setValue(0)


def measure_editing(gantt, document):
    def lot(n):
        runs = [bar for bar in gantt.chart.bars if bar.style == "run" and bar.row == 1]
        return sorted(runs, key=lambda bar: bar.start - bar.end)[n]

    viewport, width = gantt.canvas.viewport(), gantt.canvas.width()
    start = centre(gantt, lot(0))
    # Each step is to a new place, so no preview is a remembered one.
    points = [QPoint(round(x), start.y()) for x in np.linspace(150, width - 50, 50)]
    drag(gantt, start, points[-1] + QPoint(20, 0), release=False)
    report_frames("Drag feedback", (lambda p=p: QTest.mouseMove(viewport, p) for p in points))
    assert gantt.feedback.marker is not None
    let_go(gantt, points[-1])

    times, steps = [], document.undo_stack.index()
    for n in range(1, 11):
        QTest.qWait(400)  # As a planner would; the edit before is saved meanwhile.
        start = centre(gantt, lot(n))
        end = QPoint((start.x() + 200) % (width - 200) + 150, start.y())
        drag(gantt, start, end, release=False)
        QApplication.processEvents()
        times += list(timed([lambda end=end: let_go(gantt, end)]))
        QTest.qWait(400)
        click(gantt, lot(n + 10))
        times += list(timed([lambda: press(gantt, Qt.Key.Key_S)]))
    assert document.undo_stack.index() == steps + 20
    report("Edit shown, median", np.median(times, axis=0), "ms", "100 ms or less")
    report("Edit shown, slowest of 20", np.max(times, axis=0), "ms", "100 ms or less")


def measure_stalls(window, folder, seconds):
    def report_stall(name, start, finished):
        report(f"Longest stall, {name}", longest_stall(start, finished), "ms", "100 ms or less")

    project = window.projects.current
    optimiser, options = project.optimiser, Options(time_limit=seconds)
    report_stall("solving", lambda: optimiser.start(options), lambda: not optimiser.running)
    exported = folder / "plan.xlsx"
    with mock.patch.object(QFileDialog, "getSaveFileName", return_value=(str(exported), "")):
        report_stall("exporting", window.commands.export.trigger, lambda: not window.tasks.busy)
    assert exported.exists()

    plant, workbook = project.document.plant, folder / "plant.xlsx"
    write_plant(replace(plant, demand=plant.demand[1:]), workbook)

    def imported():
        dialog = QApplication.activeModalWidget()
        for box in dialog.findChildren(QDialogButtonBox) if dialog else ():
            for button in box.buttons():
                if box.buttonRole(button) == box.ButtonRole.AcceptRole and button.isVisible():
                    button.click()
        ticks.append(project.document.plant is not plant)
        return sum(ticks) > 5  # The new data is painted too.

    ticks = []
    report_stall("importing", lambda: window.imports.open_path(workbook, update=True), imported)


def measure_start():
    times = []
    for _ in range(3):
        began = time.perf_counter()
        with subprocess.Popen([sys.executable, "-c", FIRST_PAINT], stdout=subprocess.PIPE) as child:
            cpu = float(child.stdout.readline())
            times.append((time.perf_counter() - began, cpu))
    report("Window appears", 1000 * np.median(times, axis=0), "ms", "2000 ms or less")


def open_window(lots):
    plant, plan = plant_and_plan(lots)
    window = app.start(QApplication.instance() or QApplication([]))
    window.resize(1366, 768)
    app.load_ahead(window)
    window.projects.create("Benchmark", lambda: Contents.of(plant, plan))
    longest_stall(lambda: None, lambda: window.workspace is not None)
    window.activateWindow()
    QTest.qWait(1000)
    return window


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lots", type=int, default=5000)
    parser.add_argument("--solve-seconds", type=float, default=15)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["LOTWRIGHT_DATA_DIR"] = folder
        window = open_window(arguments.lots)
        document, gantt = window.workspace.document, window.workspace.board.gantt
        print(f"{len(document.plan.lots)} lots, {len(document.result.findings)} problems\n")
        print("| Measure | Clock | CPU time | Target |\n|---|---|---|---|")
        measure_start()
        measure_viewing(gantt)
        measure_editing(gantt, document)
        measure_stalls(window, Path(folder), arguments.solve_seconds)
        window.close()


if __name__ == "__main__":
    main()
