"""The ways in which a table's columns can hold its time."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeVar

import pandas as pd

from .._errors import AmbiguousDatesError, PanelDataError
from .groupings import Groupings, first_rows
from .names import YEAR_NAMES, code_of, is_time_name
from .periods import place
from .time_text import month_named, periods_of

Name = TypeVar("Name", bound=Hashable)

_PARTS = {"period": 0, "quarter": 4, "qtr": 4, "month": 12, "week": 53}
_HAS_YEAR = re.compile(
    r"(?<!\d)(1[5-9]|2[0-2])\d\d(?!\d)|^[a-z]{3}-\d\d$|^\d\d?[-/.]\w+[-/.]\d\d$", re.I
)
_SUMMARY = re.compile(
    r"(?i)(grand |sub-?)?(totals?|sum|averages?|avg|mean|median|m(in|ax)(imum)?|std|change)\b"
)
_MARKED = re.compile(
    r"(?i)(.*\d)(?:\s*(\*+|†|[¹²³]|[aefpr]|(?:est|proj|prel|prov|forecast)[a-z]*\.?)"
    r"|\s*[(\[](\d|[a-z. *]+)[)\]]|\s+(\d[/)]))"
)


def has_year(text: str) -> bool:
    return _HAS_YEAR.search(text) is not None


def is_summary(label: object) -> bool:
    """Total, Average 1990-99 and the like, where a period should stand."""
    return isinstance(label, str) and _SUMMARY.match(label) is not None


def split_mark(label: Any) -> tuple[Any, str]:
    """A period and its footnote mark, as in 2023*, 2024F or 2025 (proj.)."""
    if not isinstance(label, str) or label[-1:].isdecimal() or len(label) > 60:
        return label, ""
    match = _MARKED.fullmatch(label)
    if match is None or not has_year(match[1]):
        return label, ""
    return match[1], (match[2] or match[3] or match[4]).lower()


def part_of_year(label: object) -> tuple[int, int] | None:
    """(3, 12) for March or M03, and (3, 4) for Q3."""
    text = str(label).strip().lower().removesuffix(".")
    if month := month_named(text):
        return month, 12
    match = re.fullmatch(r"(m|q|qtr|quarter|h|s) ?(\d\d?)|(\d)(?:st|nd|rd|th)? ?q(?:uarter)?", text)
    if match is None:
        return None
    part, whole = int(match[2] or match[3]), {"m": 12, "h": 2, "s": 2}.get(match[1], 4)
    return (part, whole) if 1 <= part <= whole else None


def are_parts_of_years(labels: Iterable[object]) -> bool:
    """Whether the months or quarters among these labels go round a year. A few words that spell
    months, like gen and mar, or m1 and m2, are the names of variables."""
    parts = set(filter(None, map(part_of_year, labels)))
    whole = max((whole for _, whole in parts), default=1)
    steps = {number % max(whole // max(len(parts), 1), 1) for number, _ in parts}
    return len(parts) > 1 and (2 * len(parts) > whole or len(steps) == 1)


def is_calendar(labels: Sequence[Any], dayfirst: bool | None = None) -> bool:
    try:
        place(pd.Index(labels, dtype=object), dayfirst)
    except PanelDataError as error:
        return isinstance(error, AmbiguousDatesError)
    return True


def holds_periods(table: Groupings, name: Hashable, dayfirst: bool | None = None) -> bool:
    """Whether a column's labels make a calendar, but for totals and footnote marks."""
    labels = [label for label in table.labels(name) if not pd.isna(label) and label != ""]
    for _ in range(3):
        if len(labels) > 3 and not re.search(r"\d", str(labels[-1])):
            labels.pop()
    return is_calendar([split_mark(x)[0] for x in labels if not is_summary(x)], dayfirst)


