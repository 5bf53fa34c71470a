"""A table with a row for each unit and period."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, shown
from .._panel import tables
from .._panel.groupings import Codes, combined, count, factorized
from .._panel.panel import Panel
from .._panel.tables import Floats, Matrix
from .._panel.time_column import names_time, split_mark
from . import forecasts
from .labels import is_code_name, matching, refuse_misspelt, tidy_name
from .numbers import looks_numeric, read_numbers
from .reading import Reading
from .refusals import ChoiceError, offered
from .series import one_series, telling_columns
from .stacks import TITLE
from .table import Table
from .units import find_unit, units_of


def columns_called(table: Table, key: object) -> list[str]:
    """By their name, or by the label that Stata or SPSS gives them."""
    described = matching(key, list(table.descriptions.values()))
    return matching(key, table.names) or [
        n for n, d in table.descriptions.items() if d in described
    ]


def describes_time(reading: Reading, name: str) -> bool:
    return len(name) > 1 and names_time(reading.table.groups, name, reading.options.dayfirst)


def time_words(reading: Reading) -> str:
    return "time in " + " and ".join(map(shown, reading.options.time))


def _has_any(table: Table, name: str) -> bool:
    if name in table.numeric:
        return not table.frame[name].isna().all()
    return bool((table.frame[name] != "").any())


def variables_among(reading: Reading, names: list[str]) -> list[str]:
    """The columns that may be the values."""
    table = reading.table
    numeric = [
        name
        for name in names
        if name not in (*table.unnamed, "index", "rownames")
        and not describes_time(reading, name)
        and looks_numeric(table, name, reading.options.style)
    ]
    numeric = [name for name in numeric if _has_any(table, name)] or numeric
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
    if unit == TITLE and not reading.options.unit:  # the titles are the units, or the columns are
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


def read_long(reading: Reading, times: pd.Series[Any]) -> Panel:
    table, options = reading.table, reading.options
    periods, distinct = factorized(times)
    column = _named_column(reading)
    free = [name for name in table.names if name not in (*options.time, options.unit, column)]
    unit = find_unit(reading, free, periods)
    if column is None:
        names = [name for name in free if name != unit]
        column = _value_column(reading, _without_keys(reading, names, unit, periods), unit)
    if column == unit or column in options.time:
        raise PanelDataError(
            f"column {shown(column)} cannot be both the value and the unit or time"
        )
    others = [name for name in free if name not in (unit, column)]
    table.check_filled(unit, "unit")
    kept = one_series(reading, unit, periods, others, [column])
    if kept is not None:
        table, (periods, distinct) = table.rows(kept), factorized(times[kept])
    units, labels = units_of(table, unit)
    refuse_misspelt(labels, units, periods)
    values = read_numbers(table, [column], units[:, None], options.style, reading.notes)
    order = labels.argsort()
    by_name = np.argsort(order).astype(units.dtype)[units], labels[order]
    parsed = table.parsed is not None and times.dtype.kind in "if"  # text gives no name either
    by_time = periods, tables.index_of(distinct).rename(None if parsed else times.name)
    roles = f"unit in {shown(unit)}, {time_words(reading)}, values in {shown(column)}"

    def arrange(cells: Floats) -> Matrix:
        try:
            return tables.from_codes(cells[:, 0], by_name, by_time, options.dayfirst)
        except PanelDataError as error:
            raise type(error)(
                f"{error}. The file was read with the {roles}; unit= and time= change that"
            ) from None

    forecast = forecasts_in_rows(table, options.time[0], others) | forecasts.by_flags(
        table, [column]
    )
    plain = len(reading.request.header) == 1 and not reading.request.cells
    name = column if plain or reading.request.value is None else reading.request.text
    return reading.panel(arrange, values, forecast, name, f"Read as a long table: {roles}.")


def forecasts_in_rows(table: Table, time: str, others: list[str]) -> Any:
    """A column of marks, one for each row."""
    groups = table.groups
    marked = forecasts.by_status(table, others)
    late = [label for label in table.with_words(time) if forecasts.is_mark(split_mark(label)[1])]
    marked |= table.rows_with(time, late)
    if not any(map(forecasts.names_last_actual, others)):
        return marked[:, None]
    later = forecasts.after_last_actual(table, groups.labels(time), groups.codes(time)[:, None])
    return marked[:, None] | later
