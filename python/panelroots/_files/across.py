"""A table with a row for each unit and a column for each period."""

from __future__ import annotations

from collections import Counter

import numpy as np
import pandas as pd

from .._errors import ChoiceError, counted, listed, offered, shown
from .._panel.matrix import Keys
from .._panel.names import is_series_name, matching
from .._panel.time_column import is_calendar, split_mark
from . import forecasts
from .numbers import has_numbers, read_numbers
from .period_header import PeriodHeader
from .reading import Reading, Variable, units_of
from .series import one_series
from .table import Table
from .times import frequency
from .wide import counts_rows


def label_columns(table: Table, header: PeriodHeader, unit: str | None) -> list[str]:
    """Columns with no name count the rows or hold flags, unless nothing else names the units."""
    dated = {*header.periods, *header.others}
    names = [name for name in table.names if name not in dated and name != unit]
    named = [name for name in names if name not in table.unnamed]
    if not all(map(is_series_name, named)):
        return named
    before = table.names[: table.names.index(next(iter(header.periods)))]
    bare = [name for name in names if name not in named and not counts_rows(table, name)]
    bare = [name for name in bare if name in before] or bare[: not named]
    return named + (bare[:1] if bare and table.frame[bare[0]].is_unique else bare) or names


def _variable_columns(reading: Reading, header: PeriodHeader) -> tuple[list[str], str | None]:
    """Those of one variable, where the header has names like gdp1990 and pop1990."""
    found = list(dict.fromkeys(header.variables.values()))
    for key in reading.request.header:
        found = matching(key, found) or found
    if len(found) > 1:
        choices = [reading.request.then(variable) for variable in found]
        message = f"the header holds {offered(choices)}; name one of them as the value"
        raise ChoiceError(message, "value", choices)
    if not found:
        return list(header.periods), None
    return [name for name, variable in header.variables.items() if variable == found[0]], found[0]


def _one_frequency(reading: Reading, header: PeriodHeader, names: list[str]) -> list[str]:
    """A header may hold years, quarters and months together."""
    kinds = [frequency(header.periods[name]) for name in names]
    if len(set(kinds)) == 1 or is_calendar([header.periods[name] for name in names]):
        return names
    counts: Counter[str] = Counter()
    for kind, count in zip(kinds, has_numbers(reading.table, names).sum(axis=0), strict=True):
        counts[kind] += int(count)
    chosen = reading.request.frequency or counts.most_common(1)[0][0]
    others = [kind for kind in counts if counts[kind] and kind != chosen]
    if others and not reading.request.frequency:
        reading.notes.append(
            f"Took the {chosen} columns, and left out the {' and '.join(others)} ones; the value "
            f"{reading.request.then(others[0])!r} takes those."
        )
    return [name for name, kind in zip(names, kinds, strict=True) if kind == chosen]


def read_across(reading: Reading, header: PeriodHeader, others: list[str]) -> Variable:
    request = reading.request
    names, variable = _variable_columns(reading, header)
    unit = reading.unit_among([n for n in others if n not in request.cells] or others, None)
    others = [name for name in others if name != unit]
    reading.table.check_filled(unit, "unit")
    kept = one_series(reading, unit, None, others, names)
    table = reading.table = reading.table if kept is None else reading.table.rows(kept)
    codes, labels = units_of(table, unit)
    names = _one_frequency(reading, header, names)
    _note_header(reading, header, names)
    periods = [header.periods[name] for name in names]
    forecast = (
        forecasts.by_flags(table, names)
        | forecasts.after_last_actual(table, periods, np.arange(len(names)))
        | np.array([forecasts.is_mark(header.marks.get(name, "")) for name in names])
    )
    titles = (table.frame[name].iloc[0] for name in others if is_series_name(name))
    return Variable(
        read_numbers(table, names, reading.notes).T,
        Keys(pd.Index(periods), labels[codes]),
        forecast.T,
        request.text or next(titles, variable),
        f"with periods across the columns, {shown(names[0])} to {shown(names[-1])}, and the unit "
        f"in {shown(unit)}",
    )


def _note_header(reading: Reading, header: PeriodHeader, names: list[str]) -> None:
    if marked := [name for name in names if split_mark(name)[1]]:
        reading.notes.append(f"Ignored the marks after the periods {listed(marked, 3)}.")
    if header.others:
        count = counted(len(header.others), "column")
        reading.notes.append(
            f"Left out {count} of something else than a period: {listed(header.others, 3)}."
        )
