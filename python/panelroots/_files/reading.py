"""What the three layouts share while one variable is read."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from .._errors import Routine, listed
from .._panel.groupings import Mask
from .._panel.panel import Panel, over
from .._panel.tables import Floats, Matrix
from . import forecasts
from .numbers import NumberStyle
from .request import Request, Vocabulary
from .table import Table

_SUMS = [spell(w) for w in ("sum", "average", "mean") for spell in (str, str.title, str.upper)]


@dataclass(frozen=True)
class Options:
    style: NumberStyle
    layout: str | None = None
    unit: Any = None
    time: Any = None
    dayfirst: bool | None = None


@dataclass
class Reading:
    table: Table
    """The rows that the request leaves."""
    request: Request
    vocabulary: Vocabulary
    options: Options
    """With `unit` the name of a column, and `time` a list of them."""
    notes: list[str] = field(default_factory=list)

    def panel(
        self,
        arrange: Callable[[Floats], Matrix],
        values: Floats,
        forecast: Mask,
        name: Hashable | None,
        chosen: str,
    ) -> Panel:
        """`arrange` puts the table's values on their calendar. `chosen` is the first note."""
        matrix = arrange(values)
        if forecast.any() and (forecast := forecast & ~np.isnan(values)).any():
            self.notes.append(forecasts.remark(arrange(forecast.astype(float))))
        if matrix.units is not None and matrix.units.dtype.kind == "O":
            sums = matrix.units[matrix.units.isin(_SUMS)]
            self.notes += [f"{listed(sums)} looks like a total, but is tested as a unit."] * bool(
                len(sums)
            )
        notes = (
            Routine(chosen),
            *self.table.notes,
            *self.request.note(),
            *self.notes,
            *matrix.notes,
        )
        return over(
            replace(
                matrix, values=np.ascontiguousarray(matrix.values), notes=notes, source_rows=None
            ),
            name,
        )
