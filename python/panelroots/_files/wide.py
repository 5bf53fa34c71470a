"""A table with a row for each period and a column for each unit."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import pandas as pd

from .._errors import ChoiceError, PanelDataError, listed, offered, shown
from .._panel.frame_keys import refuse_long
from .._panel.groupings import index_of
from .._panel.matrix import Keys
from .._panel.names import is_time_name
from . import forecasts
from .cells import is_words
from .compounds import Compounds, find_compounds
from .long import describes_time
from .numbers import holds_only_words, looks_numeric, read_numbers
from .reading import Reading, Variable, unit_labels
from .request import UnknownValueError
from .table import Table


def counts_rows(table: Table, name: str) -> bool:
    column = table.frame[name]
    return bool(column.is_unique and column.astype(str).str.isdigit().all())


def _is_remark(reading: Reading, name: str) -> bool:
    """Words, or text with digits that is always the same or respells the time, like YR1990."""
    table = reading.table
    if name in table.numeric:
        return False
    if holds_only_words(table, name):
        return True
    first = table.frame[name].iloc[0]
    if not is_words(first) or looks_numeric(table, name):
        return False
    return table.groups.count(name) == 1 or is_time_name(name.split()[0])


def unit_columns(reading: Reading) -> list[str]:
    """Those that hold values; the rest get a note."""
    table = reading.table
    names = [n for n in table.names if n not in (*reading.time, *reading.request.cells)]
    timed = [name for name in names if describes_time(reading, name)]
    if timed:
        reading.notes.append(f"Left out {listed(timed)}, as describing the time.")
        names = [name for name in names if name not in timed]
    remarks = [name for name in names if _is_remark(reading, name)]
    if 0 < len(remarks) < len(names):
        reading.notes.append(f"Left out {listed(remarks)}, where there is only text.")
        names = [name for name in names if name not in remarks]
    return names


def _one_variable(
    reading: Reading, names: list[str], compounds: Compounds
) -> tuple[list[str], list[str], Hashable | None]:
    """The columns of the variable asked for, their units, and its name."""
    request, parts = reading.request, compounds.parts
    free = list(range(len(parts[names[0]])))
    for key in request.header:
        found = compounds.find(key, names)
        if found is None:
            raise UnknownValueError(f"no column has all of {offered(request.header)}")
        free, names = [depth for depth in free if depth != found[0]], found[1]
    rows = [[parts[name][depth] for name in names] for depth in range(len(parts[names[0]]))]
    sizes = [len(set(row)) for row in rows]
    if compounds.unit in free:
        unit = compounds.unit
    else:
        complete = (depth for depth in free if sizes[depth] == len(names) and all(rows[depth]))
        unit = next(complete, max(free[::-1], key=sizes.__getitem__, default=len(rows) - 1))
    if sizes[unit] == len(names):
        shared = [row[0] for row, size in zip(rows, sizes, strict=True) if size == 1]
        title = shared[0] if shared and compounds.unit is not None else None
        labels = [label or name for label, name in zip(rows[unit], names, strict=True)]
        return names, labels, request.text or title
    varying = (row for depth, row in enumerate(rows) if depth != unit and sizes[depth] > 1)
    choices = [request.then(label) for label in dict.fromkeys(next(varying, names))]
    whole = "" if compounds.in_rows else ', or pass layout="wide" if each column is a unit'
    raise ChoiceError(
        f"the columns hold several variables of each unit: {offered(choices)}; name one of them as "
        f"the value{whole}",
        "value",
        choices,
    )


def read_wide(reading: Reading, times: pd.Series[Any]) -> Variable:
    table, request = reading.table, reading.request
    names = unit_columns(reading)
    others = list(set(table.names).difference(names, reading.time))
    stray = [name for name in names if name in table.unnamed]
    if stray and (stray != names[:1] or not counts_rows(table, stray[0])):
        raise PanelDataError(f"{listed(stray)} has no name; name the unit, or remove the column")
    names = labels = names[len(stray) :]
    name: Hashable | None = request.text or None
    compounds = find_compounds(table, names, reading.time[0])
    if compounds is not None and (
        request.header
        or compounds.in_rows
        or (compounds.crossed and table.options.layout != "wide")
    ):
        names, labels, name = _one_variable(reading, names, compounds)
    time = " and ".join(map(shown, reading.time))
    values = read_numbers(table, names, reading.notes)
    refuse_long(values, names)
    return Variable(
        values,
        Keys(index_of(times).rename(reading.time[0]), unit_labels(labels)),
        forecasts.in_rows(table, reading.time[0], others) | forecasts.by_flags(table, names),
        name,
        f"as a wide table: time in {time}, and a column for each unit"
        + (f" of {shown(request.header[0])}" if request.header else ""),
    )
