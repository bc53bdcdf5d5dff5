"""Works the real window as a planner would. Only the system's file dialogs are stood in for."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QMessageBox

from storage.project import Project, read_project
from ui.window.main_window import MainWindow

WAIT = 60_000


class Driver:
    def __init__(self, qtbot, monkeypatch):
        self.qtbot = qtbot
        self.next_file = ""
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *_: (str(self.next_file), ""))
        self.window = MainWindow()
        self.window.showNormal()
        self.window.resize(1366, 768)

    @property
    def project(self):
        return self.window.projects.current

    @property
    def document(self):
        return self.project.document

    @property
    def workspace(self):
        return self.window.workspace

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=WAIT)

    def settle(self):
        self.until(lambda: not self.window.tasks.busy)

    def open(self, path):
        self.press("Ctrl+O", choosing=path)
        self.until(lambda: self.project and self.project.path.stem == path.stem)

    def open_contents(self, path, contents):
        self.open(Project.create(path, contents).path)

    def press(self, keys, choosing=""):
        self.next_file = choosing
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)
        self.qtbot.keySequence(self.window, QKeySequence(keys))

    def click(self, widget):
        assert widget.isVisible() and widget.isEnabled()
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton)

    def click_tool(self, action, choosing=""):
        self.next_file = choosing
        self.click(self.window.toolbar.widgetForAction(action))

    def click_button(self, parent, text):
        buttons = parent.findChildren(QAbstractButton)
        (button,) = [b for b in buttons if b.isVisible() and text in b.text().replace("&", "")]
        self.click(button)

    def dialog(self, kind=QMessageBox):
        self.until(lambda: isinstance(QApplication.activeModalWidget(), kind))
        return QApplication.activeModalWidget()

    def on_disk(self):
        self.until(lambda: self.window.status.saved.text() == "All changes saved")
        return read_project(self.project.path)

    def leave(self):
        if self.project is not None:
            self.project.optimiser.finish()
        while dialog := QApplication.activeModalWidget():
            dialog.reject()
        self.window.projects.let_go()
        self.window.close()
        self.window.deleteLater()
