"""Everything that the planner can ask of the window, with its words, icon and keys."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence

from ui.text import tooltip
from ui.widgets.icons import icon

if TYPE_CHECKING:
    from ui.project.open_project import OpenProject

Key = QKeySequence.StandardKey


class Commands(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._for_files()
        self._for_plans()
        self._for_views()

    def enable_for(self, project: "OpenProject | None", busy: bool) -> None:
        """`busy`: a file is being read or written in the background."""
        document = project.document if project else None
        running = project is not None and project.optimiser.running
        judged = document and document.result and not document.evaluating
        for actions, enabled in (
            ([self.save, self.close, self.history, self.advanced], project),
            ([*self.tabs, self.problems, self.panels], project),
            ([self.copy_scenario, self.rename_scenario], project),
            ([self.save_as, self.export_data, self.load_plan], project and not busy),
            ([self.delete_scenario], document and len(document.scenarios) > 1),
            ([self.import_again], document and document.contents.source),
            ([self.export], judged),
            ([self.print], judged and not busy),
            ([self.optimise], document and document.questions and not running),
            ([self.repair], document and document.plan and not running),
            ([self.stop], running),
        ):
            for action in actions:
                action.setEnabled(bool(enabled))

    def _for_files(self) -> None:
        add, tr = self._add, self.tr
        self.open = add(
            tr("&Open…"), tr("Open a project, or start one from a workbook"), [Key.Open], "open"
        )
        self.import_workbook = add(
            tr("&Import…"), tr("Read the plant's data from Excel or CSV"), ["Ctrl+I"], "import"
        )
        self.import_again = add(
            tr("Import a&gain"), tr("Read the last imported file again"), ["Ctrl+Shift+I"]
        )
        self.load_plan = add(tr("&Load a plan…"), tr("Take the plan from an exported workbook"))
        self.template = add(
            tr("Blank &template…"), tr("Save an empty workbook that explains its columns")
        )
        self.save = add(tr("&Save"), tr("Every change is saved as you make it"), [Key.Save])
        self.save_as = add(
            tr("Save &As…"), tr("Keep the project in a folder of your choice"), ["Ctrl+Shift+S"]
        )
        self.export = add(
            tr("&Export the plan…"), tr("Write a workbook for the floor"), ["Ctrl+E"], "export"
        )
        self.export.setIconText(tr("Export"))
        self.export_data = add(
            tr("Export the &data…"), tr("Write the plant's data as a workbook to import later")
        )
        self.print = add(tr("&Print…"), tr("Print, or save as PDF or PNG"), [Key.Print], "print")
        self.close = add(tr("&Close project"), tr("Go back to the start screen"), ["Ctrl+W"])
        self.quit = add(tr("E&xit"), tr("Close Lotwright"), ["Ctrl+Q"])

    def _for_plans(self) -> None:
        add, tr = self._add, self.tr
        self.undo = add(tr("&Undo"), "", ["Ctrl+Z"], "undo")
        self.undo.setIconText(tr("Undo"))
        self.redo = add(tr("&Redo"), "", ["Ctrl+Y", "Ctrl+Shift+Z"], "redo")
        self.redo.setIconText(tr("Redo"))
        self.history = add(tr("&History…"), tr("Go back or forward by several steps"), ["Ctrl+H"])
        self.optimise = add(
            tr("&Optimise"), tr("Improve the plan, keeping what is pinned"), ["F5"], "optimise"
        )
        self.stop = add(tr("&Stop"), tr("Stop, and keep the best plan"), ["Shift+F5"], "stop")
        self.repair = add(
            tr("&Repair"), tr("Make the plan valid with few changes"), ["Ctrl+R"], "repair"
        )
        self.advanced = add(tr("&Advanced options…"), tr("Method, back end, seed and threads"))
        self.copy_scenario = add(
            tr("&Copy scenario…"), tr("Try something on a copy of the data and plan"), ["Ctrl+N"]
        )
        self.rename_scenario = add(tr("&Rename scenario…"), tr("Give this scenario another name"))
        self.delete_scenario = add(tr("&Delete scenario"), tr("Undo brings it back"))

    def _for_views(self) -> None:
        add, tr = self._add, self.tr
        self.tabs = [
            add(tr("&Plan"), tr("The chart, and the stock beneath it"), ["Ctrl+1"]),
            add(tr("&Data"), tr("The plant's sheets"), ["Ctrl+2"]),
            add(tr("Co&mpare"), tr("Scenarios side by side"), ["Ctrl+3"]),
        ]
        self.problems = add(tr("Go to the p&roblems"), tr("Enter goes to one"), ["Ctrl+4"])
        self.panels = add(
            tr("Problems and pro&gress"), tr("Hide them to give the chart more room"), ["F8"]
        )
        self.panels.setCheckable(True)
        self.themes = QActionGroup(self)
        for mode, text in (
            ("system", tr("As the &system")),
            ("light", tr("&Light")),
            ("dark", tr("&Dark")),
        ):
            theme = self.themes.addAction(text)
            theme.setCheckable(True)
            theme.setData(mode)
        self.guide = add(tr("Planner's &guide"), tr("How to use Lotwright"), ["F1"])
        self.workbook_help = add(tr("The &workbook"), tr("Every sheet and column"))
        self.keyboard_help = add(tr("&Keyboard"), tr("Every key"))
        self.log = add(tr("Show the error &log"), tr("Open the folder that holds it"))
        self.about = add(tr("&About Lotwright"), "")

    def _add(
        self, text: str, tip: str, keys: list[Key | str] | None = None, picture: str = ""
    ) -> QAction:
        action = QAction(text, self)
        action.setShortcuts([QKeySequence(key) for key in keys or []])
        action.setIconText(text.replace("&", "").rstrip("…"))
        describe(action, tip)
        if picture:
            action.setIcon(icon(picture))
        return action


def describe(action: QAction, tip: str) -> None:
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setStatusTip(tip)
    action.setToolTip(tooltip(f"{tip} ({keys})" if keys else tip))
