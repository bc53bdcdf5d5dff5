"""The sheets of an export, in order."""

import json
from pathlib import Path

from openpyxl import Workbook

from solver.kind import kind_named
from solver.messages import InputError, Message
from solver.report import Heading, Table
from solver.result import Result
from storage.export.gantt import write_gantt
from storage.export.json_result import result_json
from storage.export.record import SHEET_NAME, ExportedTable, comparable, write_record
from storage.export.summary import problems_table, summary_figures
from storage.export.tables import write_table
from storage.files import replacing
from storage.worksheets import new_sheet


def export_result(result: Result, path: Path | str) -> None:
    """Write a workbook, or the JSON result if `path` ends in .json.

    Raises InputError, and leaves an older file whole, if it cannot be written.
    """
    path = Path(path)
    require_export_name(path)
    with replacing(path) as draft:
        if path.suffix.lower() == ".json":
            draft.write_text(json.dumps(result_json(result), indent=1), encoding="utf-8")
        else:
            _workbook(result).save(draft)


def require_export_name(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", ".json"):
        raise InputError(Message("{path}: an export's name must end in .xlsx or .json.", path=path))


def _workbook(result: Result) -> Workbook:
    kind = kind_named(result.kind)
    plant_name = result.plant.settings.plant_name
    book = Workbook(write_only=True)
    book.properties.creator = "Lotwright"
    record = book.create_sheet(SHEET_NAME)  # First, so that no machine can take its name.

    figures = summary_figures(result)
    summary = Table(
        Message("Summary"),
        (Heading(Message("Figure")), Heading(Message("Value"), "number")),
        tuple((figure.label, figure.value) for figure in figures),
    )
    exported = []
    for table in (summary, *kind.tables(result.plant, result.evaluation), problems_table(result)):
        sheet = new_sheet(book, str(table.title), plant_name)
        rows = write_table(sheet, table, [f.unit for f in figures] if table is summary else ())
        exported.append(
            ExportedTable(
                sheet=sheet.title,
                rows=[[comparable(value) for value in row] for row in rows],
                machine=str(table.title) if table.run_sheet else None,
                entries=table.entries,
                fields=[heading.field for heading in table.headings],
            )
        )
    gantt = new_sheet(book, str(Message("Gantt")), plant_name)
    write_gantt(gantt, kind.chart(result.plant, result.evaluation))
    write_record(record, result_json(result), exported)

    for sheet, place in ((record, len(book.sheetnames) - 1), (gantt, 1)):
        book.move_sheet(sheet.title, place - book.sheetnames.index(sheet.title))
    return book
