"""Pages to a printer, a PDF or pictures.

Each function pauses at least once a page, with its number, so that the window can breathe.
`list(...)` runs it through. Closing it early leaves no half-written file.
"""

import errno
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, Qt
from PySide6.QtGui import QImage, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtPrintSupport import QPrinter

from solver.messages import InputError, Message
from storage.files import replacing
from ui.printing.pages import PAPER, Page, paint_page

Steps = Generator[int, None, None]

PICTURE_WIDTH = 2339  # A4 at 200 dots an inch.
BREATH_SECONDS = 0.02


def print_pages(pages: Sequence[Page], printer: QPrinter) -> Steps:
    printer.setFullPage(True)  # The pages have margins of their own.
    return _paint_pages(pages, printer)


def save_pdf(pages: Sequence[Page], path: Path) -> Steps:
    # Through memory, because Qt does not report a failed write.
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator("Lotwright")
    writer.setTitle(path.stem)
    writer.setResolution(300)
    a4 = QPageSize(QPageSize.PageSizeId.A4)
    writer.setPageLayout(QPageLayout(a4, QPageLayout.Orientation.Landscape, QMarginsF()))
    with replacing(path) as draft:
        yield from _paint_pages(pages, writer)
        draft.write_bytes(buffer.data().data())


def picture_paths(path: Path, count: int) -> list[Path]:
    if count == 1:
        return [path]
    return [path.with_stem(f"{path.stem}-{n:0{len(str(count))}}") for n in range(1, count + 1)]


def save_pictures(pages: Sequence[Page], path: Path) -> Steps:
    # Compressing a picture takes far longer than drawing it, so another thread does that.
    with ThreadPoolExecutor(max_workers=1) as writer:
        for index, target in enumerate(picture_paths(path, len(pages))):
            written = writer.submit(_write_picture, page_image(pages, index, PICTURE_WIDTH), target)
            yield index + 1
            while not wait([written], BREATH_SECONDS).done:
                yield index + 1
            written.result()


def page_image(pages: Sequence[Page], index: int, width: int) -> QImage:
    image = QImage(width, round(width * PAPER.height() / PAPER.width()), QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        paint_page(painter, QRectF(image.rect()), pages[index], index + 1, len(pages))
    return image


def _write_picture(image: QImage, path: Path) -> None:
    with replacing(path) as draft:
        if not image.save(str(draft)):
            raise OSError(errno.EIO, "the picture could not be written")


def _paint_pages(pages: Sequence[Page], device: QPagedPaintDevice) -> Steps:
    painter = QPainter()
    refusal = Message("The printer did not take the pages. Check it, or save a PDF instead.")
    if not painter.begin(device):
        raise InputError(refusal)
    try:
        for number, page in enumerate(pages, 1):
            if number > 1 and not device.newPage():
                raise InputError(refusal)
            paint_page(painter, QRectF(painter.viewport()), page, number, len(pages))
            yield number
    except GeneratorExit:
        if isinstance(device, QPrinter):
            device.abort()
        raise
    finally:
        painter.end()
