"""A chart as a worksheet: time runs along narrow columns, and each bar is one merged cell.

A long plan is cut into stretches, one below the other, so the sheet is always one page wide.
"""

import math
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from itertools import groupby
from typing import Any, Literal, NamedTuple

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.cell_range import CellRange, MultiCellRange
from openpyxl.worksheet.pagebreak import Break

from resources.palette import ITEM_PALETTE, NO_ITEM, blend, item_colours, text_on
from solver.calendar import clock_time, minutes_between
from solver.chart import Band, Bar, Chart, Span
from solver.messages import Message, format_number
from storage.export.stretches import stretches
from storage.worksheets import escaped, excel_value, new_cell

COLUMNS = 240
MOST_STRETCHES = 13
PAGE_HEIGHT = 640  # Points of the sheet, which prints at about two thirds of its size.
TICK_COLUMNS = 16
COLUMN_WIDTH = 0.72
LETTERS_A_COLUMN = 0.85
LINE_HEIGHT = 11
KEY_COLUMNS = 40
WHITE = "#ffffff"
HEADER = "#1f3a5f"
OFF_SHIFT = "#e8ebef"


class Look(NamedTuple):
    colour: str
    pattern: Literal["solid", "lightUp"] = "solid"
    flagged: bool = False


class Block(NamedTuple):
    first: int
    stop: int
    look: Look
    label: str = ""


# What is not drawn in its item's colour. Patterns tell them apart on a black-and-white print.
FIXED_LOOKS = {
    "setup": (Message("Changeover"), Look("#39424e")),
    "wait": (Message("Waiting for the tank"), Look("#39424e", "lightUp")),
    "blocked": (Message("Blocked"), Look("#c62430", "lightUp")),
    "off": (Message("Off shift"), Look(OFF_SHIFT)),
    "down": (Message("Downtime"), Look("#f3c4c8")),
}


def write_gantt(sheet: Any, chart: Chart) -> None:
    _Gantt(sheet, chart).write()


def _label(bar: Bar) -> str:
    amount = "" if bar.amount is None else f"\n{format_number(bar.amount)}"
    return bar.label + amount


def _fitted(label: str, letters: int, lines: int) -> str:
    """The name and its amount, else the name alone, else its beginning: never a cut number."""
    if letters < 4:
        return ""
    name, _, amount = label.partition("\n")
    if lines == 1 and len(label) + 2 <= letters:
        return label.replace("\n", " · ")
    wrapped = textwrap.wrap(name, letters, break_long_words=False)
    if len(wrapped) > lines or any(len(line) > letters for line in wrapped):
        return f"{name[: letters - 1]}…"
    return label if len(wrapped) < lines and len(amount) <= letters else name


