"""Reads a panel from a file, in five steps of which each hands a value to the next.

1. The container (`formats`, with `workbooks`, `markup` and `packages`) gives its parts.
2. A part's cells (`text`, `grid`, `header`) become a Table.
3. The Table's keys (`layout`, with `long`, `wide` and `across`) give one Variable.
4. and 5. Its calendar and its matrix are made in `_panel`, as those of a DataFrame are.
"""

from __future__ import annotations

import os
from collections.abc import Hashable
from pathlib import Path
from typing import Any

from .._errors import PanelDataError
from .._panel.panel import Panel
from .formats import open_file
from .options import checked_options
from .source import Source


def open_source(path: str | os.PathLike[str], **options: Any) -> Source:
    """A file, read once, from which several variables can be taken. The options are those of
    `read_panel`."""
    checked = checked_options(**options)
    if not isinstance(path, str | os.PathLike):
        raise PanelDataError(
            f"read_panel takes a path, not a {type(path).__name__}; Panel takes data"
        )
    path = Path(path).expanduser()
    return Source(open_file(path, checked), checked.sheet, path.stem)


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
    forecasts: str = "drop",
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
    forecasts : {"drop", "keep"}, default "drop"
        What to do with values that the file marks as forecasts or estimates.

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
        forecasts=forecasts,
    )
    return source.panel(value)
