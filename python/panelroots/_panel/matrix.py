"""The last step of reading a table or a file: values and their keys become a matrix."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._errors import PanelDataError, first_few, listed, shown
from .calendar import Calendar, Integers
from .groupings import Codes, count, factorized
from .periods import place, place_by_unit

Floats = NDArray[np.float64]

MAX_CELLS = 1_000_000_000
#: A large matrix may have this many cells for each row of a long table.
_SPARSEST, _LARGE = 200, 10_000_000
_PUNCTUATION = r"""[\s.,*_'"`\u0300-\u036f\u200b-\u201f-]"""  # with accents, dashes and quotes


@dataclass(frozen=True)
class Matrix:
    """Periods by units. Labels are None where the input had none."""

    values: Floats
    units: pd.Index[Any] | None = None
    calendar: Calendar | None = None
    source_rows: Integers | None = None
    """Where each row of a wide input went, for unlabelled covariates that follow its order."""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Keys:
    """The period and the unit of each value, as the input spells them."""

    periods: pd.Index[Any]
    units: pd.Index[Any]
    codes: tuple[Codes, Codes] | None = None
    """Each value's place in the two, for a long table. Without them, the values have a row for
    each period and a column for each unit."""

    def locate(self, *index: Any) -> str:
        period, unit = index if self.codes is None else (codes[index] for codes in self.codes)
        return f"unit {shown(self.units[unit])}, period {shown(self.periods[period])}"


def arranged(values: Floats, keys: Keys, dayfirst: bool | None) -> Matrix:
    """In order of time, with NaN in every gap. A wide table in order is not copied."""
    if not keys.units.is_unique:
        repeated = keys.units[keys.units.duplicated()].unique()
        raise PanelDataError(f"duplicate units {listed(repeated)}; give each unit its own name")
    if keys.codes is None:
        placed = place(keys.periods, dayfirst)
        rows = placed.positions
        if len(placed.calendar.keys) != len(rows) or (rows[1:] <= rows[:-1]).any():
            repeated = keys.periods[pd.Index(rows).duplicated()].unique()
            if len(repeated):
                raise PanelDataError(f"duplicate periods {listed(repeated)}; keep one of each")
            values = _spread(values, rows, len(placed.calendar.keys), len(keys.units))
        return Matrix(values, keys.units, placed.calendar, rows, placed.notes)
    periods, units = keys.codes
    _refuse_misspelt(keys.units, units, periods)
    placed = place_by_unit(keys.periods, periods, units, dayfirst)
    rows = placed.positions[periods]
    matrix = _spread(values, (rows, units), len(placed.calendar.keys), len(keys.units))
    seen = np.zeros(matrix.shape, bool)
    seen[rows, units] = True
    if np.count_nonzero(seen) < len(rows):
        again = np.flatnonzero(pd.Index(rows * len(keys.units) + units).duplicated())
        raise PanelDataError(
            f"duplicate rows for {first_few(map(keys.locate, again), len(again), 3, '; ')}. "
            "Keep one row for each unit and period"
        )
    return Matrix(matrix, keys.units, placed.calendar, None, placed.notes)


def _spread(values: Floats, places: Any, periods: int, units: int) -> Floats:
    if periods * units > min(MAX_CELLS, max(_LARGE, _SPARSEST * values.size)):
        raise PanelDataError(
            f"{units:,} units by {periods:,} periods is too large a panel for {values.size:,} "
            "values; check that the unit and time columns are the right ones"
        )
    matrix = np.full((periods, units), np.nan)
    matrix[places] = values
    return matrix


def _refuse_misspelt(labels: pd.Index[Any], units: Codes, times: Codes) -> None:
    """'USA' and 'U.S.A.' that never share a period are one unit, and would be tested as two."""
    if labels.inferred_type != "string":
        return
    joined = unicodedata.normalize("NFKD", "\0".join(labels.tolist())).casefold()
    plain = re.sub(_PUNCTUATION, "", joined.replace("_x000d_", "")).split("\0")
    if len(set(plain)) == len(plain) or len(plain) != len(labels):
        return
    spellings = pd.Index(plain)
    if count(factorized(spellings)[0][units], times) == len(units):
        raise PanelDataError(
            f"the units {listed(labels[spellings.duplicated(keep=False)])} differ only in case, "
            "spaces, accents or punctuation and never share a period; spell each unit one way"
        )
