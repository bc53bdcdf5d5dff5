"""Seeded runs of whatever a planner might do on the Data tab."""

import random

import pytest
from PySide6.QtWidgets import QMessageBox

from storage.schema import sheets
from storage.validate import faults
from tests.storage.editing.plants import FLOW, FLOW_PLAN, LOT_PLAN, LOTS
from tests.ui.tables import gestures as user
from tests.ui.tables.gestures import CTRL, Key
from ui.data.tab import DataTab
from ui.project.document import Document

TEXTS = ["0", "3", "-1", "x", "Cola", "Line 2", "W1", "Dark", "Saw", "Door", "Cut", "2027-01-05"]


def gesture(tab, rng):
    view, model = tab.page.view, tab.page.model
    if model.rowCount():
        user.click_cell(view, rng.randrange(model.rowCount()), rng.randrange(model.columnCount()))
    view.setFocus()
    block = "\n".join("\t".join(rng.choices(TEXTS, k=2)) for _ in range(rng.randint(1, 3)))
    rng.choice(
        [
            lambda: tab.show_sheet(rng.choice(sheets.SHEETS)),
            lambda: user.write(rng.choice(TEXTS) + rng.choice("\t\n")),
            lambda: user.paste(block),
            lambda: user.press(rng.choice([Key.Key_Delete, Key.Key_D, Key.Key_X]), CTRL),
            lambda: user.click_heading(view, rng.randrange(2)),
            lambda: rng.choice(view.actions()).trigger(),
            tab.document.undo_stack.undo,
        ]
    )()
    tab.page.view.finish_typing()
    for box in tab.findChildren(QMessageBox):
        if box.isVisible():
            user.click(box.buttons()[0])


@pytest.mark.parametrize("seed", range(2))
def test_the_data_stays_valid_and_in_view_and_undo_restores_it(qtbot, seed):
    plant, plan = [(LOTS, LOT_PLAN), (FLOW, FLOW_PLAN)][seed % 2]
    tab, rng = user.open_window(qtbot, DataTab(Document.of(plant, plan))), random.Random(seed)
    for _ in range(40):
        gesture(tab, rng)
        with qtbot.waitActive(tab):
            tab.activateWindow()
        model = tab.page.model
        assert not faults(tab.document.plant)
        waiting = {place.row for place in tab.editor.drafts if place.sheet is model.sheet}
        rows = sorted({*range(model.layout.size), *waiting})
        assert model.arrangement.filters or sorted(model.order) == rows
    tab.document.undo_stack.setIndex(0)
    assert (tab.document.plant, tab.document.plan, tab.editor.drafts) == (plant, plan, {})
