"""Cuts a chart's time into stretches that each fit a page, for Excel and for the printer."""

import math
from collections import Counter

from solver.chart import Chart, Span

BARS_A_STRETCH = 14


def stretches(chart: Chart, most: int) -> list[Span]:
    """With few enough bars in each to label them, in about `most` at most. Periods stay whole."""
    spans, end = chart.spans, max(chart.end, 1.0)
    bars = Counter(bar.row for bar in chart.bars if bar.style == "run")
    count = min(math.ceil(max(bars.values(), default=1) / BARS_A_STRETCH), most)
    if len(spans) < count:
        length = end / count
        return [Span(f"{n + 1}/{count}", n * length, (n + 1) * length) for n in range(count)]
    each = len(spans) // count
    groups = [spans[first : first + each] for first in range(0, len(spans), each)]
    starts = [0.0, *(group[0].start for group in groups[1:])]
    return [
        Span(" – ".join(dict.fromkeys((group[0].label, group[-1].label))), start, stop)
        for group, start, stop in zip(groups, starts, [*starts[1:], end], strict=True)
    ]
