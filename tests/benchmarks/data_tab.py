"""How long the Data tab keeps the planner waiting on sheets of 100,000 rows.

    python -m tests.benchmarks.data_tab

Times are the window's own CPU time, so other work on the machine disturbs them little.
"""

import os
import time
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from solver.lots.plan import LotPlan
from solver.plant import Capacity, Demand, Item, Machine, Period, Plant, Rate
from storage.schema import sheets
from tests.ui.tables import gestures as user
from ui.data.tab import DataTab
from ui.project.document import Document

ITEMS, MACHINES, PERIODS = 2000, 50, 50


def large_plant() -> Plant:
    items = [f"Item {n}" for n in range(ITEMS)]
    machines = [f"Line {n}" for n in range(MACHINES)]
    periods = [f"W{n}" for n in range(PERIODS)]
    return Plant(
        items=tuple(Item(name, holding_cost=1.0, backlog_cost=5.0) for name in items),
        machines=tuple(map(Machine, machines)),
        rates=tuple(
            Rate(item, machine, 1 + i * m % 997 / 100, setup_time=10.0)
            for i, item in enumerate(items)
            for m, machine in enumerate(machines)
        ),
        periods=tuple(map(Period, periods)),
        demand=tuple(
            Demand(item, period, 1.0 + i * t % 500)
            for i, item in enumerate(items)
            for t, period in enumerate(periods)
        ),
        capacity=tuple(
            Capacity(machine, period, 9e3) for machine in machines for period in periods
        ),
    )


@contextmanager
def timed(what: str, times: int = 1):
    QTest.qWait(50)
    began = time.thread_time()
    yield
    QApplication.processEvents()
    print(f"{what:<40}{(time.thread_time() - began) / times * 1000:8.0f} ms", flush=True)


def work_on(tab: DataTab, sheet, column: int) -> None:
    with timed(f"{sheet.name}: open"):
        tab.show_sheet(sheet)
    view = tab.page.view
    user.click_cell(view, 5, column)
    with timed(f"{sheet.name}: scroll a page", 20):
        for _ in range(20):
            user.press(Qt.Key.Key_PageDown)
    with timed(f"{sheet.name}: type a cell", 5):
        user.write("7.5\n" * 5)
    with timed(f"{sheet.name}: undo"):
        tab.document.undo_stack.undo()
    with timed(f"{sheet.name}: sort"):
        user.click_heading(view, column)
    with timed(f"{sheet.name}: select all"):
        user.press(Qt.Key.Key_A, user.CTRL)
    with timed(f"{sheet.name}: copy all"):
        user.press(Qt.Key.Key_C, user.CTRL)
    for text in ("item 1", "item 19"):
        with timed(f"{sheet.name}: filter by '{text}'"):
            tab.page.search.setText(text)
            QTest.keyClick(tab.page.search, Qt.Key.Key_Return)


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    app = QApplication([])
    tab = DataTab(Document.of(large_plant()))
    tab.resize(1366, 540)
    tab.show()
    QTest.qWaitForWindowActive(tab)
    work_on(tab, sheets.RATES, 2)
    work_on(tab, sheets.DEMAND, 3)
    tab.show_sheet(sheets.ITEMS)
    user.click_cell(tab.page.view, 0, 0)
    with timed("Rename an item"):
        user.write("X\n")
    tab.document.edit_plan("Plan", LotPlan())
    user.click_cell(tab.page.view, 0, 3)
    with timed("Type a cell, and judge a plan again", 5):
        user.write("7.5\n" * 5)
    app.quit()


if __name__ == "__main__":
    main()
