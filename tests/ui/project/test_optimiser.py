"""How a solve's plans reach the document. The solver is scripted here, and real in window/."""

from dataclasses import replace
from queue import Empty, Queue

import pytest
from PySide6.QtWidgets import QMenu

from solver import runner
from solver.messages import InputError, Message
from solver.result import NoPlanError, Options, Progress
from tests.projects import PLANS, full_contents
from ui.project.document import Document
from ui.project.optimiser import Optimiser

WAIT = 30_000


def plan_of(quantity):
    plan = PLANS["lots"]
    return replace(plan, lots=(replace(plan.lots[0], quantity=quantity), plan.lots[1]))


class Script:
    def __init__(self, qtbot):
        self.qtbot, self.steps = qtbot, Queue()
        self.document = Document(full_contents())
        self.optimiser = Optimiser(self.document)

    def solve(self, plant, options, start, on_progress, stop, **_):
        self.start, best = start, runner.evaluate(plant, start)
        while not stop.is_set():
            try:
                step = self.steps.get(timeout=0.01)
            except Empty:
                continue
            if isinstance(step, Exception):
                raise step
            best = runner.evaluate(plant, step)
            on_progress(Progress(phase="", seconds=1, seconds_left=9, best=best, bound=None))
        return replace(best, bound=1.0)

    def find(self, quantity):
        with self.qtbot.waitSignal(self.optimiser.progressed, timeout=WAIT):
            self.steps.put(plan_of(quantity))

    def stop(self):
        with self.qtbot.waitSignal(self.optimiser.ended, timeout=WAIT):
            self.optimiser.stop()

    def labels(self):
        stack = self.document.undo_stack
        return [stack.text(n) for n in range(stack.count())]


@pytest.fixture
def script(qtbot, monkeypatch):
    script = Script(qtbot)
    monkeypatch.setattr(runner, "solve", script.solve)
    script.optimiser.start(Options())
    yield script
    script.optimiser.finish()


def test_plans_show_as_they_arrive_and_make_one_undo_step(script):
    for quantity in (45.0, 44.0):
        script.find(quantity)
        assert script.document.result.plan == plan_of(quantity)
    script.stop()
    assert script.start == PLANS["lots"]
    assert (script.labels(), script.document.result.bound) == (["Optimise"], 1.0)
    script.document.undo_stack.undo()
    assert script.document.plan == PLANS["lots"]


def test_a_run_that_changes_nothing_adds_its_proof_but_no_step(script):
    script.stop()
    assert (script.labels(), script.document.result.bound) == ([], 1.0)


def test_a_repair_is_its_own_step_and_remembers_the_plan_before(script):
    script.find(45.0)
    script.stop()
    script.optimiser.start(Options(repair=True))
    script.find(46.0)
    script.stop()
    assert script.labels() == ["Optimise", "Repair"]
    assert script.document.changed_from == plan_of(45.0)


def edit_plan(document):
    document.edit_plan("Mine", plan_of(99.0))


def edit_data(document):
    document.edit_plant("Mine", replace(document.plant, demand=document.plant.demand[:1]))


def delete_scenario(document):
    document.edit("Mine", document.contents.without(1))


@pytest.mark.parametrize(
    "change", [edit_plan, edit_data, delete_scenario, lambda document: document.undo_stack.undo()]
)
@pytest.mark.parametrize("answer", ["accept", "discard"])
def test_a_result_never_overwrites_a_change_but_is_kept_and_offered(script, qtbot, change, answer):
    document = script.document
    script.find(45.0)
    change(document)
    mine = document.contents
    with qtbot.waitSignal(script.optimiser.held_back, timeout=WAIT):
        script.find(44.0)
    with qtbot.waitSignal(script.optimiser.offered, timeout=WAIT) as offer:
        script.stop()
    both = document.contents
    assert (both.scenarios[:-1], both.current) == (mine.scenarios, mine.current)
    assert both.scenarios[-1].plan == plan_of(44.0)

    if answer == "accept":
        script.optimiser.accept(*offer.args)
        assert document.plan == plan_of(44.0)
        assert document.result.plant is document.plant
        assert (document.result.bound is None) == (change is edit_data)
        assert len(document.scenarios) == 2
    else:
        script.optimiser.discard(offer.args[0])
        assert document.contents.scenarios == mine.scenarios
    document.undo_stack.undo()
    assert document.contents is both


def test_a_kept_plan_that_the_planner_has_worked_on_is_not_discarded(script, qtbot):
    edit_plan(script.document)
    script.find(44.0)
    with qtbot.waitSignal(script.optimiser.offered, timeout=WAIT) as offer:
        script.stop()
    script.document.switch_scenario(3)
    script.document.edit_plan("More", plan_of(43.0))
    script.optimiser.discard(offer.args[0])
    assert script.document.contents.find(3).plan == plan_of(43.0)


def test_plans_go_to_the_scenario_that_was_optimised(script):
    script.document.switch_scenario(2)
    script.find(45.0)
    script.stop()
    assert (script.document.scenario.id, script.document.plan) == (2, None)
    assert script.document.contents.find(1).plan == plan_of(45.0)


def test_the_plan_holds_still_under_an_open_menu(script, qtbot):
    menu = QMenu()
    qtbot.addWidget(menu)
    menu.addAction("Split")
    menu.popup(menu.pos())
    script.find(45.0)
    script.optimiser.stop()
    qtbot.wait(150)
    assert script.document.plan == PLANS["lots"]
    with qtbot.waitSignal(script.optimiser.ended, timeout=WAIT):
        menu.close()
    assert script.document.plan == plan_of(45.0)


@pytest.mark.parametrize("error", [InputError(Message("Why")), NoPlanError(Message("Why"))])
def test_a_refusal_is_passed_on(script, qtbot, error):
    with qtbot.waitSignal(script.optimiser.refused, timeout=WAIT) as refused:
        script.steps.put(error)
    assert str(refused.args[0]) == "Why"
    assert not script.optimiser.running
