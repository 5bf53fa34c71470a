"""One test, estimator or diagnosis on many windows of a panel, or on many panels."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from .._errors import OptionError, PanelDataError, counted, quietly, shown, warn_user
from .._options import DERIVED_COVARIATES, flag, integer, meaning
from .._panel.align import Match, align, columns_as_covariates, deterministic_terms, remarks_of
from .._panel.columns import variables
from .._panel.panel import as_panel, part, remarked
from .._results.estimate import Estimate
from .._results.persistence import Persistence
from .._results.report import Report
from .._results.result import Result
from .._statistics.catalogue import CATALOGUE, Family, Need, entry_of
from .callables import accepts, own_options, passes_test_option
from .diagnose import diagnose
from .executor import run_on_threads, run_tasks, worker_options
from .windows import windows

T = TypeVar("T")


@dataclass(frozen=True)
class _Row:
    """What is kept of one call."""

    cells: dict[str, Any] = field(default_factory=dict)
    n_units: int = 0
    n_dropped: int = 0
    error: str | None = None
    blames_call: bool = False


def _row_of(found: Any) -> _Row:
    cells: dict[str, Any]
    if isinstance(found, Result):
        cells = {"statistic": found.statistic, "pvalue": found.pvalue}
        return _Row(cells, found.n_units, len(found.dropped))
    if isinstance(found, Report):
        row = _row_of(found.results["ips"])
        cells = {"order": found.order, **row.cells, "dependent": found.dependent}
        cells["n_stationary"] = len(found.stationary_units)
        return _Row(cells, row.n_units, len(found.dropped))
    if isinstance(found, Estimate):
        table = found.coefficients[["estimate", "std_error", "lower", "upper", "pvalue"]]
        cells = {f"{kind}_{x}": table.at[x, kind] for x in table.index for kind in table.columns}
        return _Row(cells, len(found.units), len(found.dropped))
    if isinstance(found, Persistence):
        cells = {str(name): value for name, value in found.common.items()}
        cells["stationary_share"] = found.stationary_share
        return _Row(cells, len(found.units), len(found.dropped))
    raise OptionError(
        "test must return a Result, an Estimate or a Report, as pr.ips, pr.fmols and pr.diagnose "
        f"do, and this returned {type(found).__name__}"
    )


def _function(test: str | Callable[..., Any]) -> Callable[..., Any]:
    if callable(test):
        return test
    measures = Family.ESTIMATORS, Family.PERSISTENCE
    usable = (e for e in CATALOGUE.values() if e.hypotheses or e.family in measures)
    named = {**{entry.name: entry.function for entry in usable}, "diagnose": diagnose}
    return meaning("test", test, named, ", or a function")


def _run_here(
    label: str, function: Callable[..., Any], tasks: Sequence[Callable[..., T]], threads: Any
) -> list[T]:
    """A user's own function may not be safe on threads, so it runs in turn."""
    if (function is diagnose or entry_of(function)) and accepts(function, "threads"):
        return run_on_threads(label, tasks, threads)
    return run_tasks(label, tasks, None, [1] * len(tasks))


@passes_test_option
def rolling(
    test: str | Callable[..., Any],
    data: Any,
    window: int = 60,
    step: int = 1,
    *,
    x: Any = None,
    expanding: bool = False,
    **options: Any,
) -> pd.DataFrame:
    """Runs a test, an estimator or `diagnose` on each window of periods.

    Parameters
    ----------
    test : str or function
        Like ``pr.ips``, ``"fmols"`` or ``pr.diagnose``.
    data : Panel, DataFrame or array
        As the test takes it. It is read once, and each window is a view of it.
    window : int
        Periods in a window.
    step : int
        Periods from one window to the next.
    x : optional
        Regressors or covariates, as the test takes them.
    expanding : bool
        Whether every window starts at the first period.
    **options
        For the test. The windows are spread over `threads`, which changes no result.

    Returns
    -------
    DataFrame
        A row for each window, by its last period, with the columns that `batch` describes.
        `n_units` is there only with ``bad_units="drop"``. ``plot()`` draws the rows over time.

    Examples
    --------
    >>> prices = pr.simulate.random_walks(10, 100)
    >>> found = pr.rolling(pr.ips, prices, window=60, step=20)
    >>> found.index.tolist(), found.columns.tolist()
    ([59, 79, 99], ['statistic', 'pvalue'])
    """
    function, options = _function(test), own_options(options)
    data, options = variables(data, {**options, "x": x}, DERIVED_COVARIATES)
    x = options.pop("x")
    panel, expanding = as_panel(data), flag("expanding", expanding)
    window, step = integer("window", window, 5, 10**8), integer("step", step, 1, 10**8)
    if window > panel.n_periods:
        raise PanelDataError(f"window={window} is longer than the {panel.n_periods} periods")
    if x is not None and not accepts(function, "x"):
        raise OptionError("this test takes no x")
    x = columns_as_covariates(x) if panel.n_units == 1 else x
    regressors = [] if isinstance(x, str) else align(panel, x, Match.AVERAGES)
    terms = deterministic_terms(panel, options.pop("deterministic", None))

    def one_window(end: int, **own: Any) -> _Row:
        span = slice(0 if expanding else end - window, end)
        extra = {r.name: remarked(part(r.panel, span), ()) for r in regressors} or x
        own |= {"deterministic": {d.name: part(d.panel, span) for d in terms}} if terms else {}
        try:
            arguments = [remarked(part(panel, span), ()), *([] if extra is None else [extra])]
            with quietly():
                return _row_of(function(*arguments, **{**options, **own}))
        except PanelDataError as error:
            last = shown(panel.periods[end - 1])
            raise PanelDataError(f"in the window that ends at {last}: {error}") from None

    tasks = [partial(one_window, end) for end in range(window, panel.n_periods + 1, step)]
    rows = _run_here("rolling", function, tasks, options.get("threads"))
    frame = pd.DataFrame([row.cells for row in rows], panel.periods[window - 1 :: step])
    if str(options.get("bad_units", "drop" * (function is diagnose))).lower() == "drop":
        frame["n_units"] = [row.n_units for row in rows]
    if short := sum(row.n_units < panel.n_units for row in rows):
        warn_user(f"Units were dropped in {counted(short, 'window')}; see the column n_units.")
    for remark in remarks_of(panel, regressors):  # a table has no notes to hold them
        warn_user(remark)
    entry = entry_of(function)
    name = entry.title if entry else getattr(function, "__name__", "Test")
    return windows(frame, f"{name}, {'expanding ' * expanding}windows of {window} periods")


