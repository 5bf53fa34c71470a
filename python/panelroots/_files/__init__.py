"""Reads a panel from a file.

Bytes become one or more tables (`formats`, then `text`, `workbooks`, `markup` or `packages`, and
`grid`). `source` picks one, `layout` finds which way it runs, and `long`, `wide` or `across` makes
the panel of one variable.
"""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import Any

from .._errors import OptionError, PanelDataError
from .._options import choice, flag
from .._panel.panel import Panel
from .formats import TextOptions, open_file
from .layout import LAYOUTS
from .numbers import NumberStyle
from .reading import Options
from .source import Source


def open_source(
    path: str | os.PathLike[str],
    *,
    unit: Hashable | None = None,
    time: Hashable | None = None,
    layout: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    na_values: Any = (),
) -> Source:
    """A file, read once, from which several variables can be taken."""
    layout = choice("layout", layout, (None, *LAYOUTS))
    choice("decimal", decimal, (None, ".", ","))
    if delimiter is not None and (
        not isinstance(delimiter, str) or len(delimiter) != 1 or delimiter in '"\r\n'
    ):
        raise OptionError(f"delimiter must be one character; got {delimiter!r}")
    if not isinstance(path, str | os.PathLike):
        raise PanelDataError(
            f"read_panel takes a path, not a {type(path).__name__}; Panel takes data"
        )
    codes = (
        na_values
        if isinstance(na_values, Iterable) and not isinstance(na_values, str)
        else [na_values]
    )
    style = NumberStyle(decimal, frozenset(str(code).strip().lower() for code in codes))
    dayfirst = None if dayfirst is None else flag("dayfirst", dayfirst)
    path = Path(path).expanduser()
    contents = open_file(path, TextOptions(encoding, delimiter, style))
    return Source(contents, Options(style, layout, unit, time, dayfirst), sheet, path.stem)


def read_panel(
    path: str | os.PathLike[str],
    value: Hashable | None = None,
    *,
    unit: Hashable | None = None,
    time: Hashable | None = None,
    layout: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    na_values: Any = (),
) -> Panel:
    """Reads one variable from a CSV, TSV, xlsx, Stata or Parquet file.

    `layout` is "long" (a row for each unit and period), "wide" (a column for each unit) or "across"
    (a column for each period, as the World Bank exports). It, the columns and the format are
    worked out where evident, and the panel's `notes` say what was chosen. Where they are not, the
    error names the option to pass. `na_values` adds codes for missing values, like -999.
    """
    source = open_source(
        path,
        unit=unit,
        time=time,
        layout=layout,
        sheet=sheet,
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
        dayfirst=dayfirst,
        na_values=na_values,
    )
    return source.panel(value)
