"""Small forms: a new lot, a test load, a rush order and downtime."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import cast

from PySide6.QtCore import QDate, QDateTime, QLocale, Qt, QTime, QTimeZone
from PySide6.QtWidgets import (
    QDateTimeEdit,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from solver.lots import upsets
from solver.lots.edits import Place
from solver.messages import InputError, Message
from solver.plant import Downtime, Plant
from ui.board.fields import NameChoice, QuantityField
from ui.lots.view import LotsView
from ui.text import locale, number, say
from ui.theme import colours
from ui.widgets.style import label


class Form(QDialog):
    """OK calls `act`. If that raises InputError, the form stays open and shows why."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.act: Callable[[], None] = lambda: None
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(380)
        self.fields = QFormLayout()
        self.note = label(look="muted", wrap=True)
        self.fault = label(wrap=True)
        self.fault.setStyleSheet(f"color: {colours().danger}")
        self.fault.hide()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.ok = buttons.addButton(QDialogButtonBox.StandardButton.Ok)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addLayout(self.fields)
        for part in (self.note, self.fault, buttons):
            column.addWidget(part)
        self.ok.setDefault(True)

    def name(self, title: str, button: str) -> None:
        self.setWindowTitle(title)
        self.ok.setText(button)

    def ask(self, act: Callable[[], None]) -> None:
        self.act = act
        self.open()

    def accept(self) -> None:
        try:
            self.act()
        except InputError as error:
            self.fault.setText("\n".join(map(say, error.causes)))
            self.fault.show()
        else:
            super().accept()


def above_zero(field: QuantityField) -> float:
    field.interpretText()
    if field.value() <= 0:
        raise InputError(Message("Enter a number above 0."))
    return field.value()


class LotForm(Form):
    def __init__(self, parent: QWidget, view: LotsView, place: Place, item: str | None) -> None:
        super().__init__(parent)
        self.name(self.tr("Add a lot"), self.tr("Add"))
        self._view, self._place, self._wanted = view, place, item
        self.machine = NameChoice(view.problem.machines, place.machine)
        self.period = NameChoice(view.problem.periods, place.period)
        self.item, self.quantity = NameChoice(), QuantityField()
        self.fields.addRow(self.tr("&Machine"), self.machine)
        self.fields.addRow(self.tr("&Period"), self.period)
        self.fields.addRow(self.tr("&Item"), self.item)
        self.fields.addRow(self.tr("&Quantity"), self.quantity)
        for choice in (self.machine, self.period, self.item):
            choice.currentIndexChanged.connect(self._suggest)
        self._suggest()
        self.item.setFocus()

    def answer(self) -> tuple[str, float, Place]:
        place = Place(self.machine.currentText(), self.period.currentText())
        if not self.item.count():
            raise InputError(Message("{machine} has no rows in Rates.", machine=place.machine))
        place = self._place if place[:2] == self._place[:2] else place
        return self.item.currentText(), above_zero(self.quantity), place

    def _suggest(self) -> None:
        view, problem = self._view, self._view.problem
        m, t = self.machine.currentIndex(), self.period.currentIndex()
        items = [item for i, item in enumerate(problem.items) if problem.making.eligible[m, i]]
        self.item.show_names(items, self.item.currentText() or self._wanted)
        if items:
            names = self.item.currentText(), problem.machines[m], problem.periods[t]
            self.quantity.show_value(view.suggested_quantity(*names), problem.whole_units)
        used = view.judged.used_minutes[m, t]
        spare = max(problem.capacity[m, t] - used, 0)
        note = self.tr("The machine has {minutes} min to spare in this period.")
        self.note.setText(note.format(minutes=number(round(spare))) if spare < 1e12 else "")


class ItemForm(Form):
    """An item, a period and a quantity."""

    def __init__(self, parent: QWidget, item: NameChoice, period: NameChoice) -> None:
        super().__init__(parent)
        self.item, self.period, self.quantity = item, period, QuantityField()
        self.fields.addRow(self.tr("&Item"), self.item)
        self.fields.addRow(self.tr("&Period"), self.period)
        self.fields.addRow(self.tr("&Quantity"), self.quantity)


class OrderForm(ItemForm):
    def __init__(self, parent: QWidget, view: LotsView, item: str | None, period: str) -> None:
        choices = NameChoice(view.problem.items, item), NameChoice(view.problem.periods, period)
        super().__init__(parent, *choices)
        self.name(self.tr("Add a rush order"), self.tr("Add"))
        self.quantity.show_value(0, view.problem.whole_units)
        self.note.setText(self.tr("The quantity is added to the item's demand in that period."))

    def apply_to(self, plant: Plant) -> Plant:
        names = self.item.currentText(), self.period.currentText()
        return upsets.add_order(plant, *names, above_zero(self.quantity))


