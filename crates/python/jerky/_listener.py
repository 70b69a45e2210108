"""What the user sees while a case is solved: warnings as they come, and the progress of a long run."""

import sys
import time
from collections.abc import Iterable

from ._errors import warn

# A run that is shorter than so many seconds shows no progress, and a longer one is redrawn this often.
_PATIENCE = 1.0
_INTERVAL = 0.2
_BAR = 24


class Listener:
    """Hears from the solver on the calling thread. As a context, it clears its line at the end."""

    def __init__(self, progress: bool | None) -> None:
        self._progress = progress
        self._start = time.monotonic()
        self._next = self._start + (0.0 if progress else _PATIENCE)
        self._width = 0
        self._warned: set[str] = set()

    def __enter__(self) -> "Listener":
        return self

    def __exit__(self, *_: object) -> None:
        self._clear()

    def __call__(self, warnings: list[str], done: int, expected: int, status: str = "") -> None:
        self.warn(warnings)
        now = time.monotonic()
        if (expected or status) and now >= self._next and (_is_watched() if self._progress is None else self._progress):
            self._next = now + _INTERVAL
            elapsed = now - self._start
            line = f"{elapsed:.0f} s so far. {status}" if status else _bar(min(done / expected, 1.0), elapsed)
            self._width = max(self._width, len(line))
            _write("\r" + line.ljust(self._width))

    def warn(self, warnings: Iterable[str]) -> None:
        """Warn of each text once."""
        for text in warnings:
            if text not in self._warned:
                self._warned.add(text)
                self._clear()
                warn(text)

    def _clear(self) -> None:
        if self._width:
            _write("\r" + " " * self._width + "\r")
            self._width = 0


def _bar(share: float, elapsed: float) -> str:
    left = f", {elapsed * (1 - share) / share:.0f} s left" if share >= 0.01 else ""
    return f"[{'#' * int(share * _BAR):<{_BAR}}] {int(100 * share):3}%  {elapsed:.0f} s so far{left}"


def _is_watched() -> bool:
    """Whether standard error is a terminal, or a notebook's cell. Both redraw a line after a carriage return."""
    ipython = sys.modules.get("IPython")
    if ipython and getattr(ipython.get_ipython(), "kernel", None):
        return True
    try:
        return sys.stderr.isatty()
    except (AttributeError, ValueError):
        return False


def _write(text: str) -> None:
    try:
        sys.stderr.write(text)
        sys.stderr.flush()
    except (AttributeError, OSError, ValueError):
        # The run matters more than its progress.
        return
