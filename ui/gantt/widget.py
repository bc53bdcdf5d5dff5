"""The Gantt chart with its scroll bars, legend and zoom buttons. Boards use only this class."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QScrollBar, QToolButton, QWidget

from solver.chart import Bar, Chart
from ui.gantt.canvas import NO_CHART, Canvas
from ui.gantt.gestures import Gestures
from ui.gantt.layout import entry_key
from ui.gantt.legend import Legend, legend_entries
from ui.gantt.requests import Advisor, Feedback
from ui.gantt.time_window import ZOOM_STEP

SCROLL_STEPS = 1_000_000
WORKABLE_PIXELS = 120


class Gantt(QWidget):
    selection_changed = Signal()
    move_requested = Signal(object)  # Move
    resize_requested = Signal(object)  # Resize
    menu_requested = Signal(object, QPoint)  # Spot, and where on the screen
    activated = Signal(object)  # Spot: a double click, or Enter
    clicked = Signal(object)  # Spot, after any change to the selection
    drag_ended = Signal()

    def __init__(self, advisor: Advisor | None = None, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.canvas = Canvas(advisor or Advisor())
        self.canvas.setAccessibleName(self.tr("Gantt chart"))
        self.time = self.canvas.time
        self.legend = Legend()
        self._mark_name = ""
        self._gestures = Gestures(self.canvas)
        self._panner = QScrollBar(Qt.Orientation.Horizontal)
        self._panner.setMinimumWidth(80)
        self.zoom_actions = [  # For the View menu too.
            self._zoom_action(self.tr("Zoom &out"), "−", ["Ctrl+-"], lambda: self._zoom(-2)),
            self._zoom_action(
                self.tr("Zoom &in"), "+", ["Ctrl++", "Ctrl+="], lambda: self._zoom(2)
            ),
            self._zoom_action(self.tr("&Whole plan"), self.tr("Fit"), ["Ctrl+0"], self.time.fit),
        ]
        self._lay_out()
        self.setFocusProxy(self.canvas)
        self.canvas.selection.changed.connect(self.selection_changed)
        self.canvas.move_requested.connect(self.move_requested)
        self.canvas.resize_requested.connect(self.resize_requested)
        self._gestures.menu_requested.connect(self.menu_requested)
        self._gestures.activated.connect(self.activated)
        self._gestures.clicked.connect(self.clicked)
        self._gestures.drag_ended.connect(self.drag_ended)
        self._panner.valueChanged.connect(self._pan_to)
        self.time.changed.connect(self._show_scroll_bars)
        self.canvas.scroller.rangeChanged.connect(self._show_scroll_bars)
        self._show_scroll_bars()

    @property
    def chart(self) -> Chart:
        return self.canvas.arrays.chart

    @property
    def selected(self) -> list[Bar]:
        """The "run" or "test" bar of each selected entry."""
        return self.canvas.selection.bars

    @property
    def editing(self) -> bool:
        """A bar is being moved or resized."""
        return self.feedback is not None

    @property
    def feedback(self) -> Feedback | None:
        return self.canvas.drag.feedback if self.canvas.drag else None

    def set_chart(self, chart: Chart | None) -> None:
        """Zoom, scroll and selection stay. A bar in mid-drag is let go, as it may be gone."""
        if self.editing:
            self._gestures.cancel()
        self.canvas.set_chart(chart or NO_CHART)
        self._show_legend()

    def set_advisor(self, advisor: Advisor) -> None:
        self.canvas.advisor = advisor

    def preview_again(self) -> None:
        """For an advisor whose answer to a drag comes late."""
        self._gestures.follow_again()

    def set_empty_text(self, text: str) -> None:
        self.canvas.empty_text = text
        self.canvas.redraw()

    def select(self, entries: Iterable[int], tests: Iterable[int] = ()) -> None:
        self.canvas.selection.set([*map(entry_key, entries), *(entry_key(n, True) for n in tests)])

    def highlight(self, items: Iterable[str] = (), entries: Iterable[int] = ()) -> None:
        """Fade everything else. With neither items nor entries, nothing is faded."""
        self.canvas.highlighted_items = frozenset(items)
        self.canvas.highlighted_keys = frozenset(map(entry_key, entries))
        self.canvas.redraw()

    def set_marked(self, entries: Iterable[int], name: str = "") -> None:
        """Give these entries a diamond, which the legend calls `name`."""
        self.canvas.marked_keys = frozenset(map(entry_key, entries))
        self._mark_name = name
        self._show_legend()
        self.canvas.redraw()

    def set_route(self, route: Sequence[tuple[Bar, Bar]]) -> None:
        """Arrows from the end of one bar to the start of another, until the chart changes."""
        self.canvas.route = route
        self.canvas.overlay.update()

    def reveal(self, start: float, end: float, row: int | None = None) -> None:
        self.time.reveal(start, end)
        if row is not None:
            self.canvas.reveal_row(row)

    def zoom_to(self, start: float, end: float, row: int | None = None) -> None:
        """Reveal a stretch, and zoom in if it would be too small to work on."""
        if 0 < (end - start) * self.canvas.frame.scale < WORKABLE_PIXELS:
            length = (end - start) * self.canvas.frame.body.width() / WORKABLE_PIXELS
            self.time.show((start + end - length) / 2, (start + end + length) / 2)
        self.reveal(start, end, row)

    def command(self, text: str, act: Callable[[], None], *keys: str) -> QAction:
        """An action whose keys work on the chart only: in a field, plain letters are text."""
        action = QAction(text, self)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        action.triggered.connect(lambda: act())
        self.addAction(action)
        return action

    def point_at(self, row: int, position: float) -> QPoint:
        """In the canvas."""
        frame = self.canvas.frame
        return QPoint(round(frame.x(position)), round(frame.row_rect(row).center().y()))

    def _zoom_action(
        self, text: str, sign: str, keys: list[str], act: Callable[[], None]
    ) -> QAction:
        action = self.command(text, act, *keys)
        action.setShortcutContext(Qt.ShortcutContext.WindowShortcut)
        key = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{action.toolTip()} ({key})")
        action.setIconText(sign)
        return action

    def _zoom(self, steps: int) -> None:
        self._gestures.zoom(ZOOM_STEP**steps)

    def _lay_out(self) -> None:
        footer = QHBoxLayout()
        footer.addWidget(self.legend)
        footer.addWidget(self._panner, 1)
        for action in self.zoom_actions:
            button = QToolButton(self, autoRaise=True)
            button.setDefaultAction(action)
            button.setAccessibleName(action.toolTip())
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            footer.addWidget(button)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(self.canvas, 0, 0)
        grid.addWidget(self.canvas.scroller, 0, 1)
        grid.addLayout(footer, 1, 0, 1, 2)
        # Hidden scroll bars keep their room, so that the plots beneath stay in line.
        for bar in (self._panner, self.canvas.scroller):
            policy = bar.sizePolicy()
            policy.setRetainSizeWhenHidden(True)
            bar.setSizePolicy(policy)

    def _show_legend(self) -> None:
        entries = legend_entries(self.canvas.arrays)
        self.legend.set_entries(
            entries | ({"marked": self._mark_name} if self.canvas.marked_keys else {})
        )

    def _show_scroll_bars(self) -> None:
        steps = SCROLL_STEPS / self.time.limit
        page = round(self.time.length * steps)
        with QSignalBlocker(self._panner):
            self._panner.setRange(0, SCROLL_STEPS - page)
            self._panner.setPageStep(page)
            self._panner.setSingleStep(max(page // 10, 1))
            self._panner.setValue(round(self.time.start * steps))
        self._panner.setVisible(self.time.zoomed)
        self.canvas.scroller.setVisible(self.canvas.scroller.maximum() > 0)

    def _pan_to(self, step: int) -> None:
        self.time.pan(step * self.time.limit / SCROLL_STEPS - self.time.start)
