"""Kanban cards, nine to a page, to cut out and hang in the stock at their marks."""

from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from solver.messages import Message
from solver.pull.dispatch import Card, kanban_cards
from solver.pull.plan import PRIORITY
from solver.pull.problem import pull_problem
from solver.result import Result
from ui.printing.pages import RIGHT, Page, draw_line_of_text, font, headed
from ui.text import say, show
from ui.theme import LIGHT, item_colours, text_on

ACROSS = DOWN = 3
GAP = 8
PADDING = 10
BAND = 34


def card_pages(result: Result) -> list[Page]:
    cards, each = kanban_cards(result.plant, result.plan), ACROSS * DOWN
    title = say(Message("Kanban cards"))
    return [
        headed(result, title, partial(_paint_page, result, cards[first : first + each]))
        for first in range(0, len(cards), each)
    ]


def _paint_page(result: Result, cards: list[Card], painter: QPainter, rect: QRectF) -> None:
    width, height = (rect.width() + GAP) / ACROSS, (rect.height() + GAP) / DOWN
    shades = item_colours(item.name for item in result.plant.items)
    for number, card in enumerate(cards):
        row, column = divmod(number, ACROSS)
        box = QRectF(column * width, row * height, width - GAP, height - GAP)
        _paint_card(painter, box.translated(rect.topLeft()), result, card, shades[card.policy.item])


def _paint_card(painter: QPainter, box: QRectF, result: Result, card: Card, shade: str) -> None:
    policy, plan = card.policy, result.plan
    painter.fillRect(QRectF(box.left(), box.top(), box.width(), BAND), QColor(shade))
    painter.setPen(QPen(QColor(LIGHT.text), 0.7))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)
    inner = box.adjusted(PADDING, 0, -PADDING, 0)

    def line(top: float, size: int, colour: str, bold: bool = False) -> QRectF:
        painter.setPen(QColor(colour))
        painter.setFont(font(size, bold))
        return QRectF(inner.left(), inner.top() + top, inner.width(), 1.4 * size)

    size = 16 if len(policy.item) <= 24 else 11
    draw_line_of_text(painter, line(BAND / 2 - 0.7 * size, size, text_on(shade), True), policy.item)
    captions = line(BAND + 7, 9, LIGHT.muted)
    draw_line_of_text(painter, captions, say(Message("Make")))
    draw_line_of_text(painter, captions, say(Message("Send this card when stock falls to")), RIGHT)
    numbers = line(BAND + 19, 28, LIGHT.text, True)
    draw_line_of_text(painter, numbers, show(policy.lot_size))
    draw_line_of_text(painter, numbers, show(card.mark), RIGHT)

    machine = pull_problem(result.plant).machine
    where = Message("To {machine} · pitch {pitch} min", machine=machine, pitch=plan.pitch)
    draw_line_of_text(painter, line(BAND + 63, 10, LIGHT.text), say(where))
    limits = Message(
        "Reorder point {point} · maximum stock {most}",
        point=policy.reorder_point,
        most=policy.maximum_stock,
    )
    draw_line_of_text(painter, line(BAND + 77, 10, LIGHT.text), say(limits))
    if card.number == card.count:
        more = Message("While it is away, order again after each {lot} used.", lot=policy.lot_size)
        draw_line_of_text(painter, line(BAND + 93, 8, LIGHT.muted), say(more))
    foot = line(box.height() - 19, 10, LIGHT.text, True)
    if plan.rule == PRIORITY:
        draw_line_of_text(painter, foot, say(Message("Priority {rank}", rank=card.priority)))
    place = Message("Card {number} of {count}", number=card.number, count=card.count)
    draw_line_of_text(painter, foot, say(place), RIGHT)
