"""The optimiser's options that a planner seldom needs."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QWidget,
)

from solver.kind import Kind
from solver.result import Options
from ui.text import say
from ui.widgets.style import label

Button = QDialogButtonBox.StandardButton


class AdvancedDialog(QDialog):
    def __init__(self, kind: Kind[Any, Any], options: Options, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Advanced options"))
        self.setMinimumWidth(500)
        self._kind = kind
        self._given = options
        self.method = _choices({name: name for name in kind.methods})
        self._about = label(wrap=True)
        self._about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._about.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.backend = _choices({"highs": "HiGHS", "cbc": "CBC"})
        self.seed = QSpinBox(maximum=2**31 - 1)
        self.seed.setToolTip(self.tr("Another seed makes the search take another path."))
        self.threads = QSpinBox(minimum=1, maximum=max(os.cpu_count() or 1, options.threads))
        self.micro_periods = QSpinBox(maximum=999)
        self.micro_periods.setSpecialValueText(self.tr("Automatic"))
        self.micro_periods.setToolTip(self.tr("The most lots on one machine in one period."))
        self.fix_by = _choices(
            {"period": self.tr("Period"), "machine-period": self.tr("Machine and period")}
        )
        self.model_file = QLineEdit(placeholderText=self.tr("Not saved"), clearButtonEnabled=True)
        self._browse = QPushButton(self.tr("&Browse…"), autoDefault=False)
        self._browse.clicked.connect(self._choose_model_file)
        self._lay_out()
        self.method.currentIndexChanged.connect(self._follow_method)
        self._fill(options)

    def options(self) -> Options:
        model_file = self.model_file.text().strip() if self.model_file.isEnabled() else ""
        return replace(
            self._given,
            method=self.method.currentData(),
            backend=self.backend.currentData(),
            seed=self.seed.value(),
            threads=self.threads.value(),
            micro_periods=self.micro_periods.value() or None,
            fix_by=self.fix_by.currentData(),
            model_file=Path(model_file) if model_file else None,
        )

    def _lay_out(self) -> None:
        buttons = QDialogButtonBox(Button.Ok | Button.Cancel | Button.RestoreDefaults)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        buttons.button(Button.RestoreDefaults).clicked.connect(lambda: self._fill(Options()))
        file_row = QHBoxLayout()
        file_row.addWidget(self.model_file)
        file_row.addWidget(self._browse)
        form = QFormLayout(self)
        form.addRow(self.tr("&Method"), self.method)
        form.addRow("", self._about)
        form.addRow(self.tr("Back &end"), self.backend)
        form.addRow(self.tr("&Seed"), self.seed)
        form.addRow(self.tr("&Threads"), self.threads)
        form.addRow(self.tr("Micro-&periods"), self.micro_periods)
        form.addRow(self.tr("&Relax-and-fix by"), self.fix_by)
        form.addRow(self.tr("Save the model as"), file_row)
        form.addRow(buttons)
        for field in (self.micro_periods, self.fix_by):
            form.setRowVisible(field, self._kind.name == "lots")
        form.setRowVisible(self.backend, self._kind.name != "pull")
        form.setRowVisible(file_row, self._kind.name != "pull")

    def _fill(self, options: Options) -> None:
        for box, value in (
            (self.method, options.method),
            (self.backend, options.backend),
            (self.fix_by, options.fix_by),
        ):
            box.setCurrentIndex(max(0, box.findData(value)))
        self.seed.setValue(options.seed)
        self.threads.setValue(options.threads)
        self.micro_periods.setValue(options.micro_periods or 0)
        self.model_file.setText(str(options.model_file or ""))
        self._follow_method()

    def _follow_method(self) -> None:
        method = self.method.currentData()
        self._about.setText(say(self._kind.methods[method]))
        self.micro_periods.setEnabled(method not in ("auto", "classic", "shortest-path"))
        self.fix_by.setEnabled(method == "relax-and-fix")
        self.model_file.setEnabled(method != "auto")
        self._browse.setEnabled(method != "auto")

    def _choose_model_file(self) -> None:
        kinds = self.tr("LP file (*.lp);;MPS file (*.mps)")
        name, kind = QFileDialog.getSaveFileName(self, self.tr("Save the model as"), "", kinds)
        if name:
            suffix = "" if Path(name).suffix else ".mps" if "mps" in kind else ".lp"
            self.model_file.setText(name + suffix)


def _choices(labels: dict[str, str]) -> QComboBox:
    box = QComboBox()
    for value, text in labels.items():
        box.addItem(text, value)
    return box