def _one_panel(test: Callable[..., Any], data: Any, options: Mapping[str, Any], **own: Any) -> _Row:
    try:
        arguments = data if isinstance(data, tuple) else (data,)
        if len(arguments) > 2:
            raise PanelDataError("a tuple must be (y, x); pass several regressors as (y, [x1, x2])")
        with quietly():
            return _row_of(test(*arguments, **{**options, **own}))
    except OptionError:
        raise
    except Exception as error:  # whatever is wrong with one panel must not cost the others
        message = str(error) or type(error).__name__
        return _Row(error=message, blames_call=type(error) in (ValueError, TypeError))


def _check_call(test: Callable[..., Any], options: Mapping[str, Any], pairs: bool) -> None:
    inspect.signature(test).bind_partial(**options)
    entry = entry_of(test)
    if entry and Need.REGRESSORS in entry.needs and not pairs and "x" not in options:
        raise OptionError(
            f"{entry.name} needs regressors; pass (y, x) tuples, or x= for all the panels"
        )


@passes_test_option
def batch(
    test: str | Callable[..., Any], panels: Any, executor: Any = None, **options: Any
) -> pd.DataFrame:
    """Runs a test, an estimator or `diagnose` on each of many panels.

    Parameters
    ----------
    test : str or function
        Like ``pr.ips``, ``"fmols"`` or ``pr.diagnose``.
    panels : dict or list
        Of panels, or of (y, x) pairs.
    executor : concurrent.futures.Executor or dask Client, optional
        Where to run them; by default they are spread over `threads`. It changes no result.
    **options
        For the test.

    Returns
    -------
    DataFrame
        A row for each panel, by its key. A test gives statistic and pvalue. `diagnose` gives
        order, those two of its deciding test, dependent and n_stationary. An estimator gives
        estimate_x1, std_error_x1, lower_x1, upper_x1 (95%) and pvalue_x1 for a regressor x1.
        `persistence` gives the common root and half-life with their bounds, and stationary_share.
        Then come n_units, n_dropped, and error, which says why a panel could not be tested.

    Examples
    --------
    >>> walks = pr.simulate.random_walks(10, 60)
    >>> found = pr.batch(pr.ips, {"good": walks, "flat": 0 * walks})
    >>> found["error"].notna().to_dict()
    {'good': False, 'flat': True}
    """
    function, options = _function(test), own_options(options)
    if not isinstance(panels, Mapping | list | tuple):
        raise OptionError("panels must be a dict or a list of panels")
    keyed = panels if isinstance(panels, Mapping) else dict(enumerate(panels))
    _check_call(function, options, any(isinstance(data, tuple) for data in keyed.values()))
    settings = worker_options(function, options, executor)
    tasks = [partial(_one_panel, function, data, settings) for data in keyed.values()]
    if executor is None:
        rows = _run_here("batch", function, tasks, options.get("threads"))
    else:
        rows = run_tasks("batch", tasks, executor, [1] * len(tasks))
    wrong = [row.error for row in rows if row.blames_call]
    if wrong and all(row.error for row in rows):  # no panel shows that the call can work
        raise OptionError(wrong[0])
    frame = pd.DataFrame([row.cells for row in rows], pd.Index(list(keyed)))
    if frame.columns.empty:
        names = ["order"] * (function is diagnose) + ["statistic", "pvalue"]
        frame = frame.assign(**dict.fromkeys(names, np.nan))
    for name in ("n_units", "n_dropped", "error"):
        frame[name] = [getattr(row, name) for row in rows]
    return frame
