"""A progress bar for runs that last more than a second, on a terminal or in a notebook."""

from __future__ import annotations

import os
import sys
import time
from contextvars import ContextVar
from typing import Any

_DELAY_SECONDS = 1.0
_nested = ContextVar("panelroots_progress", default=False)


def _watched() -> bool:
    if os.environ.get("PANELROOTS_PROGRESS") == "0":
        return False
    return "ipykernel" in sys.modules or bool(getattr(sys.stderr, "isatty", bool)())


class Progress:
    """Call it with (done, total). Only the outermost of nested runs shows a bar."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._bar: Any = None

    def __enter__(self) -> Progress:
        self._hidden = _nested.get()
        self._token = _nested.set(True)
        self._start = time.monotonic()
        return self

    def __call__(self, done: int, total: int) -> None:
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
