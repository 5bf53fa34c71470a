"""One variable of a table: what is known while it is picked out, and the panel that it makes."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, counted, shown
from .._notes import routine
from .._panel.checks import far_from_the_rest, is_missing_code
from .._panel.groupings import Codes, Mask, factorized
from .._panel.keys import find_unit
from .._panel.matrix import Floats, Keys, arranged
from .._panel.panel import Panel, noted, over, places, trimmed
from .._panel.time_column import is_summary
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
    dropped = options.forecasts == "drop" and forecast.any()
    try:
        values = np.where(forecast, np.nan, variable.values) if dropped else variable.values
        matrix = arranged(values, variable.keys, options.dayfirst)
    except PanelDataError as error:
        advice = "unit=, time= and layout= change that"
        raise type(error)(f"{error}. The file was read {variable.layout}; {advice}") from None
    notes = (routine(f"Read {variable.layout}."), *notes, *matrix.notes)
    values = np.ascontiguousarray(matrix.values)
    panel = over(replace(matrix, values=values, notes=notes, source_rows=None), variable.name)
    _refuse_codes(panel)
    if forecast.any():
        marked = arranged(forecast.astype(float), variable.keys, options.dayfirst).values == 1
        panel = _with_forecasts_named(panel, marked, options.forecasts == "keep")
    return _without_totals(panel)


def _with_forecasts_named(panel: Panel, marked: Mask, kept: bool) -> Panel:
    said = (
        f"The file marks {counted(int(marked.sum()), 'value')} as forecasts or estimates, from "
        f"{shown(panel.periods[int(marked.any(axis=1).argmax())])} on. "
    )
    if kept:
        return noted(panel, said + "They were kept.")
    if np.isnan(panel.values).all():
        raise PanelDataError(said + 'It has no others; forecasts="keep" reads them')
    said += 'They are smoother than data, and were left out; forecasts="keep" keeps them.'
    return noted(trimmed(panel), said)


def _without_totals(panel: Panel) -> Panel:
    """A unit called Total or Average goes if it is that of the others. A firm stays."""
    named = np.array([is_summary(unit) for unit in panel.units.tolist()])
    if not named.any() or named.sum() > len(named) - 2:
        return panel
    others = pd.DataFrame(panel.values[:, ~named])
    totals = [
        unit
        for unit, own in zip(panel.units[named], panel.values[:, named].T, strict=True)
        for summed in (others.sum(axis=1), others.mean(axis=1))
        if np.nansum(np.abs(own - summed)) < 0.005 * np.nansum(np.abs(own))
    ]
    return panel.drop(units=totals)


def _refuse_codes(panel: Panel) -> None:
    """A code like -999, far from its unit's other values, would wreck a test without a trace."""
    values = panel.values
    ends = np.unique([np.fmin.reduce(values), np.fmax.reduce(values)])
    for code in filter(is_missing_code, ends[np.abs(ends) >= 99].tolist()):
        coded = values == code
        wrong = (code < 0) & ~((values < 0) & ~coded).any(axis=0)  # the only negative value
        wrong[far_from_the_rest(values, code)] = True
        if len(cells := np.argwhere(coded & wrong)):
            raise PanelDataError(
                f"{code:.15g} at {places(panel, cells[:1])} looks like a code for a missing value. "
                f"If it is, pass na_values='{code:.15g}'; if it is real, load the file yourself "
                "and pass it to Panel"
            )
