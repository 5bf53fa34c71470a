"""The periods of a table that has a column for each."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from .._errors import PanelDataError, listed
from .._panel.names import is_time_name
from .._panel.time_column import (
    are_parts_of_years,
    has_year,
    is_calendar,
    is_dated,
    part_of_year,
    split_mark,
)
from .cells import has_digit, is_words
from .forecasts import names_last_actual
from .table import Table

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
