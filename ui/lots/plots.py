"""Stock and machine load, beneath the Gantt."""

from collections.abc import Sequence

import numpy as np

from resources.palette import NO_ITEM
from solver.arrays import Floats
from solver.lots.rules import OWED_TOLERANCE, TOLERANCE
from ui.gantt.widget import Gantt
from ui.lots.view import LotsView
from ui.plots.series import Series
from ui.plots.time_plot import Label, TimePlot
from ui.text import number, show

MOST_SAFETY_LINES = 4
MOST_LINES = 12  # With more items than this, their total is easier to read.


class StockPlot(TimePlot):
    """Stock at each period's end: of the chosen items, or else of all."""

    def __init__(self, gantt: Gantt) -> None:
        super().__init__(gantt, "")
        self.set_title(self.tr("Stock"))
        self.describe = self._describe
        self._view: LotsView | None = None
        self._lines: list[int] = []  # The items that have a line of their own.

    def show_plan(self, view: LotsView, items: Sequence[str]) -> None:
        self._view, problem, judged = view, view.problem, view.judged
        everything = list(range(len(problem.items)))
        shown = [problem.item_index[item] for item in items] or everything
        self._lines = shown if len(shown) <= MOST_LINES else []
        x = np.append(0, view.times.period_ends)
        stock = np.column_stack([problem.stocking.initial + judged.bought, judged.stock])[shown]
        untested = np.column_stack([problem.cells.untested, judged.untested])[shown].sum(axis=0)
        safety = problem.stocking.safety[shown]

        series = []
        owed = np.minimum(stock, 0).sum(axis=0)
        if owed.min(initial=0) < -OWED_TOLERANCE:
            at, depth = _below_zero(x, stock[0]) if len(shown) == 1 else (x, owed)
            series.append(Series(at, depth, "", "shaded", self.tr("Backlog"), "danger"))
        if problem.cells.present[shown].any():
            name = self.tr("Untested") if len(shown) == 1 else self.tr("Untested in total")
            series.append(Series(x, untested, "", "dotted", name, "text"))
        if self._lines:
            for i, level in zip(shown, safety, strict=True):
                if level > 0 and len(shown) <= MOST_SAFETY_LINES:
                    name = self.tr("Safety level")
                    series.append(Series(x[[0, -1]], [level] * 2, problem.items[i], "dashed", name))
            for i, line in zip(shown, stock, strict=True):
                name = self.tr("Finished") if len(shown) == 1 else problem.items[i]
                series.append(Series(x, line, problem.items[i], "line", name))
        else:
            if safety.any():
                level = [safety.sum()] * 2
                series.append(
                    Series(x[[0, -1]], level, "", "dashed", self.tr("Safety level"), "muted")
                )
            series.append(
                Series(
                    x, np.maximum(stock, 0).sum(axis=0), "", "line", self.tr("Finished"), "muted"
                )
            )
        if len(shown) == 1:
            self.set_caption(problem.items[shown[0]])
        elif self._lines:
            self.set_caption("")
        else:
            caption = self.tr("Total of {count} items. Select a lot to see its item.")
            self.set_caption(caption.format(count=number(len(shown))))
        self.set_series(series)

    def item_near(self, position: float, value: float) -> str | None:
        """The item whose line is nearest to a place."""
        lines = [each for each in self.series if each.item and each.style == "line"]

        def distance(line: Series) -> float:
            return abs(np.interp(position, np.asarray(line.x), np.asarray(line.y)) - value)

        return min(lines, key=distance).item if lines else None

    def _describe(self, position: float, value: float) -> str:
        if (view := self._view) is None:
            return ""
        problem, judged = view.problem, view.judged
        t = int(np.abs(view.times.period_ends - position).argmin())
        item = self.item_near(position, value)
        at = slice(None) if item is None else [problem.item_index[item]], t
        title = self.tr("{item} at the end of {period}")
        lines = [title.format(item=item or self.tr("All items"), period=problem.periods[t])]
        for name, units, always in (
            (self.tr("Made"), judged.made[at], True),
            (self.tr("Tested"), judged.tested[at], False),
            (self.tr("Demand"), problem.stocking.demand[at], True),
            (self.tr("Finished stock"), np.maximum(judged.stock[at], 0), True),
            (self.tr("Untested"), judged.untested[at], False),
            (self.tr("Backlog"), np.maximum(-judged.stock[at], 0), False),
            (self.tr("Safety level"), problem.stocking.safety[at[0]], False),
        ):
            if always or units.sum() > OWED_TOLERANCE:
                lines.append(f"{name}: {number(round(units.sum(), 3))}")
        return "\n".join(lines)


