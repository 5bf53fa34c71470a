"""Forecasts, where a file marks them. They are smoother than data, and bias a test."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._panel.groupings import Mask
from .._panel.matrix import Floats
from .._panel.time_column import split_mark
from .numbers import flag_of
from .table import Table

_LAST_ACTUAL = re.compile(r"(?i)estimates.start.after|(latest|last).actual")
_STATUS = re.compile(r"(?i)status|flag|type|kind|variant|scenario")
_WORDS = re.compile(r"(?i)(\w: ?)?(forecasts?|forecasted|projections?|projected)( values?| data)?")
_YES = ("1", "1.0", "true", "yes", "y")


def names_last_actual(name: str) -> bool:
    return _LAST_ACTUAL.search(name) is not None


def is_mark(mark: str) -> bool:
    """Of a period, as in 2024F or 2025 (proj.)."""
    return re.search(r"(?i)^[ef]$|\b(est(\b|im)|proj|forecast)", mark) is not None


def _is_flag(cell: object) -> bool:
    return (
        isinstance(cell, str) and re.fullmatch(r"[a-z]{0,3}f[a-z]{0,3}", cell.lower()) is not None
    )


def _years(labels: Sequence[Any]) -> Floats:
    matches = (re.search(r"(?:1[5-9]|2[0-2])\d\d", str(label)) for label in labels)
    return np.array([int(match[0]) if match else np.nan for match in matches], float)


def after_last_actual(table: Table, periods: Sequence[Any], codes: Any) -> Mask:
    """Each row may name its last year of actual data. `codes` index the periods, and are
    broadcast against the rows, which run down."""
    name = next(filter(names_last_actual, table.names[:60] + table.names[-10:]), None)
    if name is None:
        return np.zeros((1, 1), bool)
    last = _years(table.groups.labels(name))[table.groups.codes(name)]
    return np.asarray(_years(periods)[codes] > last[:, None])


def _by_status(table: Table, names: list[str]) -> Mask:
    """The rows that one of these columns calls a forecast."""
    found = np.zeros(len(table.frame), bool)
    for name in names:
        if re.fullmatch(r"(?i)(is.?)?(forecast|projection|projected)", name):
            if table.groups.count(name) <= 3:
                found |= table.groups.where(name, lambda cell: str(cell).lower() in _YES)
        elif name not in table.numeric and _STATUS.search(name):
            found |= table.groups.where(name, lambda cell: _WORDS.fullmatch(str(cell)))
            if re.fullmatch(r"(?i)obs_(status|flag)", name):  # elsewhere F may mean anything
                found |= table.groups.where(name, _is_flag)
    return found


def by_flags(table: Table, names: list[str]) -> Mask:
    """Eurostat's f, after a value or in a column with no name beside it."""
    found = np.zeros((len(table.frame), len(names)), bool)
    following = dict(zip(table.names, table.names[1:], strict=False))
    for k, name in enumerate(names if table.flagged or table.unnamed else ()):
        if table.flagged and name not in table.numeric:
            found[:, k] = table.groups.where(name, lambda cell: _is_flag(flag_of(cell)))
        elif following.get(name) in table.unnamed:
            found[:, k] = table.groups.where(following[name], _is_flag)
    return found


def in_rows(table: Table, time: str, others: list[str]) -> Mask:
    """A column of marks, one for each row."""
    late = [label for label in table.with_words(time) if is_mark(split_mark(label)[1])]
    marked = _by_status(table, others) | table.rows_with(time, late)
    periods, codes = table.groups.labels(time), table.groups.codes(time)
    return marked[:, None] | after_last_actual(table, periods, codes[:, None])
