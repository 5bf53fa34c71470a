"""What a cell or a row looks like, before the table's numbers are parsed."""

from __future__ import annotations

import re
from typing import Any

from .numbers import MISSING

_DECIMAL = re.compile(r"[-+\u2212]?\d*[.,]\d+(?:[eE][-+]?\d+)?")
_YEAR_WITH_FRACTION = re.compile(r"[12]\d{3}[.,]\d+")
_NUMBER = re.compile(r"[-+\u2212(]?[$€£¥]?[\d.,'\s]{0,40}\d(?:[eE][-+]?\d+)?\s?[%)]?")
_LETTER = re.compile(r"[^\W\d_]|[%$€£¥]")


def filled(cells: list[Any]) -> int:
    return len(cells) - cells.count("")


def is_number(cell: Any) -> bool:
    return (
        _NUMBER.fullmatch(cell) is not None if type(cell) is str else isinstance(cell, int | float)
    )


def is_words(cell: Any) -> bool:
    """Text that is neither a number nor a mark for a missing one."""
    return (
        isinstance(cell, str)
        and _LETTER.search(cell) is not None
        and cell.lower() not in MISSING
        and not cell.startswith("#")
        and not is_number(cell)
    )


def has_digit(cell: Any) -> bool:
    return re.search(r"\d", str(cell)) is not None


def holds_data(cells: list[Any]) -> bool:
    """Whether a row has decimal numbers, which no header does."""
    texts = (str(cell).removesuffix(".0") for cell in cells)
    return any(
        _DECIMAL.fullmatch(text) and not _YEAR_WITH_FRACTION.fullmatch(text) for text in texts
    )


def starts_as_number(cell: Any) -> bool:
    return _DECIMAL.fullmatch(str(cell)) is not None or str(cell)[:1].isdigit()
