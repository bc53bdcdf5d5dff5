from unittest.mock import Mock

from PySide6.QtCore import QRectF

from solver.runner import evaluate
from tests.solver.pull.plants import policy, pull_plant
from ui.printing.output import save_pdf
from ui.printing.parts import printable_parts
from ui.pull.cards import card_pages


def test_every_card_is_printed_with_its_name_as_plain_text(qapp, short_runs, tmp_path):
    name = "=<b>{Hinge}</b>"
    result = evaluate(pull_plant([(name, 2, 5, 40, 1)]), policy(**{name: (2, 21)}))
    pages, painter = card_pages(result), Mock(font=qapp.font)
    for page in pages:
        page(painter, QRectF(0, 0, 780, 520))
    texts = [call.args[-1] for call in painter.drawText.call_args_list]
    assert (len(pages), texts.count(name)) == (2, 11)
    assert {"Card 11 of 11", "21", "1", "To Press · pitch 100 min"} <= set(texts)

    (cards,) = [part for part in printable_parts(result) if part.name == "Kanban cards"]
    list(save_pdf(cards.pages, tmp_path / "Cards.pdf"))
    assert (tmp_path / "Cards.pdf").read_bytes().startswith(b"%PDF")
