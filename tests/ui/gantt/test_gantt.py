from dataclasses import replace
from datetime import datetime
from itertools import combinations

import pytest
from PySide6.QtCore import QEvent, QPoint, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QImage, QPainter, QPdfWriter, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip, QVBoxLayout, QWidget

from solver.chart import Bar, Chart, Row, Span
from tests.ui.gestures import (
    CONTROL,
    LEFT,
    PLAIN,
    SHIFT,
    bar_of,
    centre,
    click,
    drag,
    press,
    turn_wheel,
)
from ui.gantt.axis import ticks
from ui.gantt.layout import STYLES
from ui.gantt.lettering import lettering
from ui.gantt.printing import paint_chart, row_pages
from ui.gantt.widget import Gantt
from ui.plots.series import Series
from ui.plots.time_plot import TimePlot

Key = Qt.Key
CHART = Chart(
    rows=tuple(Row(f"M{n}", f"M{n}", f"Stage {n // 10}") for n in range(40)),
    bars=tuple(
        Bar(row, 100 * n + 10, 100 * n + 90, "run", "AB"[n % 2], "<b>x</b> & y", 10 * row + n)
        for row in range(40)
        for n in range(10)
    ),
    end=1000,
    spans=(Span("W1", 0, 500), Span("W2", 500, 1000)),
    items=("A", "B"),
)


@pytest.fixture
def gantt(qtbot):
    window, gantt = QWidget(), Gantt()
    column = QVBoxLayout(window)
    column.addWidget(gantt, 3)
    column.addWidget(TimePlot(gantt, "Stock"), 1)
    qtbot.addWidget(window)
    window.resize(900, 500)
    gantt.set_chart(CHART)
    with qtbot.waitActive(window, timeout=30_000):
        window.show()
    yield gantt  # Not return: the locals must live as long as the test.


def selected(gantt):
    return [bar.entry for bar in gantt.selected]


def test_clicks_select_add_and_extend(gantt):
    click(gantt, bar_of(gantt, 1))
    click(gantt, bar_of(gantt, 12), CONTROL)
    click(gantt, bar_of(gantt, 14), SHIFT)
    assert selected(gantt) == [1, 12, 13, 14]
    click(gantt, bar_of(gantt, 13), CONTROL)
    assert selected(gantt) == [1, 12, 14]
    press(gantt, Key.Key_Escape)
    assert selected(gantt) == []


def test_a_rubber_band_replaces_the_selection_or_with_control_adds(gantt):
    gantt.select([5])
    drag(gantt, gantt.point_at(0, 150), gantt.point_at(1, 250), modifier=SHIFT)
    assert selected(gantt) == [1, 2, 11, 12]
    drag(gantt, gantt.point_at(2, 5), gantt.point_at(2, 50), modifier=CONTROL)
    assert selected(gantt) == [1, 2, 11, 12, 20]


def test_arrows_walk_the_bars_and_scroll_to_them(gantt):
    for key in (Key.Key_Right, Key.Key_Right, *[Key.Key_Down] * 30):
        press(gantt, key)
    assert selected(gantt) == [301]
    assert gantt.canvas.frame.body.contains(centre(gantt, bar_of(gantt, 301)))


def test_control_and_the_wheel_zoom_about_the_pointer_and_the_wheel_scrolls(gantt):
    point = gantt.point_at(1, 300)
    turn_wheel(gantt.canvas, point, 3, CONTROL)
    assert gantt.time.length < 500
    assert abs(gantt.point_at(1, 300).x() - point.x()) <= 1
    turn_wheel(gantt.canvas, point, -1)
    assert gantt.point_at(1, 300).y() < point.y()
    press(gantt, Key.Key_0)
    assert (gantt.time.start, gantt.time.end) == (0, 1000)


def test_a_drag_pans_a_chart_that_cannot_be_edited_and_stops_at_its_ends(gantt):
    gantt.time.show(200, 400)
    drag(gantt, gantt.point_at(1, 350), gantt.point_at(1, 250))
    assert gantt.time.start == pytest.approx(300, abs=1)
    press(gantt, Key.Key_End)
    assert gantt.time.end == pytest.approx(1000)


def test_the_zoom_shortcuts_keep_the_selection_in_view(gantt):
    click(gantt, bar_of(gantt, 9))
    for _ in range(3):
        press(gantt, Key.Key_Plus, CONTROL)
    assert 700 < gantt.time.start < 950 < gantt.time.end
    press(gantt, Key.Key_0, CONTROL)
    assert not gantt.time.zoomed


