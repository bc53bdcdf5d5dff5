"""A period's End that is typed with no time may be its last day, as in a workbook."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime

from solver.messages import InputError
from solver.plant import Plant
from storage.cells.dates import DAY, is_whole_day
from storage.editing.drafts import Place
from storage.editing.typed import TypedReader
from storage.schema.sheets import PERIODS
from storage.workbook.periods.dates import ends_are_last_days

START, END = 1, 2  # Columns of the Periods sheet.


def last_days(plant: Plant, texts: Mapping[Place, str], reader: TypedReader) -> set[Place]:
    """The typed Ends that count in full."""
    held = {row: period.end for row, period in enumerate(plant.periods)}
    starts = {row: period.start for row, period in enumerate(plant.periods) if period.start}
    ends: dict[Place, datetime] = {}
    for place, text in texts.items():
        if place.sheet is PERIODS and place.column in (START, END):
            with suppress(InputError):  # It is reported where the cell itself is read.
                moment = reader.read(PERIODS.columns[place.column], text)
                if moment and place.column == START:
                    starts[place.row] = moment
                elif moment and is_whole_day(text) and moment != held.get(place.row):
                    ends[place] = moment
    spans = {place: (starts[place.row], end) for place, end in ends.items() if place.row in starts}
    if len(spans) == len(starts) > 0:
        whole = ends_are_last_days(list(spans.values()), [texts[place] for place in spans])
        return set(spans) if whole else set()
    return {
        place
        for place, span in spans.items()
        if _is_last_day(span, texts[place], list(starts.values()))
    }


def _is_last_day(span: tuple[datetime, datetime], text: str, starts: list[datetime]) -> bool:
    """Among periods whose own Ends no longer show how they were typed."""
    start, end = span
    if later := [each for each in starts if each > start]:
        return min(later) - end >= DAY
    earlier = [each for each in starts if each < start]
    as_long_as_the_one_before = bool(earlier) and end - start == start - max(earlier)
    return not as_long_as_the_one_before and ends_are_last_days([span], [text])
