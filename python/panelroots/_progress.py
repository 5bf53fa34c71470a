"""What a long run reports to: a progress bar, and the signal that its caller has given up."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")

_DELAY_SECONDS = 1.0
_nested = ContextVar("panelroots_progress", default=False)
_stop: ContextVar[Stop | None] = ContextVar("panelroots_stop", default=None)


class Stopped(BaseException):
    """Ends a task whose result nobody awaits. Like an interrupt, it is no fault of one panel."""


class Stop:
    """Once it is `requested`, the tasks that it runs end at their next report of progress, on
    whichever thread of this process they are."""

    def __init__(self) -> None:
        self.requested = False
        self._outer = _stop.get()

    def check(self) -> None:
        if self.requested:
            raise Stopped
        if self._outer is not None:
            self._outer.check()

    def run(self, task: Callable[[], T]) -> T:
        token = _stop.set(self)
        try:
            with Progress(""):  # hides the bars of the tests inside
                return task()
        finally:
            _stop.reset(token)


def _heed_stop() -> None:
    if (stop := _stop.get()) is not None:
        stop.check()


def _watched() -> bool:
    if os.environ.get("PANELROOTS_PROGRESS") == "0":
        return False
    return "ipykernel" in sys.modules or bool(getattr(sys.stderr, "isatty", bool)())


class Progress:
    """Call it with (done, total). Of nested runs only the outermost shows a bar, after a second, on
    a terminal or in a notebook."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._bar: Any = None

    def __enter__(self) -> Progress:
        _heed_stop()
        self._hidden = _nested.get()
        self._token = _nested.set(True)
        self._start = time.monotonic()
        return self

    def __call__(self, done: int, total: int) -> None:
        _heed_stop()
        if self._hidden or total == 0 or time.monotonic() - self._start < _DELAY_SECONDS:
            return
        if self._bar is not None and (total != self._bar.total or done < self._bar.n):
            self._close()
        if self._bar is None and _watched():
            from tqdm import tqdm

            self._bar = tqdm(
                desc=self._label, total=total, initial=done, leave=False, unit=" panels"
            )
        if self._bar is not None:
            self._bar.update(done - self._bar.n)

    def _close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def __exit__(self, *_: object) -> None:
        _nested.reset(self._token)
        self._close()
