import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QApplication, QFileDialog

from solver.lots.plan import Lot, LotPlan
from storage import evaluate
from tests.example_results import OF_KIND, example_result
from tests.small_plant import small_result
from ui.preferences import Preferences
from ui.printing.dialog import PrintDialog
from ui.printing.output import save_pdf
from ui.printing.pages import CONTENT
from ui.printing.parts import printable_parts


@pytest.fixture
def dialog(qtbot):
    dialog = PrintDialog(printable_parts(small_result()), "Works")
    qtbot.addWidget(dialog)
    dialog.show()
    return dialog


@pytest.fixture
def save(qtbot, dialog, monkeypatch):
    def click(button, path):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
        qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
        qtbot.waitUntil(lambda: not dialog.busy, timeout=60_000)

    return click


def page_count(pdf):
    return len(re.findall(rb"/Type /Page\b", pdf.read_bytes()))


def texts_on(pages):
    drawn = []

    class Recorder(QPainter):
        def drawText(self, *arguments):
            drawn.append(arguments[-1])

    image = QImage(842, 595, QImage.Format.Format_RGB32)
    with Recorder(image) as painter:
        for page in pages:
            page(painter, CONTENT)
    return drawn


def test_a_pdf_has_the_gantt_and_a_run_sheet_for_each_machine(dialog, save, tmp_path):
    save(dialog.pdf_button, tmp_path / "plan")
    assert page_count(tmp_path / "plan.pdf") == 3
    assert "plan.pdf" in dialog.status.text()


def test_the_preview_follows_the_page(qtbot, dialog):
    def middle():
        return dialog.preview.grab(dialog.preview.rect().adjusted(0, 0, 0, -120)).toImage()

    first = middle()
    qtbot.mouseClick(dialog.preview.forward, Qt.MouseButton.LeftButton)
    assert middle() != first


def test_only_what_is_ticked_is_saved(qtbot, dialog, save, tmp_path):
    for row in (1, 2):
        dialog.choices.setCurrentRow(row)
        qtbot.keyClick(dialog.choices, Qt.Key.Key_Space)
    save(dialog.png_button, tmp_path / "gantt.png")
    image = QImage(str(tmp_path / "gantt.png"))
    colours = {image.pixelColor(x, y).name() for x in range(0, 2339, 9) for y in range(0, 600, 9)}
    assert {"#0072b2", "#e69f00"} <= colours


def test_numbered_pictures_replace_nothing_unasked(qtbot, dialog, save, tmp_path):
    (tmp_path / "plan-2.png").write_bytes(b"mine")
    for answer, count in (("Cancel", 1), ("Replace", 3)):
        save(dialog.png_button, tmp_path / "plan.png")
        buttons = QApplication.activeModalWidget().buttons()
        qtbot.mouseClick(next(b for b in buttons if answer in b.text()), Qt.MouseButton.LeftButton)
        qtbot.waitUntil(lambda: not dialog.busy, timeout=60_000)
        assert len(list(tmp_path.glob("*.png"))) == count


def test_the_folder_is_remembered_as_it_is_for_an_export(dialog, save, tmp_path):
    save(dialog.pdf_button, tmp_path / "plan.pdf")
    assert Preferences().folder() == tmp_path


def test_the_printer_gets_the_chosen_range(dialog, save, tmp_path, monkeypatch):
    def choose(chooser):
        printer = chooser.printer()
        printer.setOutputFileName(str(tmp_path / "printed.pdf"))
        printer.setPrintRange(QPrinter.PrintRange.PageRange)
        printer.setFromTo(2, 3)
        return 1

    monkeypatch.setattr(QPrintDialog, "exec", choose)
    save(dialog.print_button, None)
    assert page_count(tmp_path / "printed.pdf") == 2


@pytest.mark.parametrize("kind", ["pdf", "png"])
def test_a_file_that_cannot_be_written_is_explained(dialog, save, tmp_path, kind):
    save(getattr(dialog, f"{kind}_button"), tmp_path / "nowhere" / "plan")
    assert "no folder" in dialog.status.text()
    assert dialog.pdf_button.isEnabled()


def test_stopping_half_way_leaves_the_old_file(dialog, tmp_path):
    (tmp_path / "plan.pdf").write_bytes(b"yesterday")
    steps = save_pdf(dialog.preview.pages, tmp_path / "plan.pdf")
    next(steps)
    steps.close()
    assert [each.read_bytes() for each in tmp_path.glob("*.pdf")] == [b"yesterday"]


def test_a_long_run_sheet_loses_no_row_and_names_stay_plain(qapp):
    plant = small_result(items=("<b>=1&2", "Lime")).plant
    lots = tuple(Lot("Line 1", "Mon", "<b>=1&2", 700 + n) for n in range(60))
    parts = {part.name: part.pages for part in printable_parts(evaluate(plant, LotPlan(lots)))}
    pages = parts["Run sheet: Line 1"]
    texts = texts_on(pages)
    assert texts.count("<b>=1&2") == 60
    assert {str(700 + n) for n in range(60)} <= set(texts)
    assert texts.count("Quantity") == texts.count("Works · Breaks a rule") == len(pages) == 3


@pytest.mark.parametrize("name", OF_KIND.values())
def test_every_kind_prints(qapp, tmp_path, name):
    pages = [part.pages[0] for part in printable_parts(example_result(name))]
    list(save_pdf(pages, tmp_path / "plan.pdf"))
    assert page_count(tmp_path / "plan.pdf") == len(pages) > 2
