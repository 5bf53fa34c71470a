"""The table of Granger causality, in both directions."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

from .._errors import OptionError
from .._options import flag
from .._panel.panel import Panel, matrix_of, over, remarked
from .._results import footnotes, text
from .._results.result import Result
from .._results.sheet import NOT_COMPUTED, Block, Entry, Row, Sheet, decimal, whole
from .._results.table import Table
from .._results.tabulated_tests import TabulatedTests
from .._statistics.causality import dumitrescu_hurlin
from .table_input import read_panels, span_note, with_data
from .trials import run_all

_NUMBERS = ("units", "lags", "w_bar", "z_bar", "statistic", "pvalue")
_KEY = (
    "The test of Dumitrescu and Hurlin (2012). W-bar is the mean of the units' Wald statistics. "
    "Z-bar standardises it for long series, and Z-bar tilde for the length of these."
)


def _tested(
    panels: dict[Hashable, Panel], cause: Hashable, effect: Hashable, **options: Any
) -> Result:
    """On the units that have both variables. The table gives their notes, once for each."""
    y, x = (
        remarked(over(replace(matrix_of(panels[name]), notes=()), name), ())
        for name in (effect, cause)
    )
    shared = y.select(unit for unit in y.units if unit in x.units) if x.n_units > 1 else y
    return dumitrescu_hurlin(remarked(shared, ()), {str(cause): x}, **options)


def _numbers(found: Result | None) -> dict[str, float]:
    if found is None:
        return dict.fromkeys(_NUMBERS, math.nan)
    lags = int(found.unit_columns["lags"].max())
    numbers = found.n_units, lags, found.details["w_bar"], found.rows["z_bar"][0]
    return dict(zip(_NUMBERS, (*numbers, *found.rows["z_tilde"]), strict=True))


def _entries(found: Result | None) -> list[Entry | str]:
    if found is None:
        return ["", "", "", "", NOT_COMPUTED]
    units, lags, *numbers = list(_numbers(found).values())[:4]
    means = (Entry(decimal(value, 2)) for value in numbers)
    return [whole(int(units)), whole(int(lags)), *means, text.starred(found, "z_tilde")]


def causality(
    data: Any,
    values: Iterable[Hashable] | None = None,
    unit: Hashable | None = None,
    time: Hashable | None = None,
    *,
    differences: bool = False,
    **options: Any,
) -> Table:
    """The Dumitrescu-Hurlin test of Granger causality, both ways between each pair of variables.

    Parameters
    ----------
    data : DataFrame, path or dict of panels
        As for `table`.
    values : list of str, optional
        Two or more variables. By default every numeric one.
    unit, time : str, optional
        The columns that name the units and the periods, where they are not evident.
    differences : bool, default False
        Whether to test the first differences, as series with unit roots need.
    **options
        Those of `dumitrescu_hurlin`, like ``lags=2``. With a path, also those of `read_panel`.

    Returns
    -------
    Table
        Its `to_frame` has the columns cause, effect, units, lags, w_bar, z_bar, and the statistic
        Z-bar tilde with its pvalue. Its `results` are by (cause, effect).

    Examples
    --------
    >>> found = pr.causality(pr.datasets.grunfeld(), ["inv", "value"], differences=True, reps=99)
    >>> list(found.results)
    [('inv', 'value'), ('value', 'inv')]
    """
    panels, unread = read_panels(data, values, unit, time, options)
    if len(panels) < 2 or "x" in options:
        words = 'causality needs two or more variables as its values, like ["gdp", "energy"].'
        raise OptionError(" ".join([words, *unread]))
    if flag("differences", differences):
        panels = {k: remarked(with_data(p.diff())[0], p.remarks) for k, p in panels.items()}
    pairs = [(pair, pair[::-1]) for pair in combinations(panels, 2)]
    calls = {way: partial(_tested, panels, *way, **options) for ways in pairs for way in ways}
    results, remarks = run_all("causality", calls, lambda way: f"{way[0]} to {way[1]}")
    records = [{"cause": x, "effect": y, **_numbers(results.get((x, y)))} for x, y in calls]

    def row(cause: Hashable, effect: Hashable) -> Row:
        return [f"{cause} does not cause {effect}", *_entries(results.get((cause, effect)))]

    named = [("DH", result) for result in results.values()]
    series = " The variables are in first differences." * differences
    if len({frozenset(panel.units) for panel in panels.values()}) > 1:
        series += " Each pair is tested on the units that have both."
    notes = [
        f"{span_note(panels)}{series} {_KEY}",
        f"{footnotes.hypotheses(named)} {footnotes.lags(named)}".strip(),
        footnotes.pvalues(named),
        *remarks,
        *footnotes.scoped([(str(k), [*footnotes.of(p), *p.remarks]) for k, p in panels.items()]),
        *unread,
    ]
    head = ["Null hypothesis", "N", "Lags", "W-bar", "Z-bar", "Z-bar tilde"]
    blocks = [Block([row(*way) for way in ways]) for ways in pairs]
    return Table(TabulatedTests(Sheet("Granger causality", head, blocks, notes), records, results))
