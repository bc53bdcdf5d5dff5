"""Paints bars and bands. Those that look alike go to Qt in one call, straight from an array."""

from dataclasses import dataclass

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from resources.palette import ITEM_PALETTE
from solver.arrays import Flags, Floats, Ints
from ui.gantt.layout import BANDS, STYLES, Frame
from ui.gantt.lettering import lettering
from ui.gantt.styles import LOOKS, SIGN_SIZE, Paint, band_brush, bar_paint, device_detail, draw_sign
from ui.text import show
from ui.theme import Colours

NO_PEN = QPen(Qt.PenStyle.NoPen)
OUTLINED_FROM = 5  # Pixels. A thinner bar would be all outline.
PAUSES_FROM = 2.5
LABELLED_FROM = 16
LINE_HEIGHT = 12.5
VEIL = 0.5  # How much of a pause's shading lies over a bar that runs across it.
DARK_VEIL = 0.28  # Lighter, or a black label would be lost in it.
TAKES_COLOUR = np.array([LOOKS[style].strength > 0 for style in STYLES])


@dataclass(frozen=True, eq=False)
class Emphasis:
    """One value for each bar of the chart."""

    selected: Flags
    faded: Flags
    marked: Flags

    @staticmethod
    def none(bars: int) -> "Emphasis":
        return Emphasis(*np.zeros((3, bars), bool))


def draw_boxes(
    painter: QPainter, boxes: Floats, brush: QBrush | None = None, pen: QPen = NO_PEN
) -> None:
    if len(boxes):
        rects = PrimitiveArray(QRectF, 4)
        rects.resize(len(boxes))
        rects.ndarray()[:] = boxes
        painter.setPen(pen)
        painter.setBrush(Qt.BrushStyle.NoBrush if brush is None else brush)
        painter.drawRects(*rects.drawargs())


def grown(boxes: Floats, pixels: float) -> Floats:
    return boxes + np.array([-1, -1, 2, 2]) * pixels


def paint_bars(painter: QPainter, frame: Frame, emphasis: Emphasis, colours: Colours) -> None:
    arrays, bars = frame.arrays, frame.bars_in_view()
    boxes = frame.boxes(bars)
    style, faded = arrays.style[bars], emphasis.faded[bars]
    colour = arrays.colour[bars] * TAKES_COLOUR[style]
    # Runs come last, as they matter most where thin bars share a pixel.
    likeness = (~faded * len(STYLES) - style) * len(ITEM_PALETTE) + colour
    _, examples, groups = np.unique(likeness, return_index=True, return_inverse=True)
    detail = device_detail(painter)
    paints = [
        bar_paint(STYLES[style[n]], ITEM_PALETTE[colour[n]], bool(faded[n]), colours, detail)
        for n in examples
    ]
    for group, paint in enumerate(paints):
        alike = boxes[groups == group]
        wide = alike[:, 2] >= OUTLINED_FROM
        draw_boxes(painter, alike, paint.brush)
        draw_boxes(painter, grown(alike[wide], -0.5), pen=paint.outline)

    painter.setOpacity(DARK_VEIL if colours.dark else VEIL)
    paint_bands(painter, frame, "off", colours)
    stops = paint_bands(painter, frame, "down", colours)
    painter.setOpacity(1.0)
    _name_stops(painter, frame, stops, boxes, colours)
    signed = _paint_states(painter, frame, bars, boxes, emphasis, colours)
    painter.setFont(lettering(11).font)
    for n in np.flatnonzero(boxes[:, 2] >= LABELLED_FROM).tolist():
        _paint_label(painter, frame, bars[n], boxes[n].tolist(), signed[n], paints[groups[n]])


def paint_bands(
    painter: QPainter, frame: Frame, style: str, colours: Colours
) -> tuple[Ints, Floats]:
    """Returns the bands in view and their boxes."""
    arrays, body = frame.arrays, frame.body
    in_time = (arrays.bands.end > frame.start) & (arrays.bands.start < frame.end)
    in_rows = np.append(frame.rows_in_view(), True)[arrays.bands.row]
    # From far out, nights and breaks would only make the chart flicker.
    wide = (style != "off") | ((arrays.bands.end - arrays.bands.start) * frame.scale >= PAUSES_FROM)
    bands = np.flatnonzero((arrays.bands.style == BANDS.index(style)) & in_time & in_rows & wide)
    left, right = (
        frame.clipped_x(arrays.bands.start[bands]),
        frame.clipped_x(arrays.bands.end[bands]),
    )
    row = arrays.bands.row[bands]
    top = np.where(row < 0, body.top(), frame.top(row))
    height = np.where(row < 0, frame.rows.height - frame.scroll, frame.rows.heights[row])
    boxes = np.column_stack([left, top, np.maximum(right - left, style == "down"), height])
    draw_boxes(painter, boxes, band_brush(style, colours, device_detail(painter)))
    return bands, boxes


