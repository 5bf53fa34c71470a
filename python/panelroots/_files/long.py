"""A table with a row for each unit and period."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._errors import ChoiceError, PanelDataError, offered, shown
from .._panel.groupings import Codes, combined, count, factorized, index_of
from .._panel.keys import TITLE
from .._panel.matrix import Keys
from .._panel.names import is_code_name, matching, tidy_name
from .._panel.time_column import names_time
from . import forecasts
from .numbers import looks_numeric, read_numbers
from .reading import Reading, Variable, units_of
from .series import one_series, telling_columns
from .table import Table


def columns_called(table: Table, key: object) -> list[str]:
    """By their name, or by the label that Stata or SPSS gives them."""
    described = matching(key, list(table.descriptions.values()))
    return matching(key, table.names) or [
        n for n, d in table.descriptions.items() if d in described
    ]


def describes_time(reading: Reading, name: str) -> bool:
    return len(name) > 1 and names_time(reading.table.groups, name, reading.table.options.dayfirst)


def variables_among(reading: Reading, names: list[str]) -> list[str]:
    """The columns that may be the values."""
    table = reading.table
    numeric = [
        name
        for name in names
        if name not in (*table.unnamed, "index", "rownames")
        and not describes_time(reading, name)
        and looks_numeric(table, name)
    ]
    numeric = [name for name in numeric if not table.groups.empty(name).all()] or numeric
    numeric = [
        n for n in numeric if not (is_code_name(n) or forecasts.names_last_actual(n))
    ] or numeric
    if len(numeric) < 2:
        return numeric
    heads = {name: tidy_name(name).partition(":")[0] for name in numeric}
    if "value" in heads.values() and "obs_value" not in heads.values():
        varying = sum(table.groups.count(name) > 1 for name in numeric)
        if reading.request.cells or varying == 1:
            return [name for name in numeric if heads[name] == "value"]
    return [name for name in numeric if heads[name] == "obs_value"] or numeric


def _value_column(reading: Reading, names: list[str], unit: str) -> str:
    found = variables_among(reading, names) or (names if len(names) == 1 else [])
    if len(found) == 1:
        return found[0]
    if not found:
        raise PanelDataError(
            f"no column beside the unit and the time holds numbers: {offered(names)}"
        )
    choices = [reading.request.then(name) for name in found]
    message = f"name the variable to test; the file has {offered(choices, 30)}"
    if unit == TITLE and not reading.unit:  # the titles are the units, or the columns are
        titles = list(map(str, reading.table.groups.labels(unit)))
        message += f" as columns, and {offered(titles)} as tables"
        choices = min(titles, choices, key=len)
    raise ChoiceError(message, "value", choices)


def _without_keys(reading: Reading, names: list[str], unit: str, periods: Codes) -> list[str]:
    """Numbers that tell rows of one unit and period apart are codes, like a sector's."""
    units = reading.table.groups.codes(unit)
    if len(names) < 2 or count(units, periods) == len(units):
        return names
    keys = telling_columns(reading, combined(units, periods), unit, names)
    rest = [name for name in names if name not in keys]
    return rest if variables_among(reading, rest) else names


def _named_column(reading: Reading) -> str | None:
    request = reading.request
    found = [columns_called(reading.table, key) for key in request.header]
    common = [name for name in found[0] if all(name in other for other in found)] if found else []
    if found and len(common) != 1:
        names = common or [name for names in found for name in names]
        choices = [request.then(name) if common else name for name in names]
        message = f"{shown(request.text)} fits several columns; name one of {offered(choices)}"
        raise ChoiceError(message, "value", choices)
    return common[0] if common else None


def read_long(reading: Reading, times: pd.Series[Any]) -> Variable:
    table, request = reading.table, reading.request
    periods, distinct = factorized(times)
    column = _named_column(reading)
    free = [name for name in table.names if name not in (*reading.time, reading.unit, column)]
    unit = reading.unit_among(free, periods)
    if column is None:
        names = [name for name in free if name != unit]
        column = _value_column(reading, _without_keys(reading, names, unit, periods), unit)
    if column == unit or column in reading.time:
        raise PanelDataError(
            f"column {shown(column)} cannot be both the value and the unit or time"
        )
    others = [name for name in free if name not in (unit, column)]
    table.check_filled(unit, "unit")
    kept = one_series(reading, unit, periods, others, [column])
    if kept is not None:
        table, (periods, distinct) = table.rows(kept), factorized(times[kept])
    units, labels = units_of(table, unit)
    order = labels.argsort()
    units = np.argsort(order).astype(units.dtype)[units]
    forecast = forecasts.in_rows(table, reading.time[0], others) | forecasts.by_flags(
        table, [column]
    )
    plain = request.value is None or (len(request.header) == 1 and not request.cells)
    return Variable(
        read_numbers(table, [column], reading.notes)[:, 0],
        Keys(index_of(distinct).rename(times.name), labels[order], (periods, units)),
        forecast[:, 0],
        column if plain else request.text,
        f"as a long table: unit in {shown(unit)}, time in {' and '.join(map(shown, reading.time))},"
        f" values in {shown(column)}",
    )
