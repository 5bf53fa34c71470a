"""One variable of a table: what is known while it is picked out, and the panel that it makes."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, Routine, counted, shown
from .._panel.checks import far_from_the_rest, is_missing_code
from .._panel.groupings import Codes, Mask, factorized
from .._panel.keys import find_unit
from .._panel.matrix import Floats, Keys, Matrix, arranged
from .._panel.panel import Panel, over, part
from .numbers import looks_numeric
from .options import Options
from .request import Request, Vocabulary
from .table import Table


@dataclass
class Reading:
    table: Table
    """The rows that the request leaves."""
    request: Request
    vocabulary: Vocabulary
    unit: str | None
    """The column that the user named."""
    time: list[str]
    notes: list[str] = field(default_factory=list)

    def unit_among(self, names: list[str], times: Codes | None) -> str:
        table = self.table
        return self.unit or find_unit(table.groups, names, times, lambda n: looks_numeric(table, n))


@dataclass(frozen=True)
class Variable:
    values: Floats
    keys: Keys
    forecast: Mask
    """Which values the file marks so; it is broadcast to their shape."""
    name: Hashable | None
    layout: str
    """How the table was read, in words."""


def unit_labels(cells: Sequence[Any]) -> pd.Index[Any]:
    """Whole numbers become integers unless that would lose a leading zero; the rest stays text."""
    texts = list(map(str, cells))
    joined = " ".join(texts)
    if not (joined.isascii() and joined.isprintable()) or re.search("  |_x000", f" {joined} "):
        spaced = (re.sub("_x000[9ADad]_", " ", text) for text in texts)  # as Excel escapes a break
        texts = [unicodedata.normalize("NFC", " ".join(text.split())) for text in spaced]
    if all(map(re.compile(r"(0|-?[1-9]\d{0,17})(\.0)?").fullmatch, texts)):
        return pd.Index([int(text.removesuffix(".0")) for text in texts])
    return pd.Index(texts)


def units_of(table: Table, name: str) -> tuple[Codes, pd.Index[Any]]:
    """The number of each row's unit, and their labels in the order of their first rows."""
    merged, labels = factorized(unit_labels(table.groups.labels(name)))
    return merged[table.groups.codes(name)], labels.rename(name)


def panel_of(variable: Variable, notes: Sequence[str], options: Options) -> Panel:
    forecast = variable.forecast & ~np.isnan(variable.values)
    dropped = forecast if options.forecasts == "drop" else False
    try:
        values = np.where(dropped, np.nan, variable.values)
        matrix = arranged(values, variable.keys, options.dayfirst)
    except PanelDataError as error:
        advice = "unit=, time= and layout= change that"
        raise type(error)(f"{error}. The file was read {variable.layout}; {advice}") from None
    _refuse_codes(matrix)
    notes = (Routine(f"Read {variable.layout}."), *notes, *matrix.notes)
    matrix = replace(matrix, values=np.ascontiguousarray(matrix.values), source_rows=None)
    panel = over(replace(matrix, notes=notes), variable.name)
    if not forecast.any():
        return panel
    marked = arranged(forecast.astype(float), variable.keys, options.dayfirst).values == 1
    said = (
        f"The file marks {counted(int(marked.sum()), 'value')} as forecasts or estimates, from "
        f"{shown(panel.periods[marked.any(axis=1).argmax()])} on. "
    )
    observed = np.flatnonzero(~np.isnan(matrix.values).all(axis=1))
    if not len(observed):
        raise PanelDataError(said + 'It has no others; forecasts="keep" reads them')
    if options.forecasts == "keep":
        return over(replace(matrix, notes=(*notes, said + "They were kept.")), panel.name)
    said += 'They are smoother than data, and were left out; forecasts="keep" keeps them.'
    return part(over(replace(matrix, notes=(*notes, said)), panel.name), slice(observed[-1] + 1))


def _refuse_codes(matrix: Matrix) -> None:
    """A code like -999, far from its unit's other values, would wreck a test without a trace."""
    values = matrix.values
    ends = np.unique([np.fmin.reduce(values), np.fmax.reduce(values)])
    for code in filter(is_missing_code, ends[np.abs(ends) >= 99].tolist()):
        far = far_from_the_rest(values, code)
        alone = (values == code).any(axis=0) & ~((values < 0) & (values != code)).any(axis=0)
        for unit in [*far, *np.flatnonzero(alone & (code < 0))]:
            panel, period = over(matrix), (values[:, unit] == code).argmax()
            raise PanelDataError(
                f"{code:.15g} at unit {shown(panel.units[unit])}, period "
                f"{shown(panel.periods[period])} looks like a code for a missing value. If it is, "
                f"pass na_values='{code:.15g}'; if it is real, load the file yourself and pass it "
                "to Panel"
            )
