"""What a file holds: its parts, and the table of cells in each."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, listed, shown
from .._panel.groupings import Groupings, Mask
from .options import Options

Row = tuple[int, list[Any]]
"""The line number, and the cells, with "" where empty."""

FORMULA = "#FORMULA"
"""Stands for a formula that was saved without its value."""
RECALCULATE = (
    "open the workbook in a spreadsheet program, recalculate it and save it as xlsx; or read them "
    f"as empty cells with na_values={FORMULA!r}"
)


@dataclass(frozen=True)
class Table:
    frame: pd.DataFrame
    """Columns have distinct text names; the index holds line numbers."""
    notes: tuple[str, ...] = ()
    options: Options = Options()
    """With the delimiter that was found, if the file is text."""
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
    mark: str = ""
    """The decimal mark that the columns parsed from text were seen to have."""
    epoch: str | None = None
    """The day from which the file's program counts dates."""

    @cached_property
    def names(self) -> list[str]:
        return self.frame.columns.tolist()

    @cached_property
    def groups(self) -> Groupings:
        return Groupings(self.frame)

    @property
    def numeric(self) -> Collection[Any]:
        return self.groups.numeric

    def rows(self, kept: Mask) -> Table:
        return self if kept.all() else replace(self, frame=self.frame[kept])

    def noted(self, *notes: str) -> Table:
        return replace(self, notes=(*self.notes, *notes)) if notes else self

    def with_words(self, name: str) -> list[str]:
        """The labels of a column that do not begin and end with a digit, as plain periods do."""
        labels = self.groups.labels(name) if self.frame[name].dtype.kind == "O" else []
        return [x for x in labels if type(x) is str and not (x[:1] + x[-1:]).isdecimal()]

    def rows_with(self, name: str, labels: Collection[Any]) -> Mask:
        if not labels:
            return np.zeros(len(self.frame), bool)
        return self.groups.where(name, set(labels).__contains__)

    def check_filled(self, name: str, role: str) -> None:
        empty = self.frame.index[self.groups.empty(name)]
        if len(empty):
            raise PanelDataError(
                f"column {shown(name)} has no {role} on line {listed(empty)}; fill in every row "
                "(merged cells too), or remove the line"
            )
        if name not in self.numeric and FORMULA in self.groups.labels(name):
            raise PanelDataError(
                f"column {shown(name)} has formulas with no stored value; open the workbook in a "
                "spreadsheet program, recalculate it and save it as xlsx"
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


def refuse_repeats(names: list[str]) -> None:
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated:
        raise PanelDataError(
            f"the header repeats {listed(repeated)}; give each column its own name"
        )