class LoadForm(ItemForm):
    def __init__(self, parent: QWidget, view: LotsView, item: str | None, period: str) -> None:
        choices = (
            NameChoice(list(view.rows.of_cell), item),
            NameChoice(view.problem.periods, period),
        )
        super().__init__(parent, *choices)
        self.name(self.tr("Set a test load"), self.tr("Set"))
        self._view = view
        for choice in choices:
            choice.currentIndexChanged.connect(self._suggest)
        self._suggest()
        self.quantity.setFocus()
        self.quantity.selectAll()

    def answer(self) -> tuple[str, str, float]:
        self.quantity.interpretText()
        return self.item.currentText(), self.period.currentText(), self.quantity.value()

    def _suggest(self) -> None:
        problem, judged = self._view.problem, self._view.judged
        at = problem.item_index[self.item.currentText()], self.period.currentIndex()
        self.quantity.show_value(judged.tested[at], problem.whole_units)
        note = self.tr("The cell has {slots} slots, and {units} units are ready for it.")
        ready = max(judged.tested[at] + judged.untested[at], 0)
        self.note.setText(
            note.format(slots=number(problem.cells.slots[at[0]]), units=number(ready))
        )


class DowntimeForm(Form):
    """For a plant with dates."""

    def __init__(self, parent: QWidget, view: LotsView, machine: str, start: datetime) -> None:
        super().__init__(parent)
        self.name(self.tr("Add downtime"), self.tr("Add"))
        self.machine = NameChoice([self.tr("All machines"), *view.problem.machines])
        self.machine.setCurrentIndex(view.problem.machine_index[machine] + 1)
        self.start, self.end = _clock_field(start), _clock_field(start + timedelta(hours=4))
        self.reason = QLineEdit(self.tr("Breakdown"))
        self.fields.addRow(self.tr("&Machine"), self.machine)
        self.fields.addRow(self.tr("&Start"), self.start)
        self.fields.addRow(self.tr("&End"), self.end)
        self.fields.addRow(self.tr("&Reason"), self.reason)
        self.note.setText(self.tr("Work pauses during downtime and resumes after it."))

    def apply_to(self, plant: Plant) -> Plant:
        machine = self.machine.currentText() if self.machine.currentIndex() else None
        start, end = (
            cast(datetime, field.dateTime().toPython()).replace(tzinfo=None)
            for field in (self.start, self.end)
        )
        downtime = Downtime(machine, start, end, self.reason.text().strip())
        return upsets.add_downtime(plant, downtime)


class LostMinutesForm(Form):
    """Downtime for a plant without dates."""

    def __init__(self, parent: QWidget, view: LotsView, place: Place) -> None:
        super().__init__(parent)
        self.name(self.tr("Add downtime"), self.tr("Add"))
        self.machine = NameChoice(view.problem.machines, place.machine)
        self.period = NameChoice(view.problem.periods, place.period)
        self.minutes = QuantityField()
        self.minutes.show_value(60, whole=False)
        self.fields.addRow(self.tr("&Machine"), self.machine)
        self.fields.addRow(self.tr("&Period"), self.period)
        self.fields.addRow(self.tr("Minutes &lost"), self.minutes)
        self.note.setText(self.tr("The periods have no dates, so the minutes come off Capacity."))
        self.minutes.setFocus()
        self.minutes.selectAll()

    def apply_to(self, plant: Plant) -> Plant:
        names = self.machine.currentText(), self.period.currentText()
        return upsets.lose_minutes(plant, *names, above_zero(self.minutes))


def _clock_field(moment: datetime) -> QDateTimeEdit:
    # The plant's clock has no zone. UTC has no summer time to skip an hour.
    zone = QTimeZone(QTimeZone.Initialization.UTC)
    field = QDateTimeEdit(calendarPopup=True)
    field.setTimeZone(zone)
    field.setLocale(locale())
    field.setDisplayFormat(
        re.sub("y+", "yyyy", locale().dateTimeFormat(QLocale.FormatType.ShortFormat))
    )
    day = QDate(moment.year, moment.month, moment.day)
    field.setDateTime(QDateTime(day, QTime(moment.hour, moment.minute), zone))
    return field
