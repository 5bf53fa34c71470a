"""The periods of a table that has a row for each: their columns, and the rows that are none."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, listed, shown
from .._panel.time_column import (
    holds_periods,
    is_calendar,
    is_summary,
    is_time_name,
    part_of_year,
    split_mark,
    time_labels,
    time_readings,
)
from .cells import has_digit, holds_data, is_words
from .labels import is_unit_name, tidy_name
from .numbers import NumberStyle, looks_numeric
from .refusals import ChoiceError, offered
from .table import FORMULA, Table

FREQUENCIES = ("annual", "half-yearly", "quarterly", "monthly", "weekly", "daily")
_BY_LETTER = {"q": "quarterly", "h": "half-yearly", "s": "half-yearly", "w": "weekly"}
_SPAN = re.compile(r"\d{4} ?(-|\u2013|to) ?\d{4}")
_BY_DIGITS = {5: "quarterly", 6: "monthly", 8: "daily"}


def frequency(label: object) -> str:
    """One of FREQUENCIES, as far as a label's shape shows it."""
    text = re.sub(r"\s*\[.*", "", str(label).lower().removesuffix(".0"))
    numbers, words = re.findall(r"\d+", text), re.findall(r"[a-z]+", text)
    if len(words) == 1 and words[0] in _BY_LETTER and len(numbers) == 2:
        return _BY_LETTER[words[0]]
    named_month = len(words) == 1 and part_of_year(words[0]) is not None
    if len(numbers) + named_month > 2:
        return "daily"
    if named_month or (len(numbers) == 2 and min(map(int, numbers)) <= 12):
        return "monthly"
    return _BY_DIGITS.get(len(numbers[0]), "annual") if len(numbers) == 1 else "annual"


def calendars_among(labels: Sequence[Any], dayfirst: bool | None) -> list[str]:
    """The frequencies whose labels make a calendar, if there are several."""
    found: dict[str, list[Any]] = {}
    for label in labels:
        found.setdefault(frequency(label), []).append(label)
    if sum(len(group) > 1 for group in found.values()) < 2:
        return []
    usable = (name for name in FREQUENCIES if len(found.get(name, ())) > 1)
    return [name for name in usable if is_calendar(found[name], dayfirst)]


def find_time(
    table: Table, names: list[str], style: NumberStyle, dayfirst: bool | None
) -> list[str]:
    """The column of the time, or those of the year and its parts."""
    found = time_readings(table.groups, names, dayfirst)
    first = names[0] if names else ""
    if not found and first in (*table.unnamed, "index") and table.frame[first].is_unique:
        found = [[first]] if all(looks_numeric(table, name, style) for name in names) else []
    if len(found) == 1:
        return found[0]
    for name in names[:5]:
        if name not in table.numeric and FORMULA in table.groups.labels(name):
            table.check_filled(name, "time")
    for name in filter(is_time_name, () if found else names):
        if table.groups.count(name) == 1 and not table.empty_cells(name).any():
            raise PanelDataError(
                f"column {shown(name)} holds one period, {shown(table.groups.labels(name)[0])}; a "
                "panel needs several"
            )
    choices = [
        name
        for name in [name for name, *_ in found] or names[:30]
        if table.groups.count(name) > 1
        and (found or name not in table.unnamed)
        and (found or not holds_data(table.frame[name].iloc[:50].tolist()))
        and not table.empty_cells(name)[:-3].any()
        and holds_periods(table.groups, name, dayfirst)
    ]
    numbered = list(filter(has_digit, names))
    if not found and len(numbered) > 2 and is_calendar(numbered):
        message = (
            'no column is called like a time; pass layout="across" if the periods are in the header'
        )
        message += f", or else time= with one of {offered(choices)}" if choices else ""
        raise ChoiceError(message, "layout", ["across"])
    if choices:
        message = (
            f"cannot tell which column holds the time; pass time= with one of {offered(choices)}"
        )
        raise ChoiceError(message, "time", choices)
    raise PanelDataError(
        f"found no periods in the header, nor in any of the columns {listed(names, 20)}; add a "
        "column of years, dates or text like 1973Q1"
    )