def _name_stops(
    painter: QPainter, frame: Frame, stops: tuple[Ints, Floats], bars: Floats, colours: Colours
) -> None:
    """The reason for each downtime, where no bar has its own label to show."""
    chart, small = frame.arrays.chart, lettering(11)
    painter.setFont(small.font)
    painter.setPen(QColor(colours.danger))
    for n, box in zip(*stops, strict=True):
        band, rect = chart.bands[n], QRectF(*box) & frame.body
        label = small.fitted(band.label, rect.width() - 6)
        if label and (band.row < 0 or not chart.rows[band.row].minor):
            middle = np.array([rect.center().x(), rect.center().y()])
            if not ((bars[:, :2] <= middle) & (middle <= bars[:, :2] + bars[:, 2:])).all(1).any():
                plate = QRectF(0, 0, small.width(label) + 4, 14)
                plate.moveCenter(rect.center())
                painter.fillRect(plate, QColor(colours.background))
                painter.drawText(plate, Qt.AlignmentFlag.AlignCenter, label)


def _paint_states(
    painter: QPainter, frame: Frame, bars: Ints, boxes: Floats, emphasis: Emphasis, colours: Colours
) -> Floats:
    """Outlines and signs. Returns the width that signs take at the right of each bar."""
    arrays = frame.arrays
    main = arrays.main[bars]
    states = {
        "flagged": arrays.flagged[bars] & (main | (arrays.key[bars] < 0)),
        "marked": emphasis.marked[bars] & main,
        "pinned": arrays.pinned[bars] & main,
    }
    danger = QPen(QColor(colours.danger), 2, j=Qt.PenJoinStyle.MiterJoin)
    dashes = QPen(QColor(colours.text), 1, Qt.PenStyle.DashLine)
    draw_boxes(painter, boxes[states["flagged"]], pen=danger)
    draw_boxes(painter, grown(boxes[states["marked"]], 1.5), pen=dashes)
    # A bar too thin for a pin gets a cap instead.
    caps = boxes[states["pinned"] & (boxes[:, 2] < SIGN_SIZE + 2)]
    caps[:, 3] = 3
    draw_boxes(painter, caps, QBrush(colours.text))
    selected = boxes[emphasis.selected[bars] & main]
    for pixels, colour in ((1.5, colours.text), (0.5, colours.text), (-0.5, colours.background)):
        roomy = selected[selected[:, 2] + 2 * pixels >= 3]
        draw_boxes(painter, grown(roomy, pixels), pen=QPen(QColor(colour), 1))

    taken = np.zeros(len(bars))
    right = np.minimum(boxes[:, 0] + boxes[:, 2], frame.body.right())
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for sign, has in states.items():
        for n in np.flatnonzero(has & (boxes[:, 2] - taken >= SIGN_SIZE + 2)).tolist():
            taken[n] += SIGN_SIZE + 1
            draw_sign(painter, sign, QPointF(right[n] - taken[n] - 1, boxes[n, 1] + 2), colours)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    return taken


def _paint_label(
    painter: QPainter, frame: Frame, index: int, box: list[float], signs: float, paint: Paint
) -> None:
    bar, small = frame.arrays.chart.bars[index], lettering(11)
    left, top, width, height = box
    if not bar.label or height < 11:
        return
    if (
        signs
        and height >= SIGN_SIZE + LINE_HEIGHT + 2
        and width - signs < small.width(bar.label) + 4
    ):
        top, height, signs = top + SIGN_SIZE, height - SIGN_SIZE, 0  # Under the signs, not beside.
    right = min(left + width, frame.body.right()) - signs
    left = max(left, frame.body.left()) + 3
    room, most = right - left - 1, max(int((height - 2) // LINE_HEIGHT), 1)
    lines = list(small.wrapped(bar.label, room, most))
    if (
        lines
        and bar.amount is not None
        and (len(lines) < most or room > small.width(bar.label) + 20)
    ):
        amount = show(round(bar.amount) if bar.amount >= 100 else bar.amount, "number")
        if len(lines) < most:
            lines += [amount] if small.width(amount) <= room else []
        elif small.width(both := f"{bar.label} · {amount}") <= room:
            lines = [both]
    line_height = min(LINE_HEIGHT, height - 2)
    top += (height - line_height * len(lines)) // 2
    painter.setPen(paint.text)
    for line in lines:
        if LOOKS[bar.style].pattern:
            painter.fillRect(QRectF(left - 2, top, small.width(line) + 3, line_height), paint.plate)
        painter.drawText(QPointF(left, top + line_height / 2 + 4), line)
        top += line_height
