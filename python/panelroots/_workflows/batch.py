"""One test on many windows of a panel, or on many panels."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from .._errors import OptionError, PanelDataError, counted, quietly, shown, warn_user
from .._options import flag, integer
from .._panel.align import Match, align, columns_as_covariates
from .._panel.panel import as_panel, part
from .._progress import Progress
from .._results.result import Result
from .callables import accepts, as_result, find_test, own_options, passes_test_option
from .executor import run_tasks, worker_options


@passes_test_option
def rolling(
    test: str | Callable[..., Result],
    data: Any,
    window: int = 60,
    step: int = 1,
    *,
    x: Any = None,
    expanding: bool = False,
    **options: Any,
) -> pd.DataFrame:
    """Runs `test` on each `window` of periods: statistic and pvalue, by the window's last period.

    The data are read and aligned once, windows are views of them, and windows with the same
    pattern of missing values share one null distribution. With `expanding`, every window starts
    at the first period, and each length needs its own. With bad_units="drop", `n_units` counts
    the units that each window kept.
    """
    function, panel, options = find_test(test), as_panel(data), own_options(options)
    window, step = integer("window", window, 5, 10**8), integer("step", step, 1, 10**8)
    if window > panel.n_periods:
        raise PanelDataError(f"window={window} is longer than the {panel.n_periods} periods")
    if x is not None and not accepts(function, "x"):
        raise OptionError("this test takes no x")
    x = columns_as_covariates(x) if panel.n_units == 1 else x
    regressors = [] if isinstance(x, str) else align(panel, x, Match.AVERAGES)
    ends = range(window, panel.n_periods + 1, step)
    rows = []
    with Progress("rolling") as progress, quietly():
        for end in ends:
            span = slice(0 if flag("expanding", expanding) else end - window, end)
            extra = {r.name: part(r.panel, span) for r in regressors} or x
            try:
                arguments = [part(panel, span), *([] if extra is None else [extra])]
                result = as_result(function(*arguments, **options))
            except PanelDataError as error:
                last = shown(panel.periods[end - 1])
                raise PanelDataError(f"in the window that ends at {last}: {error}") from None
            rows.append((result.statistic, result.pvalue, result.n_units))
            progress(len(rows), len(ends))
    frame = pd.DataFrame(
        rows, panel.periods[window - 1 :: step], ["statistic", "pvalue", "n_units"]
    )
    short = int((frame["n_units"] < panel.n_units).sum())
    if short:
        warn_user(f"Units were dropped in {counted(short, 'window')}; see the column n_units.")
    return frame if options.get("bad_units") == "drop" else frame.drop(columns="n_units")


def _one_panel(
    test: Callable[..., Result], data: Any, options: Mapping[str, Any]
) -> tuple[Any, ...]:
    """The panel's row, and then whether an option may be at fault."""
    try:
        arguments = data if isinstance(data, tuple) else (data,)
        if len(arguments) > 2:
            raise PanelDataError("a tuple must be (y, x); pass several regressors as (y, [x1, x2])")
        with quietly():
            result = as_result(test(*arguments, **options))
    except OptionError:
        raise
    except Exception as error:  # whatever is wrong with one panel must not cost the others
        return np.nan, np.nan, 0, 0, str(error) or type(error).__name__, type(error) is ValueError
    return result.statistic, result.pvalue, result.n_units, len(result.dropped), None, False


@passes_test_option
def batch(
    test: str | Callable[..., Result], panels: Any, executor: Any = None, **options: Any
) -> pd.DataFrame:
    """Runs `test` on each of a dict or list of panels, or of (y, x) pairs.

    Returns statistic, pvalue, n_units, n_dropped and error, by key. A panel that cannot be tested
    has its message in `error`. `executor` is a `concurrent.futures.Executor` or a Dask `Client`,
    and does not change the results.
    """
    function, options = find_test(test), own_options(options)
    if not isinstance(panels, Mapping | list | tuple):
        raise OptionError("panels must be a dict or a list of panels")
    inspect.signature(function).bind_partial(**options)
    keyed = panels if isinstance(panels, Mapping) else dict(enumerate(panels))
    settings = worker_options(function, options, executor)
    tasks = [partial(_one_panel, function, data, settings) for data in keyed.values()]
    rows = run_tasks("batch", tasks, executor, [1] * len(tasks))
    if rows and all(row[-1] for row in rows):  # the core refused an option, on every panel
        raise OptionError(rows[0][-2])
    columns = ["statistic", "pvalue", "n_units", "n_dropped", "error"]
    return pd.DataFrame([row[:-1] for row in rows], pd.Index(list(keyed)), columns)
