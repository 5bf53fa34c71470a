"""The descriptive table that opens an empirical section."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from .._errors import OptionError, PanelDataError, quietly
from .._notes import failure
from .._panel.panel import Panel
from .._results import footnotes
from .._results.sheet import Block, Entry, Row, Sheet, decimal, whole
from .._results.table import Table
from .._results.tabulated import Tabulated
from .._statistics.diagnostics import cd
from .table_input import read_panels, span_note

_COUNTS = {"units": "N", "periods": "T", "observations": "Obs.", "gaps": "Gaps"}
_MOMENTS = {"mean": "Mean", "std": "SD", "min": "Min.", "max": "Max."}
_KEY = (
    "N: units; T: periods; Gaps: values missing between a unit's first and last. The moments are "
    "over all units and periods. CD: the statistic of Pesaran (2004) for the variable itself; "
    "Corr.: the mean correlation between two units."
)


def _moments(panel: Panel) -> dict[str, Any]:
    seen = ~np.isnan(panel.values)
    inside = np.logical_or.accumulate(seen) & np.logical_or.accumulate(seen[::-1])[::-1]
    values = panel.values[seen]
    return {
        "units": panel.n_units,
        "periods": panel.n_periods,
        "observations": len(values),
        "gaps": int(inside.sum()) - len(values),
        "mean": float(values.mean()),
        "std": float(values.std(ddof=1)) if len(values) > 1 else math.nan,
        "min": float(values.min()),
        "max": float(values.max()),
    }


def _row(record: dict[str, Any]) -> Row:
    """The moments have the decimals that give the standard deviation three digits."""
    size = record["std"] if record["std"] > 0 else 1.0
    digits = min(max(2 - math.floor(math.log10(size)), 0), 8)
    return [
        str(record["variable"]),
        *(whole(record[name]) for name in _COUNTS),
        *(Entry(decimal(record[name], digits)) for name in _MOMENTS),
        *(Entry(decimal(record[name], 2)) for name in ("cd", "mean_correlation")),
    ]


def describe(
    data: Any,
    values: Hashable | Iterable[Hashable] | None = None,
    unit: Hashable | None = None,
    time: Hashable | None = None,
    **reading: Any,
) -> Table:
    """Descriptive statistics of each variable, and how closely its units move together.

    Parameters
    ----------
    data : DataFrame, path, panel or dict of panels
        As for `table`.
    values : str or list of str, optional
        The variables. By default every numeric one.
    unit, time : str, optional
        The columns that name the units and the periods, where they are not evident.
    **reading
        With a path, the options of `read_panel`.

    Returns
    -------
    Table
        Its `to_frame` has the columns variable, units, periods, observations, gaps, mean, std, min,
        max, cd and mean_correlation.

    See Also
    --------
    dependence : Tests of the correlation between units.

    Examples
    --------
    >>> found = pr.describe(pr.datasets.grunfeld(), ["inv", "value"])
    >>> found.to_frame()[["variable", "units", "periods", "mean"]].round(1)
      variable  units  periods    mean
    0      inv     10       20   146.0
    1    value     10       20  1081.7
    """
    panels, unread = read_panels(data, values, unit, time, reading)
    for option in reading:
        raise OptionError(f"describe has no option {option!r}; it takes those of read_panel")
    records, notes = [], []
    for name, panel in panels.items():
        own: list[str] = [*footnotes.of(panel), *panel.remarks]
        try:
            with quietly():
                found = cd(panel, residuals=True, lm=False, method="none")
            statistic, correlation = found.statistic, found.details["mean_correlation"]
        except PanelDataError as error:
            statistic = correlation = math.nan
            own.append(failure(f"CD was not computed: {error}"))
        dependence = {"cd": statistic, "mean_correlation": correlation}
        records.append({"variable": name, **_moments(panel), **dependence})
        notes.append((str(name), own))
    head = ["Variable", *_COUNTS.values(), *_MOMENTS.values(), "CD", "Corr."]
    below = [f"{span_note(panels)} {_KEY}", *footnotes.scoped(notes), *unread]
    sheet = Sheet("Descriptive statistics", head, [Block(list(map(_row, records)))], below)
    return Table(Tabulated(sheet, records))
