"""A table's columns as codes, so that work is done on distinct labels and not on cells."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Codes = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]


def factorized(cells: Any) -> tuple[Codes, Any]:
    """Codes of the smallest type, in the order of their first rows, and the distinct cells."""
    try:
        codes, labels = pd.factorize(cells, use_na_sentinel=False)
    except TypeError:  # cells that hold lists or dicts
        codes, labels = pd.factorize(cells.map(str))
    return codes.astype(np.min_scalar_type(-len(labels) - 1)), labels


def index_of(cells: Any) -> pd.Index[Any]:
    """With the type that the cells have, where pandas 2 would guess another and warn."""
    index: pd.Index[Any] = pd.Index(cells, dtype=cells.dtype)
    return index


def _paired(first: Codes, second: Codes) -> Codes:
    pairs: Codes = np.multiply(first, size(second), dtype=np.int64)
    pairs += second
    return pairs


def combined(*parts: Codes) -> Codes:
    """Numbers the combinations that occur from 0, in the order of their first rows."""
    codes = parts[0]
    for part in parts[1:]:
        codes = factorized(_paired(codes, part))[0]
    return codes


def size(codes: Codes) -> int:
    return int(codes.max(initial=-1)) + 1


def count(*parts: Codes) -> int:
    """How many combinations occur."""
    if len(parts) == 1:
        return size(parts[0])
    rest, last = combined(*parts[:-1]), parts[-1]
    cells = size(rest) * size(last)
    if cells > 8 * len(last):
        return size(combined(rest, last))
    seen = np.zeros(cells, bool)
    seen[_paired(rest, last)] = True
    return int(np.count_nonzero(seen))


def first_rows(codes: Codes) -> Codes:
    """Where each code first occurs, for codes numbered in that order."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))


class Groupings:
    """How each column of a table groups its rows."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self.frame = frame
        self._found: dict[Hashable, tuple[Codes, list[Any]]] = {}

    @cached_property
    def numeric(self) -> frozenset[Hashable]:
        """The columns whose type is a number."""
        kinds = zip(self.frame.columns.tolist(), self.frame.dtypes.tolist(), strict=True)
        return frozenset(name for name, dtype in kinds if dtype.kind in "fiu")

    def _factorized(self, name: Hashable) -> tuple[Codes, list[Any]]:
        if name not in self._found:
            codes, labels = factorized(self.frame[name])
            self._found[name] = codes, np.asarray(labels, dtype=object).tolist()
        return self._found[name]

    def codes(self, *names: Hashable) -> Codes:
        return combined(*(self._factorized(name)[0] for name in names))

    def labels(self, name: Hashable) -> list[Any]:
        """The distinct cells, in the order of their codes."""
        return self._factorized(name)[1]

    def count(self, *names: Hashable) -> int:
        return count(*map(self.codes, names))

    def is_key(self, *names: Hashable) -> bool:
        return self.count(*names) == len(self.frame)

    def has_fractions(self, name: Hashable) -> bool:
        texts = map(str, self.frame[name].iloc[:100].tolist())
        return any(re.fullmatch(r"-?\d*[.,]\d*[1-9][-+\deE]*", text) for text in texts)

    def empty(self, name: Hashable) -> Mask:
        if name in self.numeric:
            return self.frame[name].isna().to_numpy()
        return self.where(name, lambda cell: cell == "" if type(cell) is str else pd.isna(cell))

    def determines(self, name: Hashable, other: Hashable) -> bool:
        """Whether rows that agree in one column agree in the other."""
        return self.count(name, other) == self.count(name)

    def where(self, name: Hashable, test: Callable[[Any], object]) -> Mask:
        """The rows whose cell passes a test."""
        codes, labels = self._factorized(name)
        return np.fromiter(map(bool, map(test, labels)), bool, len(labels))[codes]
