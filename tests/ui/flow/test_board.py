import pkgutil
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from solver.flow.edits import set_pinned
from solver.flow.problem import flow_shop
from solver.flow.retime import retime
from solver.plant import Job
from tests.flow_shops import shop_of
from tests.ui import gestures
from tests.ui.boards import behind_another_tab, show_board
from tests.ui.gestures import CONTROL, LEFT, bar_of, centre, click, drag, press
from ui.flow.board import FlowBoard
from ui.gantt.layout import ChartArrays
from ui.gantt.legend import legend_entries
from ui.project.document import Document

MINUTES = {"x": {"A": 20, "B1": 100}, "y": {"A": 30, "B1": 40, "B2": 60}, "z": {"A": 10, "B1": 20}}
PLANT = shop_of(MINUTES, slots=1)
# Entries 0 to 2 are x, y and z on A, and 3 to 5 are the same on B1.
PLAN = retime(flow_shop(PLANT), {0: [0, 1, 2], 1: [0, 1, 2]}, {})
A, B1, B2 = 0, 2, 3  # Rows.


@pytest.fixture
def board(qtbot):
    return show_board(qtbot, FlowBoard(Document.of(PLANT, PLAN)))


def carry(board, entry, row, position):
    gantt = board.gantt
    drag(gantt, centre(gantt, bar_of(gantt, entry)), gantt.point_at(row, position), release=False)
    feedback = gantt.feedback
    gestures.let_go(gantt, gantt.point_at(row, position))
    return feedback


def test_a_drag_to_another_machine_shows_its_effect_retimes_and_is_undone(board):
    assert carry(board, 4, B2, 80).text == "First on B2\nFinishes 40 min sooner"
    assert board.document.plan.operations[4].machine == "B2"
    assert (board.document.result.objective, board.picked) == (140, [4])
    assert board.document.undo_stack.undoText() == "Move y"
    board.document.undo_stack.undo()
    assert board.document.plan == board.view.plan == PLAN


@pytest.mark.parametrize(
    ("entry", "row", "reason"),
    [(5, B1, "the buffer after A is full"), (3, B2, "no rate for x"), (3, A, "A is not in B")],
)
def test_a_refused_drag_gives_its_reason_and_changes_nothing(board, entry, row, reason):
    feedback = carry(board, entry, row, 25)
    assert feedback.verdict == "refused" and reason in feedback.text
    assert board.document.plan == PLAN


def test_after_a_double_click_the_whole_job_moves(board):
    gantt = board.gantt
    QTest.mouseDClick(gantt.canvas.viewport(), LEFT, pos=centre(gantt, bar_of(gantt, 5)))
    assert board.picked == [2, 5]
    assert carry(board, 5, B1, 25).verdict == "fine"
    assert [board.document.plan.operations[entry].start for entry in (2, 5)] == [0, 10]


def test_keys_move_and_pin_and_a_refusal_is_shown(board):
    gantt = board.gantt
    click(gantt, bar_of(gantt, 5))
    press(gantt, Qt.Key.Key_Left, CONTROL)
    assert board.document.plan.operations[5].start == 120
    press(gantt, Qt.Key.Key_Left, CONTROL)
    assert board.banner.isVisible() and "deadlock" in board.banner.text.text()
    press(gantt, Qt.Key.Key_P)
    assert board.document.plan.operations[5].pinned and board.inspector.pinned.isChecked()
    click(gantt, bar_of(gantt, 4))
    press(gantt, Qt.Key.Key_Down, CONTROL)
    assert (
        board.document.plan.operations[4].machine == board.inspector.machine.currentText() == "B2"
    )
    gestures.right_click(gantt, centre(gantt, bar_of(gantt, 1)))
    gestures.choose("Pin all that start by then")
    assert [e for e, o in enumerate(board.document.plan.operations) if o.pinned] == [0, 1, 3, 5]


def test_a_selection_traces_its_route_and_the_critical_path_can_be_shown(board):
    gantt = board.gantt
    press(gantt, Qt.Key.Key_C)
    assert board.view.critical == [0, 3, 4, 5] and len(gantt.canvas.marked_keys) == 4
    click(gantt, bar_of(gantt, 1))
    assert [(a.entry, b.entry) for a, b in gantt.canvas.route] == [(1, 4)]
    assert "blocks A" in board.advisor.tooltip(bar_of(gantt, 2, "blocked"))


def test_the_legend_has_flows_own_words_on_paper_as_on_screen(board):
    on_paper = legend_entries(ChartArrays(board.view.chart))
    assert on_paper == board.gantt.legend.entries and on_paper["run"] == "Processing"