def test_a_double_click_on_a_period_zooms_to_it(gantt):
    QTest.mouseDClick(gantt.canvas.viewport(), LEFT, PLAIN, QPoint(gantt.point_at(0, 700).x(), 8))
    assert (gantt.time.start, gantt.time.end) == (500, 1000)


def test_a_new_chart_keeps_the_zoom_and_what_is_left_of_the_selection(gantt):
    gantt.time.show(200, 400)
    gantt.select([3, 399])
    gantt.set_chart(replace(CHART, bars=CHART.bars[:50]))
    assert (gantt.time.start, selected(gantt)) == (200, [3])
    gantt.set_chart(None)
    assert selected(gantt) == []
    assert not gantt.grab().isNull()


def test_overlapping_bars_can_each_be_clicked(gantt):
    bars = Bar(0, 0, 600, "run", "A", entry=0), Bar(0, 500, 600, "run", "B", entry=1)
    gantt.set_chart(replace(CHART, bars=bars))
    for entry, offset in enumerate((-5, 5)):
        point = gantt.point_at(0, 550) + QPoint(0, offset)
        QTest.mouseClick(gantt.canvas.viewport(), LEFT, PLAIN, point)
        assert selected(gantt) == [entry]


def test_a_label_wraps_and_never_cuts_a_number(qapp):
    letters = lettering(11)
    assert letters.wrapped("Cola Zero 2 L", letters.width("Cola Zero") + 3, 2) == (
        "Cola Zero",
        "2 L",
    )
    for room in range(int(letters.width("Product 245"))):
        short = letters.fitted("Product 245", room)
        assert short == "" or short.endswith("245")


def test_a_highlight_fades_the_other_items(gantt):
    points = [gantt.point_at(0, position) for position in (87, 187)]
    before = gantt.canvas.grab().toImage()
    gantt.highlight(["B"])
    after = gantt.canvas.grab().toImage()
    assert [before.pixel(point) == after.pixel(point) for point in points] == [False, True]


def test_a_plot_lines_up_with_the_chart_and_zooms_it(gantt):
    plot = gantt.parent().findChild(TimePlot)
    plot.set_series([Series([0, 500, 1000], [1, float("inf")], "A", "step")])
    turn_wheel(plot, QPoint(400, 50), 2)
    assert gantt.time.zoomed
    for position in (gantt.time.start, gantt.time.end):
        assert plot.point_at(position, 0).x() == pytest.approx(
            gantt.point_at(0, position).x(), abs=1
        )


def test_a_tooltip_shows_markup_as_it_is(gantt):
    point, viewport = centre(gantt, bar_of(gantt, 1)), gantt.canvas.viewport()
    QApplication.sendEvent(
        viewport, QHelpEvent(QEvent.Type.ToolTip, point, viewport.mapToGlobal(point))
    )
    assert QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText() == "<b>x</b> & y"
    QToolTip.hideText()


def test_styles_differ_in_shape_not_only_in_colour(qapp):
    def inked(style):
        image = QImage(300, 150, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            chart = Chart((Row("M", "M"),), (Bar(0, 1, 9, style, "A"),), 10)
            paint_chart(painter, image.rect(), chart)
        grey = image.convertToFormat(QImage.Format.Format_Grayscale8)
        shades = [grey.pixelColor(x, y).value() for x in range(150, 162) for y in range(23, 82)]
        middle = (min(shades) + max(shades)) / 2
        return [shade < middle for shade in shades]

    for one, other in combinations(map(inked, STYLES), 2):
        assert sum(a != b for a, b in zip(one, other, strict=True)) >= 10


@pytest.mark.parametrize(
    ("minutes", "first"),
    [(600, ["06:00", "07:00"]), (14_400, ["Mon 4", "Tue 5"]), (400_000, ["Jan 27", "Feb 27"])],
)
def test_the_axis_goes_from_hours_to_months(qapp, minutes, first):
    marks = ticks(replace(CHART, origin=datetime(2027, 1, 4, 6)), 0, minutes, 700)
    assert [mark.label for mark in marks[:2]] == first


def test_printed_pages_hold_every_row_once(qapp, tmp_path):
    writer = QPdfWriter(str(tmp_path / "chart.pdf"))
    with QPainter(writer) as painter:
        rect = QRectF(0, 0, writer.width(), writer.height() / 3)
        pages = row_pages(CHART, painter, rect)
        for rows in pages:
            paint_chart(painter, rect, CHART, rows=rows)
            writer.newPage()
    assert len(pages) > 1
    assert [row for rows in pages for row in rows] == list(range(40))
