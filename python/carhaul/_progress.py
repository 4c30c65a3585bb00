"""Shows on standard error how a long call gets on."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ._errors import warn

# A call that ends sooner shows nothing.
QUIET_SECONDS = 1.0
# Between two lines that replace each other, and between two in a log, where each stays.
SECONDS_TO_REDRAW = 0.2
SECONDS_TO_LOG = 10.0


class Listener:
    """The native part calls its methods, always on the calling thread."""

    def __init__(self, stage: str, is_shown: bool) -> None:
        self._stream = sys.stderr if is_shown else None
        self._redraws = self._stream is not None and (self._stream.isatty() or "ipykernel" in sys.modules)
        self._stage, self._stage_began = stage, time.monotonic()
        self._done, self._total, self._unit = 0, 0, ""
        self._next_line_at = self._stage_began + QUIET_SECONDS
        self._width = 0

    def advance(self, stage: str, done: int, total: int, unit: str) -> None:
        if stage != self._stage:
            self._stage, self._stage_began = stage, time.monotonic()
        self._done, self._total, self._unit = done, total, unit
        self.show()

    def show(self) -> None:
        now = time.monotonic()
        if now < self._next_line_at:
            return
        self._next_line_at = now + (SECONDS_TO_REDRAW if self._redraws else SECONDS_TO_LOG)
        line = self._line(now - self._stage_began)
        if self._redraws:
            self._write("\r" + line.ljust(self._width))
            self._width = len(line)
        else:
            self._write(line + "\n")

    def warn(self, text: str) -> None:
        self.clear()
        warn(text)

    def remark(self, text: str) -> None:
        self.clear()
        self._write(text + "\n")

    def clear(self) -> None:
        if self._width:
            self._write("\r" + " " * self._width + "\r")
            self._width = 0

    def _line(self, seconds: float) -> str:
        if self._done == 0:
            return f"{self._stage}: {_duration(seconds)} so far"
        left = seconds * (self._total - self._done) / self._done
        return f"{self._stage}: {self._done:,}/{self._total:,} {self._unit}, about {_duration(left)} left"

    def _write(self, text: str) -> None:
        if self._stream is not None:
            self._stream.write(text)
            self._stream.flush()


def _duration(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 100 else f"{seconds / 60:.0f} min"


@contextmanager
def listening(stage: str, is_shown: bool) -> Iterator[Listener]:
    listener = Listener(stage, is_shown)
    try:
        yield listener
    finally:
        listener.clear()
