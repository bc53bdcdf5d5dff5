import pytest
from PySide6.QtGui import QIcon

from ui.widgets.icons import SHAPES, icon


@pytest.mark.parametrize("name", SHAPES)
def test_an_icon_draws_even_after_qt_has_cloned_it(qapp, name):
    original = icon(name)
    copy = QIcon(original)
    copy.setIsMask(True)
    del original
    image = copy.pixmap(24).toImage()
    assert any(image.pixelColor(x, 12).alpha() for x in range(24))
