"""A table found in a file, before its layout is known."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, listed, shown
from .._panel.groupings import Groupings, Mask

Row = tuple[int, list[Any]]
"""The line number, and the cells, with "" where empty."""

FORMULA = "#FORMULA"
"""Stands for a formula that was saved without its value."""
RECALCULATE = "open the workbook in a spreadsheet program, recalculate and save it"


@dataclass(frozen=True)
class Parsed:
    """How pandas made the numeric columns of a text file."""

    mark: str
    settled: bool
    """Whether some number showed that this is the decimal mark."""
    as_text: Callable[[list[str]], pd.DataFrame]
    """Reads these columns again, as they are written."""
    pads_numbers: Callable[[], bool]
    """Whether a whole number may be written like 007."""


@dataclass(frozen=True)
class Table:
    frame: pd.DataFrame
    """Columns have distinct text names; the index holds line numbers."""
    notes: tuple[str, ...] = ()
    delimiter: str | None = None
    unnamed: tuple[str, ...] = ()
    codes: pd.DataFrame | None = None
    """The numbers behind value labels, shaped like `frame`."""
    descriptions: Mapping[str, str] = field(default_factory=dict)
    """The variable labels of Stata and SPSS."""
    levels: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Each column's cells in a header of several rows."""
    titles: tuple[str, ...] = ()
    """The cells above the header."""
    flagged: bool = False
    """Whether letters after a number are flags, as Eurostat writes them."""
    parsed: Parsed | None = None

    @cached_property
    def names(self) -> list[str]:
        return self.frame.columns.tolist()

    @cached_property
    def numeric(self) -> frozenset[str]:
        """The columns whose type is a number."""
        kinds = zip(self.names, self.frame.dtypes.tolist(), strict=True)
        return frozenset(name for name, dtype in kinds if dtype.kind in "fiu")

    @cached_property
    def groups(self) -> Groupings:
        return Groupings(self.frame)

    @cached_property
    def _worded(self) -> dict[str, list[str]]:
        return {}

    def rows(self, kept: Mask) -> Table:
        return self if kept.all() else replace(self, frame=self.frame[kept])

    def noted(self, note: str) -> Table:
        return replace(self, notes=(*self.notes, note))

    def written(self, names: list[str]) -> pd.DataFrame:
        """These columns as the file spells them, so that 007 is not 7."""
        if self.parsed is None or self.numeric.isdisjoint(names):
            return self.frame[names]
        whole = self.parsed.as_text(names)
        return whole if len(whole) == len(self.frame) else whole.loc[self.frame.index]

    def empty_cells(self, name: str) -> Mask:
        if name in self.numeric:
            return self.frame[name].isna().to_numpy()
        labels = np.array(self.groups.labels(name), object)
        blank = pd.isna(labels)
        blank[~blank] = labels[~blank] == ""
        return blank[self.groups.codes(name)] if blank.any() else np.zeros(len(self.frame), bool)

    def with_words(self, name: str) -> list[str]:
        """The labels of a column that do not begin and end with a digit, as plain periods do."""
        if name not in self._worded:
            labels = self.groups.labels(name) if self.frame[name].dtype.kind == "O" else []
            texts = [label for label in labels if type(label) is str]
            if not re.search(r"\n(?:\D|(?<=\D\n))", "\n".join(["0", *texts, "0"])):
                texts = []
            self._worded[name] = [x for x in texts if not (x[:1] + x[-1:]).isdecimal()]
        return self._worded[name]

    def rows_with(self, name: str, labels: Collection[Any]) -> Mask:
        if not labels:
            return np.zeros(len(self.frame), bool)
        return self.groups.where(name, set(labels).__contains__)

    def check_filled(self, name: str, role: str) -> None:
        empty = self.frame.index[self.empty_cells(name)]
        if len(empty):
            raise PanelDataError(
                f"column {shown(name)} has no {role} on line {listed(empty)}; fill in every row "
                "(merged cells too), or remove the line"
            )
        if name not in self.numeric and FORMULA in self.groups.labels(name):
            raise PanelDataError(
                f"column {shown(name)} has formulas with no stored value; {RECALCULATE}"
            )


@dataclass(frozen=True)
class Part:
    """One of the tables that a file may hold: a sheet, a file in an archive, an R object."""

    name: str
    load: Callable[[], Table]
    weight: Callable[[], int] = int
    """Roughly how many numbers it holds."""


@dataclass(frozen=True)
class Contents:
    parts: Sequence[Part]
    noun: str = ""
    """What a part is called in this kind of file; empty if it can hold only one."""


def from_frame(frame: pd.DataFrame) -> Table:
    if frame.size == 0:
        raise PanelDataError("the file holds no data")
    frame = frame.set_axis([str(name) for name in frame.columns], axis=1)
    refuse_repeats(list(frame.columns))
    return Table(frame.set_axis(pd.RangeIndex(1, len(frame) + 1)))


def refuse_repeats(names: list[str]) -> None:
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated:
        raise PanelDataError(
            f"the header repeats {listed(repeated)}; give each column its own name"
        )
