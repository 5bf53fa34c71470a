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
    """Reads one variable of a panel from a file.

    The format, the layout and the columns are worked out where they are evident, and the panel's
    `notes` say what was chosen. Where they are not, the error names the option to pass.

    Parameters
    ----------
    path : str or path
        Delimited text, an Excel or OpenDocument workbook, a Stata, SPSS, SAS, R or Parquet file, or
        an archive of one. Workbooks, SPSS, SAS, R and Parquet need the ``io`` extra.
    value : str, optional
        The variable: a column, a series named in the rows, or a sheet. Several keys are joined by
        commas, as in ``"Wheat,Production"``, and a key may name its column, as in ``"sex=F"``.
    unit, time : str or list of str, optional
        The columns that hold the units and the periods. Several are joined, as a country and a
        sector, or a year and a quarter.
    layout : {"long", "wide", "across"}, optional
        A row for each unit and period, a column for each unit, or a column for each period.
    sheet : str, optional
        A workbook's sheet, a file in an archive, or an object in an R workspace.
    encoding, delimiter : str, optional
        Of a text file, like ``"cp1251"`` and ``";"``.
    decimal : {".", ","}, optional
        Settles numbers like 1,234.
    dayfirst : bool, optional
        Settles dates like 01/02/2020.
    na_values : str, number or a list of them, optional
        Further codes for a missing value, like -999.

    Returns
    -------
    Panel

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "grunfeld.csv")
    ...     pr.datasets.grunfeld().to_csv(path, index=False)
    ...     panel = pr.read_panel(path, "inv")
    >>> panel.shape
    (20, 10)
    >>> print(panel.notes[0])
    Read as a long table: unit in 'firm', time in 'year', values in 'inv'.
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