def _below_zero(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The part of a line that lies under the axis, from where it crosses."""
    n = np.flatnonzero(y[:-1] * y[1:] < 0)
    crossings = x[n] + (x[n + 1] - x[n]) * y[n] / (y[n] - y[n + 1])
    return np.insert(x, n + 1, crossings), np.minimum(np.insert(y, n + 1, 0), 0)


class LoadPlot(TimePlot):
    """Minutes in each period against capacity: of the chosen machines, or else of all."""

    def __init__(self, gantt: Gantt) -> None:
        super().__init__(gantt, "")
        self.set_title(self.tr("Load (min)"))
        self.describe = self._describe
        self._view: LotsView | None = None
        self._machines: list[int] = []

    def show_plan(self, view: LotsView, machines: Sequence[int]) -> None:
        self._view, problem, judged = view, view.problem, view.judged
        shown = self._machines = list(machines) or list(range(len(problem.machines)))
        run = judged.run_minutes[shown].sum(axis=0)
        used = judged.used_minutes[shown].sum(axis=0)
        capacity = problem.capacity[shown].sum(axis=0)
        over = self._minutes_over(view).sum(axis=0)
        starts, ends = view.times.period_starts, view.times.period_ends
        inset = 0.12 * (ends - starts)
        x = np.column_stack([starts + inset, ends - inset]).ravel()

        def columns(heights: Floats) -> Floats:
            return np.column_stack([heights, 0 * heights]).ravel()[:-1]

        series = [
            Series(x, columns(used), "", "hatched", self.tr("Changeover"), "muted"),
            Series(x, columns(run), "", "solid", self.tr("Production"), NO_ITEM),
        ]
        if over.any():
            overloaded = columns(np.where(over > 0, used, 0))
            name = self.tr("Over") if len(shown) == 1 else self.tr("A machine is over")
            series.append(Series(x, overloaded, "", "area", name, "danger"))
        if np.isfinite(capacity).any():
            edges = np.append(starts, ends[-1])
            series.append(Series(edges, capacity, "", "dashed", self.tr("Capacity"), "text"))
        labels = []
        for t in np.flatnonzero(np.isfinite(capacity) & (capacity + used > 0)):
            share = show(round(used[t] / capacity[t], 2), "percent") if capacity[t] else ""
            text = f"⚠ {share}" if over[t] else share
            labels.append(Label(starts[t], ends[t], max(used[t], capacity[t]), text))
        if len(shown) == 1:
            self.set_caption(problem.machines[shown[0]])
        else:
            caption = self.tr("Total of {count} machines. Click a machine's row to see its own.")
            self.set_caption(caption.format(count=number(len(shown))))
        self.set_series(series, labels)

    def _minutes_over(self, view: LotsView) -> Floats:
        over = (view.judged.used_minutes - view.problem.capacity * (1 + 1e-6))[self._machines]
        return np.where(over > TOLERANCE, over, 0.0)

    def _describe(self, position: float, value: float) -> str:
        if (view := self._view) is None:
            return ""
        problem, t = view.problem, view.period_at(position)
        lines = [problem.periods[t]]
        for name, minutes in (
            (self.tr("Production"), view.judged.run_minutes),
            (self.tr("Changeover"), view.judged.changeover_minutes),
            (self.tr("Capacity"), problem.capacity),
        ):
            lines.append(f"{name}: {show(minutes[self._machines, t].sum(), 'minutes')}")
        for m, over in zip(self._machines, self._minutes_over(view)[:, t], strict=True):
            if over:
                text = self.tr("⚠ {machine} is {minutes} over")
                lines.append(
                    text.format(machine=problem.machines[m], minutes=show(over, "minutes"))
                )
        return "\n".join(lines)
