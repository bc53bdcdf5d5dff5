import threading
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.kind import kind_named
from solver.lots.plan import Lot
from solver.messages import InputError, Message
from storage.project import Project, read_project
from tests.projects import COLA, LIME, LINE, PLANS, full_contents, saved_part
from ui.project.autosave import Autosave
from ui.project.document import Document


@pytest.fixture
def document(qapp):
    return Document(full_contents())


def with_quantity(plan, quantity):
    return replace(plan, lots=(replace(plan.lots[0], quantity=quantity), *plan.lots[1:]))


def edit(document, what, number):
    """One labelled step of every sort that the window can make."""
    contents, scenario = document.contents, document.scenario
    lots = list(scenario.answers["lots"].plan.lots)
    place = number % (len(lots) + 1)
    if what == "add":
        lots.insert(place, Lot(LINE, f"W{number % 2 + 1}", (COLA, LIME)[number % 2], number / 7))
    elif what == "delete":
        del lots[place - 1 : place]
    elif what == "move":
        lots = lots[place:] + lots[:place]
    elif what == "pin":
        lots = [replace(lot, pinned=n < place) for n, lot in enumerate(lots)]
    elif what == "data":
        demand = tuple(replace(row, quantity=number) for row in document.plant.demand[: place + 1])
        document.edit_plant(what, replace(document.plant, demand=demand))
    elif what == "copy":
        document.edit(what, contents.with_copy(scenario, contents.unused_name("Copy")))
    elif what == "drop" and scenario.id != 1:
        document.edit(what, contents.without(scenario.id))
    document.edit_plan(what, replace(document.plan, lots=tuple(lots)))


EDITS = st.sampled_from(["add", "delete", "move", "pin", "data", "copy", "drop"])


@given(st.lists(st.tuples(EDITS, st.integers(0, 50)), max_size=12))
def test_edits_and_as_many_undos_restore_memory_and_disk(qapp, tmp_path_factory, edits):
    path = tmp_path_factory.mktemp("undo") / "plant.lotwright"
    document = Document(full_contents().without(2))
    autosave = Autosave(document, Project.create(path, document.contents))
    first, first_cost = saved_part(document.contents), document.result.objective

    def on_disk():
        assert autosave.flush()
        return saved_part(read_project(path))

    for what, number in edits:
        edit(document, what, number)
    last = saved_part(document.contents)
    assert on_disk() == last
    for _ in range(document.undo_stack.count()):
        document.undo_stack.undo()
    assert saved_part(document.contents) == on_disk() == first
    assert document.result.objective == first_cost
    document.undo_stack.setIndex(document.undo_stack.count())
    assert saved_part(document.contents) == on_disk() == last
    autosave.close()


def test_an_edit_is_judged_labelled_and_loses_the_proof(document):
    assert document.result.bound == 50.25
    document.edit_plan("Resize\nthe lot", with_quantity(document.plan, 60.0))
    assert document.result.plan is document.plan
    assert document.result.bound is None
    assert document.undo_stack.undoText() == "Resize the lot"
    document.undo_stack.undo()
    assert document.result.bound == 50.25


def test_new_data_judges_the_same_plan_again(document):
    cost = document.result.objective
    rates = tuple(replace(rate, unit_cost=rate.unit_cost + 1) for rate in document.plant.rates)
    document.edit_plant("Costs", replace(document.plant, rates=rates))
    assert document.plan == PLANS["lots"]
    assert document.result.objective == pytest.approx(cost + 72)
    assert document.result.bound is None


def test_each_question_keeps_its_own_plan(document, qtbot):
    with qtbot.waitSignals([document.kind_changed, document.changed], order="strict"):
        document.switch_kind("flow")
    assert (document.plan, document.result.objective) == (PLANS["flow"], 28)
    document.switch_kind("lots")
    assert document.plan == PLANS["lots"]


def test_data_that_no_longer_asks_the_question_moves_to_one_that_it_does(document):
    document.edit_plant("No demand", replace(document.plant, periods=(), demand=(), capacity=()))
    assert document.kind.name == "flow"
    document.edit_plant("Nothing", replace(document.plant, jobs=(), pull=()))
    assert (document.plan, document.result, document.questions) == (None, None, [])


def test_undo_goes_back_to_the_scenario_where_the_step_was_made(document):
    document.edit_plan("Resize", with_quantity(document.plan, 60.0))
    document.switch_scenario(2)
    document.undo_stack.undo()
    assert (document.scenario.name, document.plan) == ("Base", PLANS["lots"])


def test_a_slow_evaluation_runs_off_the_thread_and_skips_stale_plans(document, qtbot, monkeypatch):
    kind, gate, judged = kind_named("lots"), threading.Event(), []
    evaluate = kind.evaluate

    def slowly(plant, plan):
        assert threading.current_thread() is not threading.main_thread()
        gate.wait(60)
        judged.append(plan.lots[0].quantity)
        return evaluate(plant, plan)

    monkeypatch.setattr(kind, "slow_evaluation", True)
    monkeypatch.setattr(kind, "evaluate", slowly)
    for quantity in (50.0, 51.0, 52.0):
        document.edit_plan("Resize", with_quantity(document.plan, quantity))
    assert document.evaluating and document.result.plan == PLANS["lots"]
    gate.set()
    qtbot.waitUntil(lambda: document.result.plan is document.plan, timeout=30_000)
    assert judged == [50.0, 52.0]


def test_an_evaluator_that_fails_changes_nothing(document, monkeypatch):
    monkeypatch.setattr(kind_named("lots"), "evaluate", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        document.edit_plan("Resize", with_quantity(document.plan, 60.0))
    assert (document.plan, document.undo_stack.count()) == (PLANS["lots"], 0)


def test_a_failed_save_is_tried_again(document, tmp_path, qtbot, monkeypatch):
    def no_room(*_):
        raise InputError(Message("The disk is full."))

    monkeypatch.setattr("ui.project.autosave.RETRY_MILLISECONDS", 10)
    autosave = Autosave(document, Project.create(tmp_path / "a.lotwright", document.contents))
    with monkeypatch.context() as patch:
        patch.setattr(Project, "save", no_room)
        document.edit_plan("Resize", with_quantity(document.plan, 60.0))
        assert not autosave.flush()
        assert "full" in str(autosave.error)
    qtbot.waitUntil(lambda: autosave.saved and autosave.error is None, timeout=30_000)
    assert read_project(autosave.project.path).current.plan == document.plan
    autosave.close()
