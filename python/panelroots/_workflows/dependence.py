"""The table of cross-section dependence."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from functools import partial
from typing import Any

from .._errors import OptionError
from .._results import footnotes, text
from .._results.sheet import NOT_COMPUTED, Block, Entry, Row, Sheet, decimal
from .._results.table import Table
from .._results.tabulated_tests import TabulatedTests
from .._statistics.diagnostics import cd
from .table_input import read_panels, span_note
from .trials import run_all

_ITSELF, _RESIDUALS = "itself", "residuals"
_SERIES = {_ITSELF: "the variable itself", _RESIDUALS: "ADF residuals"}
_DETAILS = ("mean_correlation", "exponent")
_KEY = (
    "CD: the test of Pesaran (2004). Exponent: that of Bailey, Kapetanios and Pesaran (2016), "
    "which is 1 when a factor moves every unit. Series with trends or unit roots can be "
    "correlated though their shocks are not; the residuals test the shocks."
)


def dependence(
    data: Any,
    values: Hashable | Iterable[Hashable] | None = None,
    unit: Hashable | None = None,
    time: Hashable | None = None,
    **options: Any,
) -> Table:
    """The CD test, the mean correlation and the exponent of dependence of each variable.

    Each variable has two rows. The first is of the variable itself, with the formula's p-value, as
    papers print it. The second is `cd` as it runs by default, on the residuals of each unit's ADF
    regression. Rely on that one for persistent series.

    Parameters
    ----------
    data : DataFrame, path, panel or dict of panels
        As for `table`.
    values : str or list of str, optional
        The variables. By default every numeric one.
    unit, time : str, optional
        The columns that name the units and the periods, where they are not evident.
    **options
        Those of `cd`, for the residuals, like ``trend="ct"`` or ``lags=2``. With a path, also the
        options of `read_panel`.

    Returns
    -------
    Table
        Its `to_frame` has the columns variable, series ("itself" or "residuals"), statistic,
        pvalue, mean_correlation and exponent. Its `results` are by (variable, series).

    Examples
    --------
    >>> found = pr.dependence(pr.datasets.parity(), "q", lags=2, reps=99)
    >>> round(found.results["q", "residuals"].statistic, 2)
    64.05
    """
    panels, unread = read_panels(data, values, unit, time, options)
    if "residuals" in options:
        raise OptionError("dependence tests the variable and its residuals; leave out residuals")
    shared: dict[str, Any] = {
        name: options[name] for name in ("threads", "bad_units") if name in options
    }
    settings: dict[str, dict[str, Any]] = {
        _ITSELF: {"residuals": True, "method": "asymptotic", "lm": False, **shared},
        _RESIDUALS: {"lm": False, **options},
    }
    calls = {
        (name, series): partial(cd, panel, **settings[series])
        for name, panel in panels.items()
        for series in _SERIES
    }
    results, remarks = run_all("dependence", calls, lambda key: str(key[0]))
    records, rows = [], dict[Hashable, list[Row]]()
    for name, series in calls:
        found = results.get((name, series))
        statistic, pvalue = found.rows["cd"] if found else (math.nan, math.nan)
        details = {key: found.details[key] if found else math.nan for key in _DETAILS}
        test = {"statistic": statistic, "pvalue": pvalue}
        records.append({"variable": name, "series": series, **test, **details})
        rows.setdefault(name, []).append(
            [
                str(name) * (series == _ITSELF),
                _SERIES[series],
                text.starred(found, "cd") if found else NOT_COMPUTED,
                *(Entry(decimal(value, 3)) for value in details.values()),
            ]
        )
    named = [(_SERIES[series], result) for (_, series), result in results.items()]
    models = {text.model_text(r, lags=False) for (_, s), r in results.items() if s == _RESIDUALS}
    regressions = [f"ADF regressions: {model}." for model in models]
    lags = footnotes.lags([pair for pair in named if pair[0] == _SERIES[_RESIDUALS]])
    notes = [
        f"{span_note(panels)} {_KEY}",
        " ".join([footnotes.hypotheses(named), *regressions, lags]).strip(),
        footnotes.pvalues(named),
        *remarks,
        *unread,
    ]
    head = ["Variable", "Series", "CD", "Mean correlation", "Exponent"]
    sheet = Sheet("Cross-section dependence", head, list(map(Block, rows.values())), notes, stub=2)
    return Table(TabulatedTests(sheet, records, results))
