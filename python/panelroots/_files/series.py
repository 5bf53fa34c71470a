"""Rows with the same unit and period: several series, of which one must be named."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from .._errors import ChoiceError, offered, shown
from .._panel.groupings import Codes, Mask, combined, count, first_rows, size
from .._panel.names import is_series_name
from .._panel.time_column import is_dated, part_of_year
from .cells import holds_data
from .numbers import has_numbers, looks_numeric
from .reading import Reading
from .request import key_columns, spelt

_ABOUT_VALUES = re.compile(r"(?i)flag|status|note|comment|source")


def telling_columns(reading: Reading, keys: Codes, unit: str, names: list[str]) -> list[str]:
    """The fewest and likeliest columns that tell the rows apart, as far as any can."""
    table, groups = reading.table, reading.table.groups
    found = key_columns(table, names)
    rest = [name for name in names[:60] if name not in found]
    found += [n for n in rest if not looks_numeric(table, n)]
    if size(keys) <= 0.7 * len(keys):  # so many duplicates are no accident, and numbers may be keys
        whole = (n for n in rest if not holds_data(table.frame[n].iloc[:50].tolist()))
        found += [n for n in whole if n not in found and groups.count(n) <= min(50, len(keys) / 4)]
    found = [name for name in found if groups.count(name) > 1]
    several = groups.count(unit) > 1
    found.sort(
        key=lambda n: (several and groups.determines(n, unit), bool(_ABOUT_VALUES.search(n)))
    )
    chosen: list[str] = []
    joint = keys
    for name in found:
        finer = combined(joint, groups.codes(name))
        if size(finer) > size(joint):
            chosen, joint = [*chosen, name], finer
        if size(joint) == len(keys):
            break
    for name in chosen[::-1]:
        others = [other for other in chosen if other != name]
        if count(keys, *map(groups.codes, others)) == size(joint):
            chosen = others
    return chosen


def _key(reading: Reading, name: str, label: Any, taken: list[str]) -> str:
    """The label, with its column's name if it would be taken for something else."""
    text, words = spelt(label), reading.vocabulary
    plain = text and not words.in_header(text) and words.find(text, tuple(taken)) == (name, [label])
    return text if plain else f"{name}={text}"


def _selectors(reading: Reading, names: list[str], rows: Codes) -> list[str]:
    """The value that picks the series of each of these rows."""
    keys: dict[tuple[str, Any], str] = {}
    choices = []
    for cells in reading.table.frame[names].iloc[rows].to_numpy(object).tolist():
        pairs = list(zip(names, cells, strict=True))
        for k, (name, label) in enumerate(pairs):
            if (name, label) not in keys:
                taken = [*reading.request.cells, *names[:k]]
                few = len(keys) < 200  # looking each up costs too much in a file of thousands
                text = _key(reading, name, label, taken) if few else f"{name}={spelt(label)}"
                keys[name, label] = text
        choices.append(reading.request.then(",".join(keys[pair] for pair in pairs)))
    return choices


def _refusal(
    reading: Reading, unit: str, times: Codes | None, names: list[str], rows: Codes
) -> ChoiceError:
    table, groups = reading.table, reading.table.groups
    roles = [unit, *reading.time[-1:]]
    start = (
        f"duplicate rows for each {' and '.join(map(shown, roles))}, which column "
        f"{' with '.join(map(shown, names))} tells apart"
    )
    name, whole = names[0], len(table.frame)
    others = () if times is None else (times,)
    complete = len(names) == 1 and not table.groups.empty(name).any() and not is_series_name(name)
    dated = (
        complete and times is not None and is_dated(groups, name, reading.table.options.dayfirst)
    )
    if dated and groups.count(unit, name) == whole:
        return ChoiceError(f"{start}; pass time={name!r}", "time", [name])
    if complete and len(roles) == 2 and all(map(part_of_year, groups.labels(name))):
        both = f"{roles[1]},{name}"
        return ChoiceError(f"{start}; pass time={both!r}", "time", [both])
    finer = complete and groups.count(unit) > 1 and groups.determines(name, unit)
    if finer and count(groups.codes(name), *others) == whole:
        return ChoiceError(f"{start}; pass unit={name!r}", "unit", [name])
    choices = _selectors(reading, names, rows)
    message = f"{start}. The series are {offered(choices)}; name one of them as the value"
    if complete and count(groups.codes(unit, name), *others) == whole:
        message += f", or pass unit={unit + ',' + name!r} to test them all as units"
    return ChoiceError(message, "value", choices)


def one_series(
    reading: Reading, unit: str, times: Codes | None, names: list[str], values: list[str]
) -> Mask | None:
    """The rows to keep, or None for all. A series with no number in the columns `values`,
    like the IMF's rows of status letters, is no rival."""
    groups, rows = reading.table.groups, len(reading.table.frame)
    parts = [groups.codes(unit), *(() if times is None else (times,))]
    if count(*parts) == rows:
        _refuse_mixture(reading, unit, names)
        return None
    telling = telling_columns(reading, combined(*parts), unit, names)
    if not telling:
        return None
    series = groups.codes(*telling)
    live = np.unique(series[has_numbers(reading.table, values).any(axis=1)])
    if len(live) == 1:
        others = offered(
            [
                ",".join(map(spelt, cells))
                for cells in reading.table.frame[telling]
                .iloc[np.delete(first_rows(series), live)]
                .to_numpy(object)
            ],
            3,
        )
        reading.notes.append(f"Left out the rows of {others}, which have no numbers.")
        return np.asarray(series == live[0])
    firsts = first_rows(series)
    raise _refusal(reading, unit, times, telling, firsts[live] if len(live) else firsts)


def _refuse_mixture(reading: Reading, unit: str, names: list[str]) -> None:
    groups = reading.table.groups
    for name in filter(is_series_name, names):
        own = groups.count(name) == groups.count(unit) == groups.count(name, unit)
        if groups.count(name) > 1 and not own:
            choices = _selectors(reading, [name], first_rows(groups.codes(name)))
            message = f"the values come from different series, {offered(choices)}"
            raise ChoiceError(f"{message}; name one of them as the value", "value", choices)