def test_the_buffer_plot_shows_occupancy_against_slots(board):
    assert [series.name for series in board.buffers.series] == ["Waiting", "Slots"]
    assert board.buffers.describe(100, 0).endswith("Waiting: 1\nSlots: 1")
    assert board.buffers.describe(170, 0).endswith("Waiting: 0\nSlots: 1")


def test_a_problem_leads_to_its_job_and_a_new_job_offers_repair(board, qtbot):
    jobs = (*PLANT.jobs[:2], Job("z", "z", due=100.0), Job("rush", "y"))
    board.document.edit_plant("Add a job", replace(PLANT, jobs=jobs))
    board.go_to(board.document.result.findings[-1])
    assert board.picked == [5] and "z is 80 min late" in board.inspector.problems.text()
    with qtbot.waitSignal(board.repair_requested):
        QTest.mouseClick(board.banner.buttons[0], LEFT)


def test_a_key_that_has_nowhere_to_move_an_operation_says_so(board, qtbot):
    click(board.gantt, bar_of(board.gantt, 0))
    for key in (Qt.Key.Key_Left, Qt.Key.Key_Down):
        with qtbot.waitSignal(board.status) as said:
            press(board.gantt, key, CONTROL)
        assert "nowhere further" in said.args[0]


def test_behind_another_tab_the_board_waits_and_then_catches_up(qtbot):
    board = FlowBoard(Document.of(PLANT, PLAN))
    tabs = behind_another_tab(qtbot, board)
    board.document.edit_plan("Pin", set_pinned(PLAN, [0], True))
    assert board.view.plan == PLAN
    tabs.setCurrentWidget(board)
    assert board.view.plan.operations[0].pinned


@pytest.fixture
def slow_work(board, monkeypatch):
    """Makes the schedule count as large, and lists the thread of each evaluation and chart."""
    threads = []

    def watch(name):
        real = pkgutil.resolve_name(name)

        def watched(*arguments):
            threads.append(threading.current_thread())
            return real(*arguments)

        monkeypatch.setattr(name, watched)

    for module in ("ui.flow.advisor", "ui.flow.editor", "solver.flow.kind"):
        watch(f"{module}.evaluate")
    watch("ui.flow.view.chart")
    monkeypatch.setattr("ui.flow.view.LARGE_FROM", 0)
    return threads


def edited(qtbot, board):
    qtbot.waitUntil(lambda: not board.editor.busy, timeout=30_000)
    assert board.view.judged is board.document.result.evaluation
    return board.document.plan


@pytest.mark.parametrize("waits", [True, False])
def test_a_large_schedule_is_judged_off_the_thread(board, qtbot, slow_work, waits):
    gantt, target = board.gantt, board.gantt.point_at(B2, 80)
    drag(gantt, centre(gantt, bar_of(gantt, 4)), target, release=False)
    assert gantt.feedback.text.startswith("First on B2\n")
    if waits:
        qtbot.waitUntil(lambda: "40 min sooner" in gantt.feedback.text, timeout=30_000)
    judged_before = len(slow_work)
    gestures.let_go(gantt, target)
    assert edited(qtbot, board).operations[4].machine == "B2"
    assert not waits or len(slow_work) == judged_before + 1  # The chart.
    press(gantt, Qt.Key.Key_P)
    assert edited(qtbot, board).operations[4].pinned
    assert slow_work and threading.main_thread() not in slow_work


def test_no_other_edit_begins_while_a_large_schedule_is_retimed(board, qtbot, slow_work):
    click(board.gantt, bar_of(board.gantt, 4))
    board.editor.move_to(2)
    assert not board.commands.pin.isEnabled()
    assert board.gantt.canvas.advisor.rows_for(board.gantt.selected) is None
    board.editor.toggle_pin()
    assert not edited(qtbot, board).operations[4].pinned
    assert board.commands.pin.isEnabled() and board.gantt.canvas.advisor is board.advisor


@pytest.mark.parametrize("meanwhile", ["undo", "data", "optimiser"])
def test_a_slow_edit_gives_way_to_the_planner_only(board, qtbot, slow_work, meanwhile):
    document = board.document
    document.edit_plan("Pin", set_pinned(PLAN, [0], True))
    click(board.gantt, bar_of(board.gantt, 4))
    board.editor.move_to(2)
    if meanwhile == "undo":
        document.undo_stack.undo()
    elif meanwhile == "data":
        document.edit_plant("Data", replace(PLANT))
    else:
        document.edit_plan("Optimise", PLAN)
    moved = edited(qtbot, board).operations[4].machine == "B2"
    assert moved == (meanwhile == "optimiser") != board.banner.isVisible()
