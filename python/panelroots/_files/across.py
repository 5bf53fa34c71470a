"""A table with a row for each unit and a column for each period."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from .._errors import ChoiceError, PanelDataError, counted, listed, offered, shown
from .._panel.matrix import Keys
from .._panel.names import is_series_name, is_time_name, matching
from .._panel.time_column import (
    are_parts_of_years,
    has_year,
    is_calendar,
    is_dated,
    part_of_year,
    split_mark,
)
from . import forecasts
from .cells import has_digit, is_words
from .forecasts import names_last_actual
from .numbers import has_numbers, read_numbers
from .reading import Reading, Variable, units_of
from .series import one_series
from .table import Table
from .times import frequency
from .wide import counts_rows

_PERIOD = r"(?P<period>(?:1[5-9]|2[0-2])\d\d(?:[-_ ]?[QqMm]\d\d?)?)"
_STUBS = [
    re.compile(rf"(?P<stub>[^\W\d].*?)[-_ .:,]*{_PERIOD}"),
    re.compile(rf"{_PERIOD}[-_ .:,]+(?P<stub>[^\W\d].*)"),
]
_ROMAN = {"I": "Q1", "II": "Q2", "III": "Q3", "IV": "Q4"} | {f"T{k}": f"Q{k}" for k in "1234"}


@dataclass(frozen=True)
class PeriodHeader:
    """Each of the mappings is by the name of a column."""

    periods: dict[str, str]
    variables: dict[str, str] = field(default_factory=dict)
    """The gdp of gdp1990; empty if the header names none."""
    marks: dict[str, str] = field(default_factory=dict)
    """What stands beside a period, like * or Forecast."""
    others: tuple[str, ...] = ()
    """Columns with a year in their name that are no periods."""


def _has_time_column(table: Table, names: list[str], dayfirst: bool | None) -> bool:
    """A column of years after the units' names says something of them, like when they began."""
    after_words = False
    for name in names:
        if is_time_name(name):
            if table.groups.where(name, has_digit).mean() > 0.9 and table.groups.count(name) > 1:
                return True
        elif not (after_words or names_last_actual(name)) and is_dated(
            table.groups, name, dayfirst
        ):
            return True
        first = table.frame[name].iloc[0]
        after_words |= is_words(first) and not has_digit(first)
    return False


def _from_levels(levels: dict[str, tuple[str, ...]]) -> PeriodHeader:
    """Years above quarters, or variables above or below years."""
    rows = list(zip(*levels.values(), strict=True))
    years = rows.pop(max(range(len(rows)), key=lambda k: sum(map(has_year, rows[k]))))
    kept = [k for k, year in enumerate(years) if has_year(year)]
    names = [name for name, year in zip(levels, years, strict=True) if has_year(year)]
    periods = [str(split_mark(years[k])[0]) for k in kept]
    marks = [split_mark(years[k])[1] for k in kept]
    rest = []
    for row in ([row[k] for k in kept] for row in rows):
        numbers = [int(cell) for cell in row if cell.isdecimal() and len(cell) < 3]
        letter = "Q" if max(numbers, default=0) <= 4 else "M"
        spelt = [letter + cell if cell.isdecimal() else _ROMAN.get(cell, cell) for cell in row]
        parts = list(map(part_of_year, spelt))
        if 2 * parts.count(None) < len(parts) and are_parts_of_years(spelt):
            periods = [
                f"{year}{'Q' if part[1] == 4 else 'M' if part[1] == 12 else 'H'}{part[0]}"
                if part
                else year
                for year, part in zip(periods, parts, strict=True)
            ]
        else:
            rest.append(row)
    words = [" ".join(filter(None, cells)) for cells in zip(*rest, strict=True)]
    if words and len(set(periods)) == len(periods):
        marks, words = (
            [f"{mark} {word}".strip() for mark, word in zip(marks, words, strict=True)],
            [],
        )
    return PeriodHeader(
        dict(zip(names, periods, strict=True)),
        dict(zip(names, words, strict=False)),
        dict(zip(names, marks, strict=True)),
    )


def _is_span(label: str) -> bool:
    """Change 2019-2020, or 2010=100."""
    return len(set(re.findall(r"(?<!\d)\d{4}(?!\d)", label))) > 1 or "=" in label


def _has_words(label: str) -> bool:
    """2024 YTD, but not Jan 2024."""
    return not all(map(part_of_year, re.findall(r"[^\W\d_]{3,}", label)))


def _without_few(periods: dict[str, str], test: Callable[[str], bool]) -> dict[str, str]:
    kept = {name: label for name, label in periods.items() if not test(label)}
    return kept if 2 * len(kept) > len(periods) else periods


def _from_names(names: list[str]) -> PeriodHeader:
    known = set(names)
    # Y1991F beside Y1991 holds its flags.
    echoes = {n for n in names if (m := re.fullmatch(r"(.*\d)\D+", n)) and m[1] in known}
    marks = {name: split_mark(name)[1] for name in names}
    periods = {name: str(split_mark(name)[0]) for name in names if name not in echoes}
    periods, variables = _without_few(periods, _is_span), {}
    for pattern in _STUBS:
        matches = {n: m for n, label in periods.items() if (m := pattern.fullmatch(label))}
        stubs = Counter(match["stub"] for match in matches.values())
        if len(matches) < 0.8 * len(periods) or not 0 < len(stubs) <= len(matches) / 4:
            continue
        months = sum(n for stub, n in stubs.items() if part_of_year(stub)) > len(matches) / 2
        one_word = len(stubs) == 1 and len(matches) == len(periods) and len(min(stubs)) > 2
        if not (months and are_parts_of_years(stubs)) and (
            one_word or months or not is_calendar(list(periods.values()))
        ):
            periods = {name: match["period"] for name, match in matches.items()}
            variables = {name: match["stub"] for name, match in matches.items()}
            break
    periods = _without_few(periods, _has_words)
    return PeriodHeader(periods, variables, marks, tuple(n for n in names if n not in periods))


def find_periods(
    table: Table, names: list[str], dayfirst: bool | None, insist: bool
) -> PeriodHeader | None:
    """None if the periods do not run across."""
    levels = {name: table.levels[name] for name in names if name in table.levels}
    dated = [name for name in names if any(map(has_year, levels.get(name, (name,))))]
    if not insist:
        known = set(dated)
        rest = [name for name in names if name not in known]
        if len(dated) < 4 or _has_time_column(table, rest, dayfirst):
            return None
    if not dated:
        numbered = [name for name in names if name not in table.unnamed and has_digit(name)]
        if not numbered:
            raise PanelDataError(f"the header names no periods: {listed(names, 10)}")
        return PeriodHeader(dict(zip(numbered, numbered, strict=True)))
    if all(name in levels for name in dated):
        return _from_levels({name: levels[name] for name in dated})
    return _from_names(dated)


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
