"""Output that survives any code page, a closed pipe, and having no console at all."""

import io
import json
import os
import shutil
import sys
from contextlib import suppress
from typing import Any, TextIO

from solver.messages import format_number
from solver.result import Progress

# Signs that the older Windows code pages lack.
PLAIN_SIGNS = str.maketrans(
    {"–": "-", "—": "-", "−": "-", "×": "x", "→": "->", "≤": "<=", "≥": ">=", "…": "..."}
)
LOG_SECONDS = 2.0


def say(text: object = "") -> None:
    _write(sys.stdout, f"{text}\n")


def tell(text: object) -> None:
    _write(sys.stderr, f"{text}\n")


def say_json(data: dict[str, Any]) -> None:
    say(json.dumps(data, allow_nan=False))


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        text = text.translate(PLAIN_SIGNS).encode(encoding, "backslashreplace").decode(encoding)
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        # The reader has gone. Python would fail on the same text again as it exits.
        with suppress(OSError, io.UnsupportedOperation):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


class ProgressLine:
    """One line that is rewritten on a terminal; in a log, a new line every few seconds."""

    def __init__(self) -> None:
        self._terminal = sys.stderr is not None and sys.stderr.isatty()
        self._width = 0
        self._next_line = 0.0
        self._had_plan = False

    def show(self, progress: Progress) -> None:
        text = _describe(progress)
        if self._terminal:
            text = text[: shutil.get_terminal_size().columns - 1]
            _write(sys.stderr, f"\r{text:<{self._width}}")
            self._width = len(text)
        elif progress.seconds >= self._next_line or (progress.best and not self._had_plan):
            tell(text)
            self._next_line = progress.seconds + LOG_SECONDS
            self._had_plan = progress.best is not None

    def clear(self) -> None:
        if self._width:
            _write(sys.stderr, f"\r{'':<{self._width}}\r")


def _describe(progress: Progress) -> str:
    parts = [f"{progress.seconds_left:4.0f} s left"]
    best = progress.best
    if best is None:
        parts.append("no plan yet")
    else:
        state = "" if best.evaluation.valid else f" ({best.status})"
        parts.append(f"best {format_number(best.objective)}{state}")
    if progress.bound is not None:
        parts.append(f"bound {format_number(progress.bound)}")
    if best is not None and best.gap is not None:
        parts.append(f"gap {best.gap:.2%}")
    return "  ".join([*parts, str(progress.phase)])
