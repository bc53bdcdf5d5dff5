"""Reading and writing plant workbooks. docs/workbook.md says what they may hold.

`reading` takes a file through `formats`, `tables` and `records`, in that order.
"""

from storage.workbook.choices import ImportChoices
from storage.workbook.progress import Cancelled, ImportProgress
from storage.workbook.reading import Reading, Survey, read_workbook, survey_book, survey_file
from storage.workbook.writing import write_plant, write_template

__all__ = [
    "Cancelled",
    "ImportChoices",
    "ImportProgress",
    "Reading",
    "Survey",
    "read_workbook",
    "survey_book",
    "survey_file",
    "write_plant",
    "write_template",
]
