"""A result or a plant in a few lines of text."""

from datetime import datetime

from solver.kind import kinds_asked
from solver.messages import format_number
from solver.plant import Plant
from solver.report import Figure
from solver.result import Result
from storage.export.summary import problems_table, summary_figures
from storage.schema.sheets import TABLES


def result_summary(result: Result) -> str:
    lines = _aligned([(str(f.label), _value(f)) for f in summary_figures(result)])
    if problems := problems_table(result).rows:
        lines += ["", *(f"{severity}: {message}" for severity, message in problems)]
    return "\n".join(lines)


def plant_summary(plant: Plant) -> str:
    counts = [(sheet.name, len(getattr(plant, sheet.field))) for sheet in TABLES]
    lines = _aligned([(name, f"{count:,}") for name, count in counts if count])
    name = plant.settings.plant_name or "The plant"
    return "\n".join([f"{name} can be planned as: {', '.join(kinds_asked(plant))}", *lines])


def _aligned(pairs: list[tuple[str, str]]) -> list[str]:
    width = max((len(label) for label, _ in pairs), default=0)
    return [f"{label:<{width}}  {value}" for label, value in pairs]


def _value(figure: Figure) -> str:
    value = figure.value
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    if not isinstance(value, int | float):
        return str(value or "-")
    if figure.unit == "percent":
        return f"{format_number(100 * value)}%"
    return format_number(value) + (" min" if figure.unit == "minutes" else "")
