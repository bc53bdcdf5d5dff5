"""How far an import has come, and how it is stopped."""

from collections.abc import Callable
from threading import Event


class Cancelled(Exception):
    """The planner stopped the import."""


class ImportProgress:
    """Reports the share done of a stretch of the whole import, and is where Cancel takes hold."""

    def __init__(
        self,
        report: Callable[[float], None] | None = None,
        cancel: Event | None = None,
        span: tuple[float, float] = (0.0, 1.0),
    ) -> None:
        self._report, self._cancel, self._span = report, cancel, span

    def __call__(self, share: float) -> None:
        if self._cancel is not None and self._cancel.is_set():
            raise Cancelled
        if self._report is not None:
            self._report(self._overall(share))

    def part(self, start: float, end: float) -> "ImportProgress":
        return ImportProgress(
            self._report, self._cancel, (self._overall(start), self._overall(end))
        )

    def _overall(self, share: float) -> float:
        return self._span[0] + min(share, 1.0) * (self._span[1] - self._span[0])
