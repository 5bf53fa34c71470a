"""The descriptive table that opens an empirical section."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from .._errors import OptionError, PanelDataError, listed, quietly
from .._notes import Note, failure
from .._panel.panel import Panel
from .._results import footnotes
from .._results.sheet import Block, Entry, Number, Sheet, decimal, whole
from .._results.table import Table
from .._results.tabulated import Tabulated
from .._statistics.diagnostics import cd
from .table_input import read_panels, span_note

_COUNTS = {
    "units": "Units (N)",
    "periods": "Periods (T)",
    "observations": "Observations",
    "gaps": "Gaps",
}
_MOMENTS = {"mean": "Mean", "std": "Standard deviation", "min": "Minimum", "max": "Maximum"}
_DEPENDENCE = {"cd": "CD statistic", "mean_correlation": "Mean correlation"}
_KEY = (
    "Gaps are values missing between a unit's first and last. The moments are over all units and "
    "periods. CD (Pesaran 2004) and the mean correlation between two units are of the variable "
    "itself."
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


def _entry(record: dict[str, Any], name: str) -> Entry:
    """The moments have the decimals that give the standard deviation three digits."""
    value, spread = record[name], record["std"] if record["std"] > 0 else 1.0
    if name not in _MOMENTS:
        return whole(value) if name in _COUNTS else Entry(decimal(value, 2))
    if spread < 1e-4 or abs(value) >= 1e7:
        return Entry(Number(f"{value:.2e}", value))
    return Entry(decimal(value, max(2 - math.floor(math.log10(spread)), 0)))


def _sheet(records: list[dict[str, Any]], notes: list[str]) -> Sheet:
    blocks = [
        Block(
            [[head, *(_entry(record, name) for record in records)] for name, head in group.items()]
        )
        for group in (_COUNTS, _MOMENTS, _DEPENDENCE)
    ]
    head = ["", *(str(record["variable"]) for record in records)]
    return Sheet("Descriptive statistics", head, blocks, notes)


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
                found = cd(panel, residuals=True, lm=False, method="none", bad_units="drop")
            statistic, correlation = found.statistic, found.details["mean_correlation"]
            if found.options["demeaned"]:
                words = "Period effects were removed, which pushes CD below zero by itself."
                own.append(Note(words, "method"))
            if found.dropped:
                words = f"CD leaves out {listed(found.dropped)}, which it cannot use."
                own.append(Note(words, "sample"))
        except PanelDataError as error:
            statistic = correlation = math.nan
            own.append(failure(f"CD was not computed: {error}"))
        dependence = {"cd": statistic, "mean_correlation": correlation}
        records.append({"variable": name, **_moments(panel), **dependence})
        notes.append((str(name), own))
    below = [f"{span_note(panels)} {_KEY}", *footnotes.scoped(notes), *unread]
    return Table(Tabulated(_sheet(records, below), records))
