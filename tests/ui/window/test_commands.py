import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QAction, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLabel, QMenu

from solver import runner
from solver.messages import Finding, Message
from solver.result import Options
from storage.workbook import write_plant
from tests.projects import COLA, LIME, PLANS
from ui.board.stack import ChartStack
from ui.dialogs.advanced import AdvancedDialog
from ui.dialogs.changes import ChangesDialog
from ui.dialogs.importing import ImportDialog
from ui.theme import apply_theme, colours
from ui.window.actions.scenarios import NameDialog
from ui.window.help import HelpWindow, help_folder
from ui.window.workspace.figures import verdict


def name_it(planner, name):
    field = planner.dialog(NameDialog).field
    field.selectAll()
    planner.qtbot.keyClicks(field, name)
    planner.qtbot.keyClick(field, Qt.Key.Key_Return)


def saved_names(planner):
    return [scenario.name for scenario in planner.on_disk().scenarios]


def test_scenarios_are_copied_renamed_deleted_and_brought_back(planner):
    commands, other = planner.window.commands, "O'Neill's <rush>"
    planner.press("Ctrl+N")
    name_it(planner, " base ")
    assert "Another scenario" in planner.dialog(NameDialog).fault.text()
    name_it(planner, "R&D")
    assert commands.undo.text() == "&Undo: Copy the scenario as R&&D"
    planner.document.edit_plan("Unfreeze", replace(PLANS["lots"], frozen_through=None))
    commands.rename_scenario.trigger()
    name_it(planner, "Night shift")
    assert planner.window.toolbar.scenario.currentText() == "Night shift"
    assert saved_names(planner) == ["Base", other, "Night shift"]
    assert planner.on_disk().find(1).plan == PLANS["lots"]

    commands.delete_scenario.trigger()
    assert saved_names(planner) == ["Base", other]
    planner.press("Ctrl+Z")
    assert planner.on_disk().current.plan.frozen_through is None
    planner.press("Ctrl+Y")
    assert saved_names(planner) == ["Base", other]


def test_the_question_is_chosen_in_the_toolbar_or_before_the_first_plan(planner):
    toolbar, workspace = planner.window.toolbar, planner.workspace
    for board in ("FlowBoard", "PullBoard"):
        planner.qtbot.keyClick(toolbar.question, Qt.Key.Key_Down)
        planner.until(lambda: planner.document.result)
        assert type(workspace.page).__name__ == board
    planner.qtbot.keyClick(toolbar.scenario, Qt.Key.Key_Down)
    assert workspace.page is workspace.no_plan
    planner.qtbot.keyClick(workspace.no_plan.questions["lots"], Qt.Key.Key_Space)
    planner.click(workspace.no_plan.by_hand)
    assert type(workspace.page).__name__ == "LotsBoard"
    assert [each.kind for each in planner.on_disk().scenarios] == ["pull", "lots"]


def test_a_problem_leads_to_its_lot(planner):
    plan, workspace = PLANS["lots"], planner.workspace
    too_large = replace(plan.lots[0], quantity=900.0)
    planner.document.edit_plan("Resize", replace(plan, lots=(too_large, plan.lots[1])))
    assert "broken" in workspace.verdict.text.text()
    planner.press("Ctrl+2")
    view = workspace.problems.list
    planner.until(lambda: view.visualRect(view.model().index(0, 0)).isValid())
    planner.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(60, 6))
    assert workspace.page is workspace.board
    assert [bar.entry for bar in workspace.board.gantt.selected] == [0]


@pytest.mark.parametrize(
    ("share", "text"),
    [
        (1.0, "The best possible"),
        (0.99999, "At most 0.1% above the best possible"),
        (0.8, "At most 25% above the best possible"),
        (0.0, "Keeps every rule"),
    ],
)
def test_the_verdict_claims_only_what_is_proven(planner, share, text):
    result = planner.document.result
    assert verdict(replace(result, bound=result.objective * share)).text == text


