"""Performance profiles (Dolan and Moré, Mathematical Programming 91, 2002), drawn as plain SVG.

A method's curve at τ is the share of cases on which it is within τ times the best method.
"""

import math
from itertools import cycle

from tests.benchmarks.solver_runs import median
from tests.benchmarks.solver_table import grouped

FIGURES = {"objective": "objective", "first_plan_seconds": "time to the first plan"}
TICKS = (1, 1.001, 1.01, 1.1, 2, 10, 100)
COLOURS = ("#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
DASHES = ("none", "8 3", "2 3", "8 3 2 3")
WIDTH, HEIGHT = 330, 190  # Of one plot.
COLUMN, ROW, LEFT, TOP, LEGEND = 390, 285, 65, 40, 170


def ratios(cases, figure):
    """For each method, its median ÷ the best median on each case; infinite without a plan."""
    found = {method: [] for methods in cases.values() for method in methods}
    for methods in cases.values():
        medians = {method: median(runs, figure) for method, runs in methods.items()}
        best = min(medians.values())
        for method, own in found.items():
            value = medians.get(method, math.inf)
            if math.isinf(value) or best == 0 < value:
                own.append(math.inf)
            else:
                own.append(value / best if best else 1.0)
    return found


def svg(runs):
    kinds = grouped(runs)
    parts = []
    for row, (kind, cases) in enumerate(kinds.items()):
        for column, (figure, title) in enumerate(FIGURES.items()):
            plot = _axes(f"{kind.capitalize()}: {title}") + _curves(ratios(cases, figure))
            parts.append(_moved(column, row, plot))
        parts.append(_moved(len(FIGURES), row, _legend(cases)))
    width, height = LEFT + COLUMN * len(FIGURES) + LEGEND, ROW * len(kinds)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        'font-family="sans-serif" font-size="12">\n'
        f'<rect width="{width}" height="{height}" fill="white"/>\n'
        + "\n".join(parts)
        + "\n</svg>\n"
    )


def _x(ratio):
    """Logarithmic in the excess over the best, since good plans differ by parts in a thousand."""
    return WIDTH * math.log1p(2000 * (ratio - 1)) / math.log1p(2000 * (TICKS[-1] - 1))


def _axes(title):
    parts = [_text(0, -14, title, 'font-weight="bold"')]
    for tick in TICKS:
        parts.append(f'<path d="M{_x(tick):.1f} 0V{HEIGHT}" stroke="#ddd"/>')
        parts.append(_text(_x(tick), HEIGHT + 16, tick, 'text-anchor="middle"'))
    for share in (0, 0.25, 0.5, 0.75, 1):
        y = HEIGHT * (1 - share)
        parts.append(f'<path d="M0 {y}H{WIDTH}" stroke="#ddd"/>')
        parts.append(_text(-6, y + 4, f"{share:.0%}", 'text-anchor="end"'))
    return [
        *parts,
        _text(WIDTH / 2, HEIGHT + 34, "Within τ times the best", 'text-anchor="middle"'),
        _text(-HEIGHT / 2, -44, "Share of cases", 'text-anchor="middle" transform="rotate(-90)"'),
    ]


def _curves(found):
    parts = []
    for own, pen in zip(found.values(), _pens(), strict=False):
        steps = "".join(
            f"H{_x(ratio):.1f}V{HEIGHT * (1 - count / len(own)):.1f}"
            for count, ratio in enumerate(sorted(own), 1)
            if ratio <= TICKS[-1]
        )
        parts.append(f'<path d="M0 {HEIGHT}{steps}H{WIDTH}" {pen}/>')
    return parts


def _legend(cases):
    parts = []
    for line, (method, pen) in enumerate(zip(ratios(cases, "objective"), _pens(), strict=False)):
        tried = sum(method in methods for methods in cases.values())
        parts.append(f'<path d="M-35 {20 * line + 6}h28" {pen}/>')
        parts.append(_text(0, 20 * line + 10, f"{method} (run on {tried} of {len(cases)})"))
    return parts


def _pens():
    for colour, dashes in zip(cycle(COLOURS), cycle(DASHES)):
        yield f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"'


def _text(x, y, words, style=""):
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{words}</text>'


def _moved(column, row, parts):
    offset = f"{LEFT + COLUMN * column} {TOP + ROW * row}"
    return "\n".join([f'<g transform="translate({offset})">', *parts, "</g>"])
