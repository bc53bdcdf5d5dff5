"""Carries a draft into the records of the compiled search, and its best plan out again."""

from typing import Any

import numpy as np

from solver.changeovers import UNPREPARED
from solver.lots.auto.draft import Draft, Entry, split_run
from solver.lots.auto.held import Held
from solver.lots.auto.search import layout
from solver.lots.auto.search.layout import BEST, NOW, STALE, Search
from solver.lots.auto.traits import Traits

VIOLATION_STEP = 0.005  # Of a usual demand, or of the minutes to make it.


class Packer:
    def __init__(self, traits: Traits, held: Held, seed: int, change_penalty: float) -> None:
        self.traits, self.problem = traits, traits.problem
        self.held = held
        self.change_penalty = change_penalty
        self.random = np.random.SeedSequence(seed).generate_state(1, np.uint64) | np.uint64(1)
        repaired = held.start if change_penalty else None
        self.original = None if repaired is None else Draft.of(self.problem, repaired)

    def unpack_best(self, s: Search) -> Draft:
        draft = Draft.empty(self.problem)
        periods = len(self.problem.periods)
        for at, slot in enumerate(s.slots[BEST]):
            m, t = divmod(at, periods)
            entries, before = draft.lots[m][t], int(slot["entering"])
            runs = s.runs[BEST, at, : slot["count"]]
            for item, quantity, pinned in runs[["item", "quantity", "pinned"]].tolist():
                if t < self.held.frozen:
                    entries[:] = self.held.draft.lots[m][t]
                elif pinned:
                    entries.append(Entry(item, quantity, True))
                else:
                    sizes = split_run(self.traits, m, item, quantity, [item != before])
                    entries.extend(Entry(item, size) for size in sizes)
                before = item
        draft.bought = s.items[BEST]["bought"].copy()
        draft.tested = s.levels[BEST]["tested"] * self.problem.cells.present[:, None]
        return draft

    def pack(self, draft: Draft) -> Search:
        problem, traits = self.problem, self.traits
        machines, items, periods = problem.shape
        longest = max(len(e) for d in (draft, self.original or draft) for m in d.lots for e in m)
        width = longest + min(int(traits.usable.sum(axis=1).max()), 60) + 4
        slots = machines * periods
        s = Search(
            rules=self._rules(),
            pairs=self._pairs(),
            prices=self._prices(),
            line_changes=self._line_changes(),
            tank_changes=_filled(
                layout.CHANGE, minutes=problem.syrups.minutes, cost=problem.syrups.cost
            ),
            machines_of=np.argsort(~traits.usable.T, axis=1, kind="stable").copy(),
            originals=np.zeros((slots, width), layout.RUN),
            runs=np.zeros((3, slots + 1, width), layout.RUN),
            slots=_versions(self._slots()),
            items=_versions(self._items(draft)),
            levels=_versions(self._levels(draft)),
            stores=np.zeros((3, periods), layout.STORE),
            totals=np.zeros(3, layout.TOTALS),
            journal=_filled(layout.JOURNAL, slots=[slots], items=[items]),
            touched=np.tile(np.arange(max(slots, items)), (2, 1)),
            outlook=np.zeros(1 + layout.LONGEST_MOVE * layout.GRADES**2, layout.OUTLOOK),
            random=self.random,
        )
        s.totals["store_weight"] = traits.cost_scale / traits.usual_units * 5
        s.totals["broken"][BEST] = np.inf
        s.slots["count"][NOW] = self._place(draft, s.runs[NOW])
        if self.original is not None:
            s.slots["original_count"][NOW] = self._place(self.original, s.originals)
        return s

    def _place(self, draft: Draft, runs: Any) -> list[int]:
        counts = []
        for at, entries in enumerate(e for machine in draft.lots for e in machine):
            frozen = at % len(self.problem.periods) < self.held.frozen
            joined: list[Entry] = []
            for item, quantity, pinned in entries:
                if joined and joined[-1].item == item and not (pinned or joined[-1].pinned):
                    quantity += joined.pop().quantity
                joined.append(Entry(item, quantity, pinned or frozen))
            for run, entry in zip(runs[at], joined, strict=False):
                run["item"], run["quantity"], run["pinned"], run["before"] = *entry, STALE
            counts.append(len(joined))
        return counts

    def _rules(self) -> Any:
        problem, traits = self.problem, self.traits
        stores = problem.warehouse, problem.untested_store, problem.tested_store
        return _filled(
            layout.RULES,
            periods=[len(problem.periods)],
            first_free=self.held.frozen,
            carry_over=problem.carry_over,
            whole_units=problem.whole_units,
            larger_cost=problem.larger_cost,
            has_stores=np.isfinite(stores).any(),
            prices_vary=traits.prices_vary,
            max_lots=problem.max_lots,
            warehouse=problem.warehouse,
            untested_store=problem.untested_store,
            tested_store=problem.tested_store,
            step_minutes=VIOLATION_STEP * traits.usual_minutes,
            step_units=VIOLATION_STEP * traits.usual_units,
            least_minute_weight=0.1 * traits.cost_scale / traits.usual_minutes,
            least_unit_weight=0.3 * traits.cost_scale / traits.usual_units,
            change_penalty=self.change_penalty,
            most_weight=traits.shortage_price + 10 * self.change_penalty,
            fault_weight=100 * (traits.shortage_price + self.change_penalty) * traits.usual_units,
        )

    def _pairs(self) -> Any:
        making, traits = self.problem.making, self.traits
        machine, item = np.indices(making.eligible.shape)
        repeat = self.problem.change(machine, item, item, 0)
        return _filled(
            layout.PAIR,
            rate=making.time_per_unit,
            has_tank=making.has_tank,
            setup_minutes=making.setup_time,
            smallest=traits.smallest,
            least=traits.least,
            most=np.where(traits.usable, traits.most, 0),
            repeat_minutes=repeat.minutes,
            repeat_cost=repeat.cost,
        )

    def _prices(self) -> Any:
        making, periods = self.problem.making, slice(None if self.traits.prices_vary else 1)
        return _filled(
            layout.PRICE, unit=making.unit_cost[..., periods], setup=making.setup_cost[..., periods]
        )

    def _line_changes(self) -> Any:
        table = self.problem.changeovers
        minutes = np.where(table.row < 0, -1, table.minutes[table.row])
        return _filled(layout.CHANGE, minutes=minutes, cost=table.cost[table.row])

    def _slots(self) -> Any:
        problem = self.problem
        machine, period = np.indices(problem.capacity.shape).reshape(2, -1)
        return _filled(
            layout.SLOT,
            machine=machine,
            period=period,
            layer=problem.changeovers.layer[machine],
            entering=np.where(period == 0, problem.initial_item[machine], UNPREPARED),
            capacity=problem.capacity.ravel(),
            weight=self.traits.cost_scale / self.traits.usual_minutes * 5,
            saved=1,
            dirty=1,
        )

    def _items(self, draft: Draft) -> Any:
        problem, stocking, cells = self.problem, self.problem.stocking, self.problem.cells
        return _filled(
            layout.ITEM,
            group=problem.changeovers.group,
            syrup=problem.syrups.of_item,
            machine_count=self.traits.usable.sum(axis=0),
            may_owe=stocking.may_owe,
            may_buy=stocking.may_buy,
            has_cell=cells.present,
            initial=stocking.initial,
            bought=draft.bought,
            buy_cost=stocking.buy_in_cost,
            backlog_cost=stocking.backlog_cost,
            safety=stocking.safety,
            safety_cost=stocking.safety_cost,
            slots=cells.slots,
            empty_cost=cells.empty_slot_cost,
            untested=cells.untested,
            untested_cost=cells.holding_cost,
            weight=self.traits.cost_scale / self.traits.usual_units * 20,
            saved=1,
            dirty=1,
        )

    def _levels(self, draft: Draft) -> Any:
        stocking, cells = self.problem.stocking, self.problem.cells
        due, net = self.traits.due, stocking.net_demand[:, None]
        # Test early, unless finished stock is the dearer to hold.
        late = stocking.holding_cost.mean(axis=1) > cells.holding_cost
        goal = np.where(
            late[:, None], np.minimum(np.ceil(due + stocking.safety[:, None]), net), net
        )
        return _filled(
            layout.LEVEL,
            demand=stocking.demand,
            holding_cost=stocking.holding_cost,
            reserve=due - self.traits.ordered,
            test_goal=goal,
            held_test=np.nan_to_num(self.held.tested, nan=-1),
            made=draft.made(self.problem),
        )


def _filled(dtype: np.dtype[Any], **fields: Any) -> Any:
    """An array of records, in the shape of the first field."""
    records = np.zeros(np.shape(next(iter(fields.values()))), dtype)
    for name, values in fields.items():
        records[name] = values
    return records


def _versions(records: Any) -> Any:
    versions = np.zeros((3, *records.shape), records.dtype)
    versions[:] = records
    return versions
