"""Lines two panels up by their labels, to be added, subtracted, multiplied or divided."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, counted, listed, shown
from .._notes import Note
from .frames import to_floats
from .matrix import Floats, Matrix


def by_unit(numbers: Mapping[Any, Any] | pd.Series[Any], units: pd.Index[Any]) -> Floats:
    known = dict(numbers.items())
    if lacking := [unit for unit in units if unit not in known]:
        raise PanelDataError(f"the numbers have no entry for the units {listed(lacking)}")
    cells = np.fromiter((known[unit] for unit in units), object)
    return to_floats(cells, lambda k: f"unit {shown(units[k])}")


def lined_up(a: Matrix, b: Matrix) -> tuple[Matrix, Matrix]:
    """Both on the periods and units that they share. A single series goes with every unit.
    The first has the labels and notes of the outcome."""
    notes = list(dict.fromkeys((*a.notes, *b.notes)))
    a, b = _on_shared_units(*_on_shared_periods(a, b, notes), notes)
    return replace(a, notes=tuple(notes)), b


def _on_shared_periods(a: Matrix, b: Matrix, notes: list[str]) -> tuple[Matrix, Matrix]:
    ours, theirs = a.calendar, b.calendar
    if ours is None or theirs is None:
        if len(a.values) != len(b.values):
            raise PanelDataError(
                f"the panels have {len(a.values)} and {len(b.values)} periods; without labels on "
                "both, they must be the same length"
            )
        return replace(a, calendar=ours or theirs), b
    source = np.full(len(ours.keys), -1)
    if ours.kind == theirs.kind:
        source = pd.Index(theirs.keys).get_indexer(pd.Index(ours.keys))
    rows = np.flatnonzero(source >= 0)
    if not len(rows):
        raise PanelDataError(
            f"the panels share no period: one has {listed(ours.index, 2)}, and the other "
            f"{listed(theirs.index, 2)}; label both alike"
        )
    lost = [*ours.index[source < 0], *theirs.index.delete(source[rows])]
    if not lost and (source == rows).all():
        return a, b
    if lost:
        notes.append(
            Note(
                f"Left out {counted(len(lost), 'period')} that only one of the combined panels has "
                f"({listed(lost, 3)}).",
                "sample",
            )
        )
    a = replace(a, values=a.values[rows], calendar=ours[rows], source_rows=None)
    return a, replace(b, values=b.values[source[rows]])


def _on_shared_units(a: Matrix, b: Matrix, notes: list[str]) -> tuple[Matrix, Matrix]:
    ours, theirs, counts = a.units, b.units, (a.values.shape[1], b.values.shape[1])
    if min(counts) == 1:
        return (a if counts[1] == 1 else replace(a, units=theirs)), b
    if ours is None or theirs is None:
        if counts[0] != counts[1]:
            raise PanelDataError(
                f"the panels have {counts[0]} and {counts[1]} units; without labels on both, they "
                "must have as many"
            )
        return replace(a, units=theirs if ours is None else ours), b
    source = theirs.get_indexer(ours)
    kept = source >= 0
    if not kept.any():
        raise PanelDataError(
            f"the panels share no unit: one has {listed(ours, 3)}, and the other "
            f"{listed(theirs, 3)}; label both alike"
        )
    if lost := [*ours[~kept], *theirs.delete(source[kept])]:
        notes.append(
            Note(
                f"Left out {counted(len(lost), 'unit')} that only one of the combined panels has "
                f"({listed(lost, 10)}).",
                "sample",
            )
        )
    a = replace(a, values=a.values[:, kept], units=ours[kept])
    return a, replace(b, values=b.values[:, source[kept]])
