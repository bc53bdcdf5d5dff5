"""How an import's time grows with its rows, and whether the window stays alive meanwhile.

Times are the process's CPU time, which is the one to trust on a busy machine. The longest stall
is also given by the clock.
"""

import argparse
import gc
import os
import random
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from storage.workbook import read_workbook
from ui.dialogs.importing import ImportDialog

MONDAY, WEEKS, MACHINES = date(2027, 1, 4), 26, 10


def order_lines(rows, items) -> Iterator[list]:
    rng = random.Random(0)
    yield ["Order", "Item", "Due date", "Quantity", "Customer"]
    for n in range(rows):
        due = MONDAY + timedelta(rng.randrange(7 * WEEKS))
        yield [f"SO-{n}", rng.choice(items), due, rng.randrange(1, 500), f"Shop {n % 700}"]


def changeovers(rows, items) -> Iterator[list]:
    rng = random.Random(0)
    yield ["Machine", "From", "To", "Time", "Cost"]
    for n in range(rows):
        pair, machine = divmod(n, MACHINES)
        before, after = divmod(pair, len(items))
        yield [f"Line {machine}", items[before], items[after], rng.randrange(90), rng.random() * 99]


def save_plant(path, rows, sheet):
    """With `rows` rows on that sheet: Demand or Changeovers."""
    items = [f"Item {n}" for n in range(400)]
    lines = [f"Line {n}" for n in range(MACHINES)]
    weeks = [MONDAY + timedelta(7 * n) for n in range(WEEKS + 1)]
    sheets = {
        "Demand": order_lines(rows if sheet == "Demand" else 100, items),
        "Changeovers": changeovers(rows if sheet == "Changeovers" else 0, items),
        "Items": [["Item"], *([item] for item in items)],
        "Machines": [["Machine"], *([line] for line in lines)],
        "Rates": [["Item", "Machine", "Time per unit"], *([i, lines[0], 0.01] for i in items)],
        "Periods": [
            ["Period", "Start", "End"],
            *([f"W{n + 1}", *weeks[n : n + 2]] for n in range(WEEKS)),
        ],
    }
    book = Workbook(write_only=True)
    for name, content in sheets.items():
        page = book.create_sheet(name)
        for row in content:
            page.append(row)
    book.save(path)
    return path


def with_formatting(source, path):
    """The first sheet gets an empty, formatted cell in every row down to Excel's last."""
    rows = "".join(f'<row r="{n}"><c r="A{n}" s="1"/></row>' for n in range(2000, 1_048_577))
    with ZipFile(source) as old, ZipFile(path, "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            content = old.read(name)
            if name.endswith("sheet1.xml"):
                content = content.replace(b"</sheetData>", f"{rows}</sheetData>".encode())
            new.writestr(name, content)
    return path


def report(label, path, base=None):
    began = time.process_time()
    plant = read_workbook(path, base=base).plant
    print(f"{label:<44}{time.process_time() - began:7.2f} s", flush=True)
    return plant


def longest_gap(moments):
    return f"{1000 * max(after - before for before, after in pairwise(moments)):.0f} ms"


def watch_dialog(path):
    """The longest gap between turns of the event loop until the preview has been painted."""
    loop, beat = QEventLoop(), QTimer(interval=5)
    by_clock, by_work = [time.perf_counter()], [time.process_time()]
    dialog = ImportDialog(path, None, None)

    def turn():
        by_clock.append(time.perf_counter())
        by_work.append(time.process_time())
        if dialog.survey is not None:
            QTimer.singleShot(300, loop.quit)

    beat.timeout.connect(turn)
    beat.start()
    dialog.open()
    loop.exec()
    beat.stop()
    dialog.reject()
    return f"{longest_gap(by_work)}, or {longest_gap(by_clock)} by the clock"


def wait_for_cancel(path):
    """The dialog closes at once; the reading ends at its next report of progress."""
    reports = [time.process_time()]
    read_workbook(path, on_progress=lambda _: reports.append(time.process_time()))
    return longest_gap(reports)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[10_000, 100_000, 1_000_000])
    sizes = parser.parse_args().rows
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    sys.setswitchinterval(0.0005)  # As the real window does, with the next lines.
    gc.set_threshold(50_000)
    gc.freeze()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small = save_plant(folder / "small.xlsx", 1000, "Demand")
        base = report("1,000 order lines", small)
        report("The same, formatted to the last row", with_formatting(small, folder / "long.xlsx"))
        watch_dialog(small)  # Loads the fonts and styles.
        for rows in sizes:
            lines = order_lines(rows, [item.name for item in base.items])
            extract = folder / "demand.csv"
            extract.write_text("\n".join(",".join(map(str, line)) for line in lines), "utf-8")
            report(f"{rows:,} order lines, CSV", extract, base)
            for sheet in "Demand", "Changeovers":
                path = save_plant(folder / "plant.xlsx", rows, sheet)
                report(f"{rows:,} rows of {sheet}, .xlsx", path)
                if rows == 100_000:
                    print(f"  longest stall of the window: {watch_dialog(path)}")
                    print(f"  longest wait for Cancel: {wait_for_cancel(path)}")
    application.quit()


if __name__ == "__main__":
    main()
