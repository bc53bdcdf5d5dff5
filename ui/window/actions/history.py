"""Undo and Redo, named after their steps, and the list of all steps."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QUndoGroup, QUndoStack
from PySide6.QtWidgets import QDialog, QUndoView, QVBoxLayout, QWidget

from ui.text import menu_text
from ui.window.commands import Commands, describe


class History(QObject):
    def __init__(self, window: QWidget, commands: Commands) -> None:
        super().__init__(window)
        self._window = window
        self._commands = commands
        self._group = QUndoGroup(self)
        self._group.indexChanged.connect(self._name_steps)
        self._dialog: QDialog | None = None
        commands.undo.triggered.connect(self._group.undo)
        commands.redo.triggered.connect(self._group.redo)
        commands.history.triggered.connect(self._show)
        self._name_steps()

    def follow(self, stack: QUndoStack | None) -> None:
        for old in self._group.stacks():
            self._group.removeStack(old)
        if stack is not None:
            self._group.addStack(stack)
            self._group.setActiveStack(stack)
        elif self._dialog is not None:
            self._dialog.close()

    def _name_steps(self) -> None:
        group, commands = self._group, self._commands
        _name(commands.undo, self.tr("&Undo"), group.undoText(), group.canUndo())
        _name(commands.redo, self.tr("&Redo"), group.redoText(), group.canRedo())

    def _show(self) -> None:
        if self._dialog is None:
            self._dialog = QDialog(self._window, Qt.WindowType.Tool)
            self._dialog.setWindowTitle(self.tr("History"))
            self._dialog.resize(380, 320)
            view = QUndoView(self._group, emptyLabel=self.tr("As it was opened"))
            QVBoxLayout(self._dialog).addWidget(view)
        self._dialog.show()
        self._dialog.activateWindow()


def _name(action: QAction, verb: str, step: str, enabled: bool) -> None:
    action.setEnabled(enabled)
    action.setText(f"{verb}: {menu_text(step)}" if step else verb)
    describe(action, f"{action.iconText()}: {step}" if step else action.iconText())
