import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from solver.flow.retime import retime
from solver.flow.shop import flow_shop
from solver.plant import Job
from tests.flow_shops import shop_of
from tests.ui import gestures
from tests.ui.gestures import CONTROL, LEFT, bar_of, centre, click, drag, press
from ui.flow import advisor
from ui.flow.board import FlowBoard
from ui.project.document import Document

MINUTES = {"x": {"A": 20, "B1": 100}, "y": {"A": 30, "B1": 40, "B2": 60}, "z": {"A": 10, "B1": 20}}
PLANT = shop_of(MINUTES, slots=1)
# Entries 0 to 2 are x, y and z on A, and 3 to 5 are the same on B1.
PLAN = retime(flow_shop(PLANT), {0: [0, 1, 2], 1: [0, 1, 2]}, {})
A, B1, B2 = 0, 2, 3  # Rows.


@pytest.fixture
def board(qtbot):
    board = FlowBoard(Document.of(PLANT, PLAN))
    qtbot.addWidget(board)
    board.resize(1300, 620)
    with qtbot.waitActive(board, timeout=30_000):
        board.show()
        board.activateWindow()
    board.gantt.setFocus()
    return board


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


@pytest.mark.parametrize("waits", [True, False])
def test_a_large_schedule_is_retimed_beside_the_drag(board, qtbot, monkeypatch, waits):
    threads, evaluate = [], advisor.evaluate

    def watched(plant, plan):
        threads.append(threading.current_thread())
        return evaluate(plant, plan)

    monkeypatch.setattr(advisor, "evaluate", watched)
    monkeypatch.setattr(advisor, "MOST_RETIMED_AT_ONCE", 0)
    gantt, target = board.gantt, board.gantt.point_at(B2, 80)
    drag(gantt, centre(gantt, bar_of(gantt, 4)), target, release=False)
    assert gantt.feedback.text.startswith("First on B2\n")
    if waits:
        qtbot.waitUntil(lambda: "40 min sooner" in gantt.feedback.text, timeout=30_000)
        assert threads and threading.main_thread() not in threads
    gestures.let_go(gantt, target)
    assert board.document.result.objective == 140