def without_summaries(table: Table, time: str) -> Table:
    """Leaves out the rows of totals, averages and the like, which have no period."""
    column, empty = table.frame[time], table.empty_cells(time)
    wrong = np.zeros(len(column), bool)
    usual = column.iloc[len(column) // 2]
    if time not in table.numeric and has_digit(usual):
        wrong = table.rows_with(time, list(filter(is_summary, table.with_words(time))))
        for k in range(len(column) - 1, max(len(column) - 10, len(column) // 2), -1):
            label = column.iloc[k]
            span = _SPAN.fullmatch(str(label)) and not _SPAN.fullmatch(str(usual))
            if not (wrong[k] or span or (is_words(label) and not has_digit(label))):
                break
            wrong[k] = True
    labels = column[wrong].astype(object).unique().tolist()
    for name in [name for name in table.names[:5] if name not in table.numeric] * bool(empty.any()):
        totals = empty & table.groups.where(name, _says_total)
        labels += table.frame[name][totals & ~wrong].astype(object).unique().tolist()
        wrong |= totals
    if wrong.all() or not wrong.any():
        return table
    lines = listed(table.frame.index[wrong], 3)
    return table.rows(~wrong).noted(f"Left out line {lines}: {listed(labels, 3)} is no period.")


def _says_total(cell: object) -> bool:
    return is_summary(cell) or (isinstance(cell, str) and cell.lower().endswith(" total"))


def _from_serial_days(table: Table, name: str) -> pd.Series[Any] | None:
    """Dates that lost their format in a spreadsheet, and count days from 1900."""
    if tidy_name(name) != "date" or not str(table.frame[name].iloc[0]).isdigit():
        return None
    texts = list(map(str, table.groups.labels(name)))
    quarters = all(re.fullmatch(r"(1[5-9]|2[0-2])\d\d[1-4]", text) for text in texts)
    if quarters or not all(re.fullmatch(r"[1-6]\d{4}", text) for text in texts):
        return None
    dates = pd.to_datetime(list(map(int, texts)), unit="D", origin="1899-12-30")
    return pd.Series(dates[table.groups.codes(name)], table.frame.index, name=name)


def periods_of_rows(table: Table, names: list[str]) -> tuple[pd.Series[Any], list[str]]:
    """The period of each row, and notes on how they were read."""
    for name in names:
        table.check_filled(name, "time")
    labels = time_labels(table.groups, names)
    if len(names) > 1:
        return labels, []
    if (dates := _from_serial_days(table, names[0])) is not None:
        return dates, ["The dates were read as a spreadsheet's day numbers."]
    marked = [label for label in table.with_words(names[0]) if split_mark(label)[1]]
    if not marked:
        return labels, []
    written = table.groups.labels(names[0])
    bare = np.array([str(split_mark(label)[0]) for label in written], object)
    labels = pd.Series(bare[table.groups.codes(names[0])], labels.index, object, labels.name)
    return labels, [f"Ignored the marks after the periods {listed(marked, 3)}."]


def with_months_in_rows(table: Table, keep: list[str], style: NumberStyle) -> Table | None:
    """A row for each year and a column for each month or quarter is one series, not twelve."""
    parts = {name: part for name in table.names[:40] if (part := part_of_year(name))}
    wholes = {whole for _, whole in parts.values()}
    if wholes not in ({4}, {12}) or {len(parts), len(set(parts.values()))} != wholes:
        return None
    others = [name for name in table.names if name not in parts]
    others = [
        n for n in others if n in keep or is_unit_name(n) or not looks_numeric(table, n, style)
    ]
    kind = "quarter" if wholes == {4} else "month"
    if not {kind, "value"}.isdisjoint(others):
        return None
    frame = table.written(others).iloc[np.repeat(np.arange(len(table.frame)), len(parts))]
    cells = table.written(list(parts)).to_numpy().ravel()
    added: dict[str, Any] = {kind: list(parts) * len(table.frame), "value": cells}
    frame = frame.assign(**added)
    note = f"The columns {listed(parts, 2)} were read as the {kind}s of each year."
    return replace(table, frame=frame, parsed=None, codes=None, levels={}).noted(note)
