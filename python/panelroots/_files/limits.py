"""The limits on a file's size. What is past them is refused before it is kept in memory."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from .._errors import PanelDataError

MAX_BYTES = 500_000_000
MAX_CELLS = 100_000_000
_CHUNK = 1 << 25


def _too_large(what: str) -> PanelDataError:
    return PanelDataError(f"the file has more than {what}; load it yourself and pass it to Panel")


def check_bytes(count: int) -> None:
    if count > MAX_BYTES:
        raise _too_large(f"{MAX_BYTES // 10**6} MB, once unpacked")


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise _too_large(f"{MAX_CELLS:,} cells")


def occurrences(content: bytes, mark: str, start: int = 0, stop: int | None = None) -> int:
    """Of an ASCII character, several times as fast as `bytes.count`."""
    data, step = np.frombuffer(content, np.uint8)[start:stop], 1 << 18
    pieces = (data[k : k + step] for k in range(0, len(data), step))
    return sum(int(np.count_nonzero(piece == ord(mark))) for piece in pieces)


def within_limits(opener: Callable[[], Any]) -> bytes:
    """All that a stream holds. A large one is first measured, in pieces."""
    with opener() as stream:
        chunk: bytes = stream.read(_CHUNK)
        total, marks = 0, Counter[str]()
        if len(chunk) < _CHUNK:
            check_bytes(len(chunk))
            return chunk
        while chunk:
            marks.update({mark: occurrences(chunk, mark) for mark in "\n\t,;|"})
            check_bytes(total := total + len(chunk))
            check_cells(marks["\n"] + max(marks[mark] for mark in "\t,;|"))
            chunk = stream.read(_CHUNK)
    with opener() as stream:
        return bytes(stream.read(total))