def is_dated(table: Groupings, name: Hashable, dayfirst: bool | None = None) -> bool:
    """Whether a column holds years or dates, whatever it is called."""
    column = table.frame[name]
    stop = len(column) - 3 if len(column) > 8 else None  # totals may follow the periods
    texts = map(str, column.iloc[: stop : max(1, len(column) // 20)].tolist())
    years = all(has_year(t.split(".")[0]) or has_year(t[-5:]) or is_summary(t) for t in texts)
    return years and table.count(name) > 2 and holds_periods(table, name, dayfirst)


def names_time(table: Groupings, name: Hashable, dayfirst: bool | None = None) -> bool:
    """Whether a column is called like a time, and is not the prices of a stock called DAY."""
    return is_time_name(name) and (
        not table.has_fractions(name) or holds_periods(table, name, dayfirst)
    )


def time_candidates(
    table: Groupings, names: Sequence[Name], dayfirst: bool | None = None
) -> list[Name]:
    """The columns called like a time or, failing those, the ones that hold years or dates."""
    named = {code_of(n): n for n in names if names_time(table, n, dayfirst) and table.count(n) > 1}
    if len(named) > 1:  # a one-letter name is more likely a variable or a counter
        named.pop("t", None)
    return list(named.values()) or [n for n in names[:30] if is_dated(table, n, dayfirst)]


def _holds_parts(table: Groupings, name: Hashable) -> bool:
    """Month names, Q1 or M01, perhaps beside a label for the whole year."""
    column = table.frame[name]
    if column.dtype.kind != "O" or not any(map(part_of_year, set(map(str, column.iloc[:200])))):
        return False
    labels = table.labels(name)
    parts = sum(part_of_year(label) is not None for label in labels[:30])
    return parts >= 2 and parts > 0.6 * len(labels)


def _part_beside(table: Groupings, year: Name, names: Sequence[Name]) -> Name | None:
    """A column of months, unless it says something of each unit, like when its accounts close."""
    labels = [n for n in names[:30] if n != year and table.frame[n].dtype.kind != "f"]
    for part in (name for name in labels if _holds_parts(table, name)):
        finer = (n for n in labels if table.count(part) < table.count(n) <= len(table.frame) / 4)
        if not any(table.determines(name, part) for name in finer):
            return part
    return None


def time_readings(
    table: Groupings, names: Sequence[Name], dayfirst: bool | None = None
) -> list[list[Name]]:
    """The ways to read the time: each is a column, or a year and its parts. One is evident."""
    found = time_candidates(table, names, dayfirst)
    keys = {code_of(name): name for name in found}
    year = next((keys[key] for key in YEAR_NAMES if key in keys), None)
    parts = [k for k in keys if k in _PARTS and (k != "period" or _holds_parts(table, keys[k]))]
    if year is not None and parts and len(found) == 1 + len(parts):
        part = keys[max(parts, key=_PARTS.__getitem__)]
        return [[part] if is_dated(table, part, dayfirst) else [year, part]]
    if year is not None and keys.keys() - {"quarter", "qtr", code_of(year)} == {"month", "day"}:
        return [[year, keys["month"], keys["day"]]]
    years = found or [name for name in names if code_of(name) in YEAR_NAMES]
    if len(years) == 1 and table.count(*years) < len(table.frame):
        beside = _part_beside(table, years[0], names)
        if beside is not None and all(_is_year(_text(label)) for label in table.labels(*years)):
            return [[years[0], beside]]
    if len(found) > 1 and is_time_name(found[0]):  # date, year and month are one calendar
        finest = max(found, key=table.count)
        if table.count(*found) == table.count(finest):
            return [[finest]]
    return [[name] for name in found]


def with_year(table: Groupings, name: Name, names: Sequence[Name]) -> list[Name]:
    """A column of month names, named as the time, means those months of the year beside it."""
    years = [other for other in names if code_of(other) in YEAR_NAMES]
    return [years[0], name] if years and _holds_parts(table, name) else [name]


def _text(cell: object) -> str:
    return str(cell).removesuffix(".0")


def _is_year(text: str) -> bool:
    return len(text) == 4 and text.isdecimal()


def _joined(name: Hashable, years: list[str], *rest: list[str]) -> pd.Index[Any]:
    whole = _PARTS.get(code_of(name)) or (4 if len(set(rest[0])) == 4 and len(rest) == 1 else 12)
    parts = [(int(t), whole) if t.isdecimal() else part_of_year(t) or (0, 0) for t in rest[0]]
    whole = max(size for _, size in parts)
    numbers = [number for number, _ in parts]
    valid = all(map(_is_year, years)) and all(
        1 <= number <= size == whole for number, size in parts
    )
    if valid and len(rest) == 2:
        return pd.Index(
            ["-".join(map(str, day)) for day in zip(years, numbers, rest[1], strict=True)]
        )
    if valid and whole == 53:
        return pd.Index([f"{year}-W{week:02}" for year, week in zip(years, numbers, strict=True)])
    if valid:
        return periods_of([int(year) for year in years], numbers, whole)
    return pd.Index([" ".join(cells) for cells in zip(years, *rest, strict=True)])


def time_labels(table: Groupings, names: Sequence[Hashable]) -> pd.Series[Any]:
    """The period of each row, from one of `time_readings`."""
    if len(names) == 1:
        return table.frame[names[0]]
    codes = table.codes(*names)
    rows = first_rows(codes)
    cells = ([_text(cell) for cell in table.frame[name].iloc[rows].tolist()] for name in names)
    return pd.Series(_joined(names[1], *cells)[codes], table.frame.index)
