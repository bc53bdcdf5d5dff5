from threading import Event

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox

from storage.workbook import Cancelled, ImportChoices
from tests.storage.workbook.books import LOTS, MESSY, Books, demand
from ui.dialogs.importing import ImportDialog
from ui.dialogs.importing import dialog as dialog_module

LEFT = Qt.MouseButton.LeftButton
WAIT = 30_000


@pytest.fixture
def books(tmp_path):
    return Books(tmp_path)


@pytest.fixture
def preview(qtbot):
    def open_dialog(path, choices=None, base=None):
        dialog = ImportDialog(path, choices, base)
        qtbot.addWidget(dialog)
        dialog.open()
        qtbot.waitUntil(dialog.import_button.isVisible, timeout=WAIT)
        return dialog

    return open_dialog


def choose(qtbot, dialog, combo, value):
    before = dialog.survey
    combo.showPopup()
    view = combo.view()
    view.setCurrentIndex(view.model().index(combo.findData(value), 0))
    qtbot.keyClick(view, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: dialog.survey is not before, timeout=WAIT)


def click_row(qtbot, view, row, column=0):
    index = view.model().index(row, column)
    qtbot.mouseClick(view.viewport(), LEFT, pos=view.visualRect(index).center())


def lines(tree):
    items = map(tree.topLevelItem, range(tree.topLevelItemCount()))
    return [tuple(item.text(column) for column in range(3)) for item in items]


def test_the_preview_shows_what_was_recognised_and_ignored(qtbot, preview):
    dialog = preview(MESSY / "office-habits.xlsx")
    mapping = dialog.mapping
    assert lines(mapping.sheets)[:3] == [
        ("Read me", "ignored", ""),
        ("Settings", "Settings", "5"),
        ("Products", "Items", "8"),
    ]
    click_row(qtbot, mapping.sheets, 2)
    assert [mapping.preview.meaning(position) for position in (1, 4)] == ["Item", "ignored"]
    qtbot.mouseClick(dialog.import_button, LEFT)
    assert dialog.result() == QDialog.DialogCode.Accepted and len(dialog.plant.items) == 8


def test_errors_bar_the_import_and_lead_to_their_cells(qtbot, preview):
    dialog = preview(MESSY / "broken.xlsx")
    assert dialog.remarks.rowCount() == 6 and not dialog.import_button.isEnabled()
    row = next(n for n in range(6) if "Rates!B5" in dialog.remarks.text(n))
    click_row(qtbot, dialog.remark_list, row)
    cell = dialog.mapping.cells.currentIndex()
    assert cell.data() == "Machnie 2" and "Machine 2" in cell.data(Qt.ItemDataRole.ToolTipRole)
    dialog.accept()
    assert dialog.isVisible() and dialog.plant is None


def test_an_open_question_is_asked_and_its_answer_kept(qtbot, preview, books):
    dialog = preview(books.save(Demand=[["Item", "W1", "W2"], ["Cola", "1.234", 0]]))
    assert dialog.plant is None and "Demand!B2" in dialog.decimal.label.text()
    assert dialog.dates.isHidden()
    choose(qtbot, dialog, dialog.decimal.answers, "comma")
    assert demand(dialog.plant) == {("Cola", "W1"): 1234}
    assert dialog.choices == ImportChoices(decimal="comma")


def test_a_sheet_and_a_column_mapped_by_hand_are_remembered(qtbot, preview, books):
    theirs = [["Item", "Machine", "Takt"], *LOTS["Rates"][1:]]
    clean, path = books.plant(), books.save(Rates=None, Tabelle1=theirs)
    dialog = preview(path)
    mapping = dialog.mapping
    click_row(qtbot, mapping.sheets, 4)
    choose(qtbot, dialog, mapping.sheet_as, "Rates")
    assert dialog.plant is None
    click_row(qtbot, mapping.cells, 1, 2)
    choose(qtbot, dialog, mapping.column_as, "Time per unit")
    assert dialog.plant == clean
    assert preview(path, ImportChoices.from_json(dialog.choices.to_json())).plant == clean


def test_a_csv_file_is_given_its_table_by_hand(qtbot, preview, books, tmp_path):
    path = tmp_path / "export.csv"
    path.write_text("Item,Near,Far\nCola,1,2\n", "utf-8")
    dialog = preview(path, base=books.plant())
    assert dialog.plant is None
    choose(qtbot, dialog, dialog.mapping.sheet_as, "Demand")
    assert demand(dialog.plant) == {("Cola", "Near"): 1, ("Cola", "Far"): 2}


def test_a_file_that_cannot_be_read_can_be_mended_and_read_again(qtbot, preview, books, tmp_path):
    dialog = preview(tmp_path / "plant.xlsx")
    assert "no such file" in dialog.remarks.text(0)
    books.save()
    qtbot.mouseClick(dialog.again_button, LEFT)
    qtbot.waitUntil(dialog.import_button.isEnabled, timeout=WAIT)
    assert dialog.mapping.isVisible() and dialog.plant == books.plant()


@pytest.mark.parametrize(("changes", "asks"), [({}, False), ({"Capacity": None}, True)])
def test_only_a_clean_workbook_passes_unasked(qtbot, books, changes, asks):
    dialog = ImportDialog(books.save(**changes), None, None, accept_if_clean=True)
    qtbot.addWidget(dialog)
    dialog.open()
    qtbot.waitUntil(lambda: dialog.plant is not None, timeout=WAIT)
    assert dialog.isVisible() == asks


def test_progress_shows_and_cancel_stops_the_reading(qtbot, monkeypatch, tmp_path):
    stopped = Event()

    def endless(path, choices, base, progress):
        try:
            while not stopped.wait(0.01):
                progress(0.4)
        except Cancelled:
            stopped.set()
            raise

    monkeypatch.setattr(dialog_module, "survey_file", endless)
    dialog = ImportDialog(tmp_path / "large.xlsx", None, None)
    qtbot.addWidget(dialog)
    dialog.open()
    qtbot.waitUntil(lambda: dialog.progress.value() == 40, timeout=WAIT)
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert dialog.isVisible()
    qtbot.mouseClick(dialog.buttons.button(QDialogButtonBox.StandardButton.Cancel), LEFT)
    assert stopped.wait(30) and dialog.plant is None and not dialog.isVisible()