class _Gantt:
    def __init__(self, sheet: Any, chart: Chart) -> None:
        self.sheet = sheet
        self.chart = chart
        self.colours = item_colours(chart.items)
        self.bars: dict[int, list[Bar]] = defaultdict(list)
        for bar in chart.bars:
            self.bars[bar.row].append(bar)
        self.start = self.end = 0.0  # Of the stretch that is being written.
        self.merged: list[CellRange] = []
        self.styles: dict[Look, Any] = {}
        self.line = 0
        self.height = 0.0

    def write(self) -> None:
        self._lay_out()
        self._write_key()
        page_top = 0.0
        for number, stretch in enumerate(stretches(self.chart, MOST_STRETCHES)):
            self.start, self.end = stretch.start, stretch.end
            line, top = self.line, self.height
            self._write_stretch()
            if number and self.height - page_top > PAGE_HEIGHT:
                self.sheet.row_breaks.append(Break(id=line))
                page_top = top
        self.sheet.merged_cells = MultiCellRange(self.merged)

    def _lay_out(self) -> None:
        sheet = self.sheet
        names = [len(str(text or "")) for row in self.chart.rows for text in (row.label, row.group)]
        sheet.column_dimensions["A"].width = min(max(names, default=0) + 4, 40)
        narrow = sheet.column_dimensions["B"]
        narrow.min, narrow.max, narrow.width = 2, COLUMNS + 1, COLUMN_WIDTH
        sheet.freeze_panes = "B1"
        sheet.page_setup.orientation = "landscape"

    def _write_stretch(self) -> None:
        self._append("", [], 14)
        for spans in filter(None, (self.chart.spans, self._ticks())):
            blocks = [Block(*self._extent(span), Look(HEADER), span.label) for span in spans]
            self._append("", [block for block in blocks if block.stop > block.first], 15)
        group = None
        for index, row in enumerate(self.chart.rows):
            self._append("", [], 4)
            if row.group is not None and row.group != group:
                self._append(str(row.group), [], 15, bold=True)
            group = row.group
            self._append(str(row.label), self._blocks(index), 15 if row.minor else 36)

    def _ticks(self) -> list[Span]:
        """Dates, or else minutes, unless the periods' names are all there is to show."""
        origin = self.chart.origin
        least = TICK_COLUMNS * (self.end - self.start) / COLUMNS
        if origin is None:
            if self.chart.spans:
                return []
            steps = (digit * 10.0**power for power in range(-2, 15) for digit in (1, 2, 5))
            step = next((step for step in steps if step >= least), least)
            starts = self._multiples(step, 0.0)
            return [Span(f"{format_number(at)} min", at, at + step) for at in starts]
        steps = (60.0 * hours for hours in (0.25, 0.5, 1, 2, 4, 6, 24, 48))
        step = next((step for step in steps if step >= least), 10080 * math.ceil(least / 10080))
        midnight = minutes_between(origin, datetime.combine(origin, datetime.min.time()))
        pattern = "%a %d %b" if step >= 1440 else "%a %d, %H:%M"
        starts = self._multiples(step, midnight)
        return [Span(f"{clock_time(origin, at):{pattern}}", at, at + step) for at in starts]

    def _multiples(self, step: float, zero: float) -> list[float]:
        first, last = (self.start - zero) / step, (self.end - zero) / step
        return [zero + n * step for n in range(math.floor(first), math.ceil(last))]

    def _extent(self, part: Bar | Band | Span) -> tuple[int, int]:
        scale = COLUMNS / (self.end - self.start)
        first, stop = (round((at - self.start) * scale) for at in (part.start, part.end))
        return min(max(first, 0), COLUMNS), min(max(stop, 0), COLUMNS)

    def _blocks(self, row: int) -> list[Block]:
        bands: list[Band | None] = [None] * COLUMNS
        for band in sorted(self.chart.bands, key=lambda band: band.style == "down"):
            if band.row in (-1, row) and band.style != "frozen":
                first, stop = self._extent(band)
                bands[first:stop] = [band] * (stop - first)
        bars: list[Bar | None] = [None] * COLUMNS
        # Short runs go last and get a column at least, so that rounding does not hide them.
        shown = [bar for bar in self.bars[row] if bar.end > self.start and bar.start < self.end]
        for bar in sorted(shown, key=lambda b: (b.style == "run", b.start - b.end)):
            first, stop = self._extent(bar)
            if bar.style == "run":
                first = min(first, COLUMNS - 1)
                stop = max(stop, first + 1)
            bars[first:stop] = [bar] * (stop - first)
        return list(self._join(bars, bands))

    def _join(self, bars: list[Bar | None], bands: list[Band | None]) -> Iterator[Block]:
        first = 0
        for (bar, band), cells in groupby(zip(bars, bands, strict=True)):
            stop = first + len(list(cells))
            if band is not None and (bar is None or (bar.style == "run" and stop - first > 1)):
                look = FIXED_LOOKS[band.style][1]
                if bar is not None:  # The work pauses.
                    look = Look(blend(self._look(bar).colour, look.colour, 0.75))
                yield Block(first, stop, look, band.label)
            elif bar is not None:
                yield Block(first, stop, self._look(bar), _label(bar))
            first = stop

    def _look(self, bar: Bar) -> Look:
        if bar.style in FIXED_LOOKS:
            return FIXED_LOOKS[bar.style][1]
        colour = self.colours.get(bar.item, NO_ITEM)
        if bar.style != "run":
            colour = blend(colour, WHITE, 0.45)
        return Look(colour, flagged=bar.flagged)

    def _write_key(self) -> None:
        styles = {bar.style for bar in self.chart.bars} | {b.style for b in self.chart.bands}
        items = {bar.item for bar in self.chart.bars}
        key = [(str(name), look) for style, (name, look) in FIXED_LOOKS.items() if style in styles]
        if len(self.colours) <= len(ITEM_PALETTE):  # Once colours repeat, a key would mislead.
            key += [(item, Look(colour)) for item, colour in self.colours.items() if item in items]
        across = COLUMNS // KEY_COLUMNS
        for start in range(0, len(key), across):
            blocks = []
            for n, (name, look) in enumerate(key[start : start + across]):
                left = n * KEY_COLUMNS
                blocks.append(Block(left, left + 4, look))
                blocks.append(Block(left + 4, left + KEY_COLUMNS, Look(WHITE), f" {name}"))
            self._append("" if start else str(Message("Key")), blocks, 13)
            self._append("", [], 3)

    def _append(self, name: str, blocks: list[Block], height: float, bold: bool = False) -> None:
        self.line += 1
        self.height += height
        self.sheet.row_dimensions[self.line].height = height
        cells: list[Any] = [None] * (1 + max((block.first + 1 for block in blocks), default=0))
        if name:
            cells[0] = new_cell(self.sheet, escaped(excel_value(name)))
            cells[0].font = Font("Calibri", 10, bold=bold)
            cells[0].alignment = Alignment(vertical="center")
        for block in blocks:
            cells[block.first + 1] = self._cell(block, int(height // LINE_HEIGHT))
            if block.stop - block.first > 1:
                self.merged.append(
                    CellRange(None, block.first + 2, self.line, block.stop + 1, self.line)
                )
        self.sheet.append(cells)

    def _cell(self, block: Block, lines: int) -> Any:
        look = block.look
        label = f"! {block.label}" if look.flagged else block.label
        letters = int((block.stop - block.first) * LETTERS_A_COLUMN)
        cell = new_cell(self.sheet, escaped(excel_value(_fitted(label, letters, lines))))
        if look not in self.styles:
            cell.fill = PatternFill(look.pattern, look.colour[1:], WHITE[1:])
            cell.font = Font("Calibri", 8, bold=look.flagged, color=text_on(look.colour)[1:])
            cell.alignment = Alignment("left", "top", wrap_text=True)
            cell.border = Border(left=Side("thin", color=WHITE[1:]))
            self.styles[look] = cell._style
        cell._style = self.styles[look]
        return cell
