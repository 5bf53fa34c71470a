"""The periods of a table that has a row for each: their columns, and the rows that are none."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._errors import ChoiceError, PanelDataError, listed
from .._panel.keys import find_time
from .._panel.names import code_of, is_time_name, is_unit_name
from .._panel.time_column import (
    has_year,
    is_calendar,
    is_summary,
    part_of_year,
    split_mark,
    time_labels,
)
from .cells import has_digit, is_words
from .numbers import looks_numeric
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
    coded = len(numbers) == 1 and has_year(numbers[0][:4])
    return _BY_DIGITS.get(len(numbers[0]), "annual") if coded else "annual"


def calendars_among(labels: Sequence[Any], dayfirst: bool | None) -> list[str]:
    """The frequencies whose labels make a calendar, if there are several."""
    found: dict[str, list[Any]] = {}
    for label in labels:
        found.setdefault(frequency(label), []).append(label)
    usable = (name for name in FREQUENCIES if len(found.get(name, ())) > 1)
    calendars = [name for name in usable if is_calendar(found[name], dayfirst)]
    return calendars if calendars[1:] else []


def time_columns(table: Table, names: list[str]) -> list[str]:
    """The column of the time, or those of the year and its parts."""
    try:
        return find_time(table.groups, names, table.options.dayfirst)
    except PanelDataError as error:
        counts = names and names[0] in (*table.unnamed, "index") and table.groups.is_key(names[0])
        if counts and all(looks_numeric(table, n) and not is_time_name(n) for n in names):
            return names[:1]
        for name in [n for n in names[:5] if FORMULA in table.groups.labels(n)]:
            table.check_filled(name, "time")
        numbered = list(filter(has_digit, names))
        if len(numbered) < 3 or not is_calendar(numbered):
            raise
        message = f'{error}. If the periods are in the header, pass layout="across"'
        raise ChoiceError(message, "layout", ["across"]) from None


def without_summaries(table: Table, time: str) -> Table:
    """Leaves out the rows of totals, averages and the like, which have no period."""
    column, empty = table.frame[time], table.groups.empty(time)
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


def _from_day_numbers(table: Table, name: str) -> pd.Series[Any] | None:
    """Dates that lost their format. In text, only a spreadsheet's count has reached 30,000."""
    if code_of(name) != "date":
        return None
    texts = [str(label).removesuffix(".0") for label in table.groups.labels(name)]
    if not all(re.fullmatch(r"-?\d{1,5}", text) for text in texts):
        return None
    days = np.array(texts, int)
    quarters = all(re.fullmatch(r"(1[5-9]|2[0-2])\d\d[1-4]", text) for text in texts)
    if quarters or days.max() < (10_000 if table.epoch else 30_000):
        return None
    dates = pd.to_datetime(days, unit="D", origin=table.epoch or "1899-12-30")
    return pd.Series(dates[table.groups.codes(name)], table.frame.index, name=name)


def periods_of_rows(table: Table, names: list[str]) -> tuple[pd.Series[Any], list[str]]:
    """The period of each row, and notes on how they were read."""
    for name in names:
        table.check_filled(name, "time")
    labels, name = time_labels(table.groups, names), names[0]
    if len(names) > 1:
        return labels, []
    if (dates := _from_day_numbers(table, name)) is not None:
        return dates, [f"The dates were read as days since {table.epoch or '1899-12-30'}."]
    written = table.groups.labels(name)
    if table.codes is not None and not is_calendar(written):  # waves with names have numbers too
        return table.codes.loc[labels.index, name], []
    marked = [label for label in table.with_words(name) if split_mark(label)[1]]
    if not marked:
        return labels, []
    bare = np.array([str(split_mark(label)[0]) for label in written], object)
    labels = pd.Series(bare[table.groups.codes(name)], labels.index, object, labels.name)
    return labels, [f"Ignored the marks after the periods {listed(marked, 3)}."]


def with_months_in_rows(table: Table, keep: list[Any]) -> Table | None:
    """A row for each year and a column for each month or quarter is one series, not twelve."""
    parts = {name: part for name in table.names[:40] if (part := part_of_year(name))}
    wholes = {whole for _, whole in parts.values()}
    if wholes not in ({4}, {12}) or {len(parts), len(set(parts.values()))} != wholes:
        return None
    others = [name for name in table.names if name not in parts]
    others = [n for n in others if n in keep or is_unit_name(n) or not looks_numeric(table, n)]
    kind = "quarter" if wholes == {4} else "month"
    if not {kind, "value"}.isdisjoint(others):
        return None
    frame = table.frame[others].iloc[np.repeat(np.arange(len(table.frame)), len(parts))]
    cells = table.frame[list(parts)].to_numpy(object).ravel()
    added: dict[str, Any] = {kind: list(parts) * len(table.frame), "value": cells}
    frame = frame.assign(**added)
    note = f"The columns {listed(parts, 2)} were read as the {kind}s of each year."
    return replace(table, frame=frame, codes=None, levels={}).noted(note)
