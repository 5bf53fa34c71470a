"""Panels from the named columns of a long table."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping
from typing import Any

import pandas as pd

from .._errors import OptionError
from .frame_keys import column_of, find_keys
from .frames import as_pandas
from .panel import Panel, noted

WRITE_VALUE = 'to name the column to test, write value="..."'


def _by_name(x: Any) -> dict[Any, Any]:
    """The regressors, if any of them is the name of a column; otherwise nothing."""
    if isinstance(x, Mapping):
        return dict(x) if any(isinstance(item, str) for item in x.values()) else {}
    items = [x] if isinstance(x, str) else x
    if not isinstance(items, list | tuple | pd.Index) or not any(isinstance(i, str) for i in items):
        return {}
    named = {item if isinstance(item, str) else f"x{k}": item for k, item in enumerate(items, 1)}
    if len(named) < len(items):
        raise OptionError("x names a column twice")
    return named


def variables(
    data: Any,
    x: Any,
    value: Hashable | None,
    unit: Hashable | None,
    time: Hashable | None,
    words: Collection[str] = (),
) -> tuple[Any, Any]:
    """`data` and `x` with the names of columns resolved; as they are if nothing is named.

    `words` are values of `x` that are options, unless the table has a column of that name.
    """
    is_word = isinstance(x, str) and x.lower() in words
    if is_word and not (value is not None and x in getattr(as_pandas(data), "columns", ())):
        x, named = x.lower(), {}
    else:
        named = _by_name(x)
    if not named:
        unnamed = value is None and unit is None and time is None
        return (data if unnamed else Panel(data, value, unit=unit, time=time)), x
    frame = as_pandas(data)
    if not isinstance(frame, pd.DataFrame):
        raise OptionError(
            "x names columns, and the data are not a table that has them; pass a long table with "
            f"value=, or pass x as data. pcadf and chang_song also take {' or '.join(words)}"
        )
    if value is None:
        raise OptionError(f"a name in x is the column of a regressor; {WRITE_VALUE}")
    names = [item for item in named.values() if isinstance(item, str)]
    for name in names:
        column_of(frame, name, "x")
    if value in names:
        raise OptionError(f"x names {value!r}, which is also the value")
    keys = find_keys(frame, unit, time, [value, *names])

    def panel(name: Hashable) -> Panel:
        return Panel(frame, name, unit=keys.unit, time=keys.time)

    y = noted(panel(value), keys.note) if keys.note else panel(value)
    return y, {key: panel(item) if isinstance(item, str) else item for key, item in named.items()}