def drop(window, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    how = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    for event in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(window, event(QPointF(300, 300), *how))


@pytest.fixture
def changes(planner, tmp_path):
    """Tomorrow's workbook, which has lost an item, is dropped on the window."""
    plant = planner.document.plant
    tomorrow = replace(
        plant,
        items=plant.items[:1],
        rates=plant.rates[:1],
        demand=(replace(plant.demand[0], quantity=55.0),),
        **dict.fromkeys(("changeovers", "test_cells"), ()),
        **{sheet: getattr(plant, sheet)[:1] for sheet in ("jobs", "pull")},
    )
    write_plant(tomorrow, tmp_path / "Tuesday.xlsx")
    drop(planner.window, tmp_path / "Tuesday.xlsx")
    preview = planner.dialog(ImportDialog)
    planner.until(lambda: preview.plant)
    planner.qtbot.keyClick(preview, Qt.Key.Key_Return)
    return planner.dialog(ChangesDialog)


def test_tomorrows_workbook_shows_what_changes_and_keeps_what_applies(planner, changes):
    assert (40.0, 55.0) in [row[-2:] for row in changes.changes.report.table.rows]
    assert LIME in changes.lost.item(0).text()
    assert planner.document.plan == PLANS["lots"]
    planner.click(changes.apply)
    saved = planner.on_disk()
    assert [(lot.item, lot.pinned) for lot in saved.current.plan.lots] == [(COLA, True)]
    assert Path(saved.source).name == "Tuesday.xlsx"
    assert planner.document.undo_stack.undoText() == "Import Tuesday.xlsx"
    planner.press("Ctrl+Z")
    assert planner.on_disk().current.plan == PLANS["lots"]


def test_a_dropped_workbook_can_start_a_new_project_instead(planner, changes):
    planner.click(changes.as_new)
    planner.until(lambda: planner.project and planner.project.path.stem == "Tuesday")
    assert (len(planner.document.plant.items), planner.document.plan) == (1, None)


def test_advanced_options_reach_optimise_and_repair_uses_auto(planner, monkeypatch, tmp_path):
    asked = []

    def solve(plant, options, start, **_):
        asked.append(options)
        return runner.evaluate(plant, start)

    monkeypatch.setattr(runner, "solve", solve)
    planner.window.commands.advanced.trigger()
    dialog = planner.dialog(AdvancedDialog)
    assert not dialog.fix_by.isEnabled()
    dialog.method.setCurrentText("relax-and-fix")
    for box in (dialog.backend, dialog.fix_by):
        box.setCurrentIndex(1)
    for box, value in ((dialog.seed, 7), (dialog.threads, 1), (dialog.micro_periods, 4)):
        box.setValue(value)
    dialog.model_file.setText(str(tmp_path / "model.lp"))
    planner.click_button(dialog, "OK")
    planner.qtbot.keyClick(planner.window.toolbar.time_limit, Qt.Key.Key_Up)
    for keys in ("F5", "Ctrl+R"):
        planner.press(keys)
        planner.until(planner.window.commands.optimise.isEnabled)
    chosen = {"backend": "cbc", "seed": 7, "threads": 1, "micro_periods": 4, "time_limit": 30}
    first = Options(kind="lots", method="relax-and-fix", fix_by="machine-period", **chosen)
    assert asked[0] == replace(first, model_file=tmp_path / "model.lp")
    assert asked[1] == replace(first, method="auto", repair=True)


def test_theme_time_limit_and_layout_are_remembered(planner, launch):
    path = planner.project.path
    planner.window.commands.themes.actions()[2].trigger()
    planner.qtbot.keyClick(planner.window.toolbar.time_limit, Qt.Key.Key_Down)
    planner.workspace.panels.moveSplitter(200, 1)
    sizes = planner.workspace.panels.sizes()
    planner.press("F8")
    planner.window.close()
    apply_theme("light")

    again = launch()
    again.open(path)
    assert colours().dark and again.window.toolbar.seconds == 120
    assert not again.workspace.panels.isVisible()
    again.press("F8")
    again.until(lambda: again.workspace.panels.sizes()[0] == pytest.approx(sizes[0], abs=30))
    apply_theme("light")


def test_no_two_commands_share_a_shortcut_or_a_letter_in_one_menu(planner):
    for kind in ("lots", "flow", "pull"):
        planner.document.switch_kind(kind)
        planner.until(lambda: planner.document.result)
        menus = planner.window.menuBar().findChildren(QMenu)
        keys = [k.toString() for menu in menus for a in menu.actions() for k in a.shortcuts()]
        assert sorted(keys) == sorted(set(keys))
        for menu in menus:
            letters = re.findall("&(.)", " ".join(a.text() for a in menu.actions()).lower())
            assert sorted(letters) == sorted(set(letters)), (kind, menu.title())


@pytest.mark.parametrize("kind", ["lots", "flow"])
def test_tab_leads_round_the_whole_window(planner, kind):
    planner.document.switch_kind(kind)
    planner.press("Ctrl+1")
    window, visited = planner.window, []
    for _ in range(30):
        planner.qtbot.keyClick(window.focusWidget(), Qt.Key.Key_Tab)
        visited.append(window.focusWidget())
    chart = planner.workspace.board.gantt.canvas
    assert {window.toolbar.scenario, planner.workspace.tabs, chart} <= set(visited)


def test_the_guide_names_every_shortcut_of_the_window(planner):
    guide = (help_folder() / "guide.md").read_text(encoding="utf-8")
    keys = {
        action.shortcut().toString() for action in planner.window.commands.findChildren(QAction)
    }
    assert [key for key in keys if key not in guide] == []


def test_names_are_never_taken_for_markup(planner):
    planner.document.switch_scenario(2)
    labels = [each for each in planner.window.findChildren(QLabel) if "<i>Works" in each.text()]
    assert labels and all(each.textFormat() == Qt.TextFormat.PlainText for each in labels)


def test_help_follows_links_between_its_pages(launch):
    planner = launch()
    planner.press("F1")
    viewer = planner.window.findChild(HelpWindow)
    assert viewer.page.toPlainText().startswith("Planner's guide")
    viewer.page.anchorClicked.emit(QUrl("project-file.md#tables"))
    assert viewer.contents.currentItem().text() == "The project file"
    assert viewer.page.verticalScrollBar().value() > 0


def test_the_start_screen_loads_no_heavy_library():
    script = (
        "import sys, ui.app; ui.app.start(ui.app.QApplication([]));"
        "print({'numpy', 'numba', 'mip', 'openpyxl', 'pyqtgraph', 'sqlite_utils'} & {*sys.modules})"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert run.stdout.strip() == b"set()"


def test_a_long_problem_is_wrapped_rather_than_cut_short(planner):
    panel, notes = planner.workspace.problems, ("Short", "A long explanation. " * 20)
    findings = tuple(Finding(Message(text), "warning") for text in notes)
    panel.set_result(replace(planner.document.result, notes=findings))

    def height(from_last):
        return panel.list.visualRect(panel.model.index(panel.model.rowCount() - from_last)).height()

    planner.until(lambda: height(1) > 2 * height(2) > 0)


@pytest.mark.parametrize("kind", ["lots", "flow", "pull"])
def test_every_board_fits_a_small_laptop_at_150_percent(planner, kind):
    planner.window.resize(910, 470)
    planner.document.switch_kind(kind)
    planner.until(lambda: planner.workspace.page is planner.workspace.board)
    stack = planner.workspace.board.findChild(ChartStack)
    planner.until(lambda: stack.sizes()[-1] == 0)
    assert planner.window.size().toTuple() == (910, 470)


def test_the_progress_figures_are_whole_in_a_narrow_window(planner):
    planner.window.resize(910, 470)
    progress = planner.workspace.progress
    progress.end(replace(planner.document.result, bound=1_234_567.89), "")
    planner.until(lambda: progress.values.width() >= progress.values.sizeHint().width() > 0)
