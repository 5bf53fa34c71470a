"""Panels from the named columns of a long table."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping
from typing import Any

import pandas as pd

from .._errors import OptionError
from .align import as_numbers
from .frame_keys import column_of, find_keys
from .frames import as_pandas
from .panel import Panel, noted

WRITE_VALUE = 'to name the column to test, write value="..."'


def _by_name(x: Any, keyword: str) -> dict[Any, Any]:
    """The variables, if any of them is the name of a column; otherwise nothing."""
    if isinstance(x, Mapping):
        return dict(x) if any(isinstance(item, str) for item in x.values()) else {}
    items = [x] if isinstance(x, str) else x
    if not isinstance(items, list | tuple | pd.Index) or not any(isinstance(i, str) for i in items):
        return {}
    named = {i if isinstance(i, str) else f"{keyword[0]}{k}": i for k, i in enumerate(items, 1)}
    if len(named) < len(items):
        raise OptionError(f"{keyword} names a column twice")
    return named


def variables(
    data: Any, options: Mapping[str, Any], words: Collection[str] = ()
) -> tuple[Any, dict[str, Any]]:
    """`data` and the options, with the names of columns in x and deterministic resolved. The
    options lose value, unit and time.

    `words` are values of `x` that are options, unless the table has a column of that name.
    """
    options = dict(options)
    value, unit, time = (options.pop(key, None) for key in ("value", "unit", "time"))
    named = {key: _by_name(options.get(key), key) for key in ("x", "deterministic")}
    x = options.get("x")
    is_word = isinstance(x, str) and x.lower() in words
    if is_word and not (value is not None and x in getattr(as_pandas(data), "columns", ())):
        options["x"], named["x"] = str(x).lower(), {}
    names = [(key, i) for key, items in named.items() for i in items.values() if isinstance(i, str)]
    if not names:
        unnamed = value is None and unit is None and time is None
        return (data if unnamed else Panel(data, value, unit=unit, time=time)), options
    frame, first = as_pandas(data), names[0][0]
    if not isinstance(frame, pd.DataFrame):
        raise OptionError(
            f"{first} names columns, and the data are not a table that has them; pass a long table "
            f"with value=, or pass {first} as data"
            + f". pcadf and chang_song also take {' or '.join(words)}"
            * (first == "x")
        )
    if value is None:
        raise OptionError(f"a name in {first} is the column of a regressor; {WRITE_VALUE}")
    for key, name in names:
        column_of(frame, name, key)
        if name == value:
            raise OptionError(f"{key} names {value!r}, which is also the value")
    dummies = {name: as_numbers(frame[name]) for key, name in names if key == "deterministic"}
    frame = frame.assign(**dummies) if dummies else frame
    keys = find_keys(frame, unit, time, [value, *(name for _, name in names)])

    def panel(name: Hashable) -> Panel:
        return Panel(frame, name, unit=keys.unit, time=keys.time)

    for key in dict(names):
        options[key] = {k: panel(i) if isinstance(i, str) else i for k, i in named[key].items()}
    return (noted(panel(value), keys.note) if keys.note else panel(value)), options
