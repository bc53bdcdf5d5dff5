from dataclasses import replace

from solver.pull import edits
from solver.pull.dispatch import kanban_cards, make_next
from solver.pull.evaluate import evaluate
from solver.pull.kind import KIND
from tests.solver.pull.plants import THREE, policy, pull_plant


def lots(plan):
    return [row.lot_size for row in plan.items]


def test_full_lots_follow_the_pitch_and_others_shrink_only_to_fit():
    plant = pull_plant()
    assert lots(edits.set_pitch(plant, policy(), 120)) == [15, 16, 4]
    assert lots(edits.set_pitch(plant, policy(), 70)) == [10, 6, 4]
    pinned = edits.change_item(policy(), "Hinge", lot_pinned=True)
    assert lots(edits.set_pitch(plant, pinned, 10)) == [1, 12, 1]


def test_priority_moves_one_item():
    def order(item, rank):
        return "".join(row.item[0] for row in edits.set_priority(policy(), item, rank).items)

    assert [order("Latch", 0), order("Bracket", 1), order("Hinge", 9)] == ["LBH", "HBL", "BLH"]


def test_fitting_leaves_a_pinned_reorder_point(short_runs):
    plan = policy(Bracket=(15, 40), Hinge=(12, 40, False, True), Latch=(4, 0))
    judged = evaluate(pull_plant(), plan)
    bracket, hinge, latch = (row.reorder_point for row in edits.fit_reorder_points(judged).items)
    assert (bracket < 40, hinge, latch > 0) == (True, 40, True)
    assert edits.fit_reorder_points(judged, lower=False).items[0].reorder_point == 40


def test_a_policy_carries_over_to_changed_items():
    plan, lines = KIND.carry_over(pull_plant([*THREE[1:], ("Pin", 1, 1, 1, 1)]), policy())
    assert [(row.item, row.lot_size) for row in plan.items] == [
        ("Hinge", 12),
        ("Latch", 4),
        ("Pin", 0),
    ]
    assert ["Bracket" in str(line) for line in lines] == [True]


def test_what_to_make_next_follows_the_rule():
    plant = edits.set_stock(pull_plant(), {"Bracket": 12, "Hinge": -4, "Latch": 5})

    def turns(plan):
        return [(lot.item, lot.stock) for lot in make_next(plant, plan)]

    assert turns(policy()) == [("Bracket", 12), ("Hinge", -4), ("Hinge", 8)]
    assert turns(policy(rule="first-stockout")) == [("Hinge", -4), ("Bracket", 12), ("Hinge", 8)]
    assert make_next(edits.set_stock(plant, {"Bracket": 13, "Hinge": 10}), policy()) == []


def test_cards_hang_a_lot_apart_from_the_reorder_point_down():
    cards = kanban_cards(pull_plant(), policy(Hinge=(4, 9), Latch=(4, 0), Bracket=(0, 0)))
    assert [(c.policy.item, c.priority, c.number, c.count, c.mark) for c in cards] == [
        ("Hinge", 1, 1, 3, 9),
        ("Hinge", 1, 2, 3, 5),
        ("Hinge", 1, 3, 3, 1),
        ("Latch", 2, 1, 1, 0),
    ]


def test_differences_list_only_what_changed():
    after = replace(edits.change_item(policy(), "Latch", lot_size=6), pitch=110)
    rows = KIND.differences(policy(), after).rows
    assert [(item, str(what), *rest) for item, what, *rest in rows] == [
        (None, "Pitch", 100, 110),
        ("Latch", "Lot size", 4, 6),
    ]
