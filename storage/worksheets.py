"""Cells and sheets that Excel takes as they are meant, for plant workbooks and exports alike."""

import math
import re
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill

from solver.messages import Message
from solver.report import Cell

Value = str | float | datetime | None

LONGEST_SHEET_NAME = 31
A4 = 9


def excel_value(cell: Cell) -> Value:
    """As Excel will keep it, to 15 digits, so that saving the file there changes nothing."""
    if isinstance(cell, Message | str):
        return ILLEGAL_CHARACTERS_RE.sub(" ", str(cell))[:32767] or None
    if cell is None or isinstance(cell, datetime):
        return cell
    return float(f"{cell:.15g}") + 0.0 if math.isfinite(cell) else None


def escaped(value: Value) -> Value:
    """In a workbook, _x0041_ stands for A."""
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", value) if isinstance(value, str) else value


def new_cell(sheet: Any, value: Value) -> Any:
    cell = WriteOnlyCell(sheet, value)
    if isinstance(value, str):
        cell.data_type = "s"  # Else "=A1" would be a formula, and "#N/A" an error.
    return cell


def new_sheet(book: Workbook, title: str, plant_name: str) -> Any:
    """A sheet that prints one page wide, under its full title."""
    sheet = book.create_sheet(_free_name(book, title))
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.paperSize = A4
    sheet.page_setup.fitToHeight = 0
    sheet.page_margins.left = sheet.page_margins.right = 0.5
    sheet.oddHeader.left.text = _margin_text(title)
    sheet.oddHeader.left.font = "Calibri,Bold"
    sheet.oddHeader.right.text = _margin_text(plant_name)
    sheet.oddFooter.left.text = "&D &T"
    sheet.oddFooter.right.text = "&P / &N"
    return sheet


def heading_cell(sheet: Any, label: Value, numeric: bool) -> Any:
    cell = new_cell(sheet, label)
    cell.font = Font("Calibri", 11, bold=True, color="FFFFFF")
    cell.fill = PatternFill("solid", "1F3A5F")
    cell.alignment = Alignment("right" if numeric else "left", "top", wrap_text=True, indent=1)
    return cell


def _free_name(book: Workbook, title: str) -> str:
    taken = {name.lower() for name in book.sheetnames} | {"history"}  # Excel keeps that one.
    wanted = re.sub(r"[\\/?*\[\]:\x00-\x1f]|_(?=x[0-9A-Fa-f]{4}_)", "-", title).replace("'", "’")
    name, copy = _cut(wanted, LONGEST_SHEET_NAME) or "-", 1
    while name.lower() in taken:
        copy += 1
        name = f"{_cut(wanted, LONGEST_SHEET_NAME - 3 - len(str(copy)))} ({copy})"
    return name


def _cut(text: str, length: int) -> str:
    """Excel counts a name's length in UTF-16 units."""
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").strip()


def _margin_text(text: str) -> str:
    """In a page header & starts a code, and all parts together may have 255 characters."""
    return ILLEGAL_CHARACTERS_RE.sub(" ", text[:55]).replace("&", "&&")
