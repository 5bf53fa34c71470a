"""What `value` asks for: columns, the rows of one series, a frequency, or several, as in A,B."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._errors import ChoiceError, listed, shown
from .._notes import routine
from .._panel.groupings import Mask
from .._panel.keys import TITLE
from .._panel.names import (
    is_code_name,
    is_series_name,
    is_unit_name,
    matching,
    short_names,
    tidy_name,
)
from .numbers import looks_numeric
from .table import Table

_MOST_COMMAS = 30


class UnknownValueError(ChoiceError):
    """The table holds no such variable, though another sheet may."""


@dataclass
class Request:
    value: Hashable | None = None
    header: list[str] = field(default_factory=list)
    """The keys that the header answers."""
    cells: dict[str, list[Any]] = field(default_factory=dict)
    """The labels that the rows must have, by column."""
    frequency: str | None = None

    @property
    def text(self) -> str:
        keys = self.value if isinstance(self.value, tuple | list) else [self.value]
        return "" if self.value is None else ",".join(map(str, keys))

    def then(self, key: str) -> str:
        """The value that narrows this one."""
        return key if self.value is None else f"{self.text},{key}"

    def rows(self, table: Table) -> Mask:
        kept = np.ones(len(table.frame), bool)
        for name, labels in self.cells.items():
            kept &= table.rows_with(name, labels)
        return kept

    def note(self) -> list[str]:
        parts = [
            f"{shown(n)} is {listed([*map(spelt, cells)], 3)}" for n, cells in self.cells.items()
        ]
        return [routine(f"Took the rows in which {' and '.join(parts)}.")] if parts else []


def spelt(label: object) -> str:
    return str(label).removesuffix(".0") if isinstance(label, float) else str(label)


def key_columns(table: Table, names: list[str]) -> list[str]:
    """Those that may name a series, the likeliest first."""
    names = [name for name in names if not is_unit_name(name) or tidy_name(name) == "unit"]
    found = [name for name in names if not looks_numeric(table, name)]
    found += [name for name in names if name not in found and is_series_name(name)]
    found.sort(key=lambda name: not is_series_name(name))
    return found + [name for name in names if name not in found and is_code_name(name)]


def _pieces(label: object) -> list[str]:
    """Of a series key, like ITA.NGDPD.A."""
    pieces = re.split(r"[.:]", tidy_name(label))
    return pieces if len(pieces) > 2 and " " not in str(label) else []


class Vocabulary:
    """The keys that a table answers to."""

    def __init__(
        self,
        table: Table,
        columns: Callable[[], list[str]],
        in_header: Callable[[str], object],
        has_frequency: Callable[[str], bool],
    ) -> None:
        self._table, self._columns = table, columns
        self.in_header, self._has_frequency = in_header, has_frequency

    def find(self, key: str, taken: Collection[str] = ()) -> tuple[str, list[Any]] | None:
        """The column that holds a key, and the labels that it means."""
        groups, wanted = self._table.groups, tidy_name(key)
        columns = [name for name in self._columns() if name not in taken]
        columns.sort(key=lambda name: groups.count(name) == 1)
        for names_of in (lambda label: [tidy_name(spelt(label))], short_names, _pieces):
            for name in columns:
                if found := [label for label in groups.labels(name) if wanted in names_of(label)]:
                    return name, [label for label in found if label == key] or found
        if TITLE in columns:  # a title is a sentence, of which a word or two will do
            words = re.compile(rf"(?<!\w){re.escape(wanted)}(?!\w)", re.I)
            if wanted and (found := [t for t in groups.labels(TITLE) if words.search(str(t))]):
                return TITLE, found
        for cut in (match.start() for match in re.finditer("=", key)):
            for name in matching(key[:cut], self._table.names)[:1]:
                texts = {spelt(label): label for label in groups.labels(name)}
                if found := matching(key[cut + 1 :], list(texts)):
                    return name, [texts[text] for text in found]
        return None

    def _with(self, request: Request, key: str) -> Request | None:
        header, cells, frequency = request.header, request.cells, request.frequency
        if self.in_header(key) and key not in header:
            header = [*header, key]
        elif found := self.find(key, tuple(cells)):
            cells = {**cells, found[0]: found[1]}
        elif self._has_frequency(tidy_name(key)):
            frequency = tidy_name(key)
        elif not matching(key, self._table.titles):
            return None
        return Request(request.value, header, cells, frequency)

    def _readings(self, request: Request, pieces: list[str], failed: set[int]) -> Iterator[Request]:
        """Names have commas too, so the longest key is tried first."""
        if not pieces:
            yield request
        for count in range(len(pieces), 0, -1):
            key = ",".join(pieces[:count]).strip()
            if len(pieces) - count not in failed and (narrower := self._with(request, key)):
                yield from self._readings(narrower, pieces[count:], failed)
        failed.add(len(pieces))

    def resolve(self, value: Hashable | None) -> Request | None:
        request = Request(value)
        if value is None:
            return request
        return next(self._readings(request, request.text.split(",", _MOST_COMMAS), set()), None)
