"""Panels like the user's own, and how often a test rejects on them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import _core
from .._errors import OptionError, PanelDataError, quietly
from .._figures import BLUE, GREY, figure, literal
from .._options import (
    DERIVED_COVARIATES,
    INFERENCE_DEFAULTS,
    MAX_REPS,
    TRENDS,
    Columns,
    choice,
    core_null,
    integer,
    number,
    probability,
    seed_of,
)
from .._panel.align import Match
from .._panel.columns import variables
from .._panel.panel import Panel, remarked, seasons_of, with_values
from .._results.result import Result
from .._statistics.advice import advising
from .._statistics.calling import user_facing
from .._statistics.catalogue import Null, entry_of
from .._statistics.job import Job
from .._workflows.callables import accepts, as_result, find_test, own_options, passes_test_option
from .._workflows.executor import run_tasks, worker_options

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from typing_extensions import Unpack

_PANELS_A_TASK, _POWER_REPS = 10, 199
_MOST_VALUES = 10**9


@dataclass(frozen=True)
class _Model:
    """The fitted null of a panel. It can go to another process."""

    y: Panel
    x: Mapping[str, Panel]
    match: Match
    trend: str
    permanent: float
    seasons: int

    def draw(self, root: float, seed: int, numbers: range) -> list[tuple[Panel, dict[str, Panel]]]:
        found = _core.fitted_null(
            self.y.values,
            [panel.values for panel in self.x.values()],
            root,
            TRENDS[self.trend],
            core_null(self.permanent, None, self.seasons),
            self.match is Match.COVARIATES,
            self.match is not Match.AVERAGES,
            seed,
            numbers.start,
            len(numbers),
        )

        def like(panel: Panel, values: Any) -> Panel:
            return remarked(with_values(panel, values), ())

        return [
            (like(self.y, y), {k: like(p, v) for (k, p), v in zip(self.x.items(), x, strict=True)})
            for y, x, _ in found
        ]


def _model(data: Any, x: Any, match: Match, trend: str, options: Mapping[str, Any]) -> _Model:
    """Names the units that no null can be fitted to, or drops them if the options say so."""
    options = {**INFERENCE_DEFAULTS, **options}

    @advising
    def fitted(y: Any, x: Any, bad_units: str) -> _Model:
        job = Job(y, x, match, {"bad_units": bad_units})

        def fit() -> _Model:
            seasons = seasons_of(job.y) if options["seasons"] is None else options["seasons"]
            regressors = {item.name: item.panel for item in job.x}
            model = _Model(job.y, regressors, match, trend, options["permanent"], seasons)
            model.draw(1, 0, range(0))
            return model

        return job.attempt(fit)

    return fitted(y=data, x=x, bad_units=options["bad_units"])


def _root(name: str, value: Any) -> float:
    return number(name, value, -0.99, 1)


@user_facing
def fitted_null(
    y: Any,
    size: int = 10,
    root: float = 1.0,
    trend: str = "c",
    seed: int = 0,
    *,
    permanent: float = 0.1,
    seasons: int | None = None,
    bad_units: str = "raise",
    **_: Unpack[Columns],
) -> list[Panel]:
    """Panels like yours in which every unit has a unit root, as the default p-values draw them.

    They keep the data's labels, gaps, short-run dynamics, volatility, dependence, seasonal means
    and outliers. Plot a few beside the data to see what a test compares them with.

    Parameters
    ----------
    y : DataFrame, Series, array or Panel
        A wide table, with a row for each period and a column for each unit; or a long table, with
        `value` naming its column.
    size : int
        The number of panels.
    root : float
        Below 1, every unit reverts instead: this share of a deviation is left a period later.
    trend : {"c", "ct", "n"}
        Under "ct" each unit keeps its drift, and reverts to a line if it reverts.
    seed : int
        Of the panels. One seed gives the same shocks at every root.
    bad_units : {"raise", "drop"}
        What to do with units that have no random part, such as constant ones.

    Returns
    -------
    list of Panel
        Each unit starts at its own first value.

    Examples
    --------
    >>> panels = pr.simulate.fitted_null(pr.datasets.parity(), 3, value="q")
    >>> len(panels), panels[0].shape
    (3, (104, 17))
    """
    options = {"permanent": permanent, "seasons": seasons, "bad_units": bad_units}
    model = _model(y, None, Match.AVERAGES, choice("trend", trend, TRENDS), options)
    count = integer("size", size, 1, max(1, _MOST_VALUES // model.y.values.size))
    return [panel for panel, _ in model.draw(_root("root", root), seed_of(seed), range(count))]


class PowerCurve(pd.DataFrame):
    """The DataFrame that `power` returns. Without arguments, its `plot` draws the curve."""

    def plot(self, *arguments: Any, **options: Any) -> Figure | Any:  # type: ignore[override]
        if arguments or options:
            return pd.DataFrame(self).plot(*arguments, **options)
        rows, level = self.sort_index(), self.attrs["level"]
        made, (ax,) = figure(1)
        ax.errorbar(rows.index, rows["rejected"], 2 * rows["se"], color=BLUE, marker="o", capsize=3)
        ax.axhline(level, color=GREY, linestyle="--", linewidth=1, label=f"level, {100 * level:g}%")
        ax.set(xlabel="root", ylabel="share rejected, with two standard errors", ylim=(0, 1.02))
        ax.set_title(f"{literal(self.attrs['test'])} on panels like the data")
        ax.invert_xaxis()
        ax.legend(fontsize=8)
        return made


def _pvalues(
    test: Callable[..., Result],
    model: _Model,
    root: float,
    seed: int,
    numbers: range,
    options: Mapping[str, Any],
) -> list[float]:
    found = []
    for k, (y, x) in zip(numbers, model.draw(root, seed, numbers), strict=True):
        # Replications that shared one seed would share their Monte Carlo error too.
        own = {"seed": k} if accepts(test, "seed") else {}
        try:
            with quietly():
                found.append(as_result(test(y, **options, **own, **({"x": x} if x else {}))).pvalue)
        except PanelDataError as error:
            raise PanelDataError(f"in a panel drawn like the data, {error}") from None
    return found


@passes_test_option
def power(
    test: str | Callable[..., Result],
    y: Any,
    roots: Iterable[float] = (1, 0.95, 0.9, 0.8),
    panels: int = 200,
    *,
    level: float = 0.05,
    seed: int = 0,
    executor: Any = None,
    **options: Any,
) -> pd.DataFrame:
    """How often a test rejects on panels like yours: its size, and its power.

    The panels come from `simulate.fitted_null`. For a unit-root test, the row for a root of 1 is
    its size, and the others are its power; for a stationarity test it is the other way round. With
    regressors, they are drawn too, and the root is that of what they leave of y.

    Parameters
    ----------
    test : function or str
        A test of a unit root, of stationarity or of cointegration, like ``pr.ips``, or its name.
    y : DataFrame, Series, array or Panel
        The data, as the test takes them.
    roots : sequence of float
        The share of a deviation that is left a period later, in every unit.
    panels : int
        The number drawn at each root.
    level : float
        The significance level.
    seed : int
        Of the panels.
    executor : concurrent.futures.Executor or Dask Client, optional
        Spreads the panels over processes or machines. It does not change the results.
    **options
        Keywords for the test, such as `value`, `x`, `trend`, `lags` or `method`. Here `reps`
        defaults to 199.

    Returns
    -------
    DataFrame
        A row for each root: the share "rejected", and its standard error "se". Its ``plot()`` draws
        the curve.

    Examples
    --------
    >>> found = pr.power(pr.ips, pr.datasets.parity(), (1, 0.8), panels=20, value="q")
    >>> found["rejected"].round().tolist()
    [0.0, 1.0]
    """
    function, options = find_test(test), own_options(options)
    entry = entry_of(function)
    if entry is not None and entry.null in (None, Null.OTHER):
        raise OptionError(f"{entry.name} tests no root; power takes a test like pr.ips or pr.hadri")
    listed = roots if isinstance(roots, Iterable) and not isinstance(roots, str) else [roots]
    index = pd.Index(dict.fromkeys(_root("roots", root) for root in listed), float, name="root")
    if index.empty:
        raise OptionError("roots is empty; name some, like (1, 0.9)")
    count, level = integer("panels", panels, 1, MAX_REPS), probability("level", level)
    if options.get("method") == "none":
        raise OptionError('power needs p-values, and method="none" gives none')

    data, options = variables(y, options, DERIVED_COVARIATES)
    x = options.pop("x", None)
    if isinstance(x, str):  # the test derives it from each panel
        options["x"], x = x, None
    # The tests that have no option for it allow for a trend.
    trend = options.get("trend", entry.defaults.get("trend", "ct") if entry else "c")
    trend = choice("trend", trend, TRENDS) if isinstance(trend, str) else "ct"
    model = _model(data, x, entry.match if entry else Match.EXACT, trend, options)

    if accepts(function, "reps"):
        options.setdefault("reps", max(_POWER_REPS, round(2 / level) - 1))
    settings = worker_options(function, options, executor)
    chunks = [range(count)[k : k + _PANELS_A_TASK] for k in range(0, count, _PANELS_A_TASK)]
    tasks = [
        partial(_pvalues, function, model, root, seed_of(seed), chunk, settings)
        for root in index
        for chunk in chunks
    ]
    parts = run_tasks("power", tasks, executor, [len(chunk) for chunk in chunks] * len(index))
    rejected = (np.concatenate(parts).reshape(len(index), count) <= level).mean(axis=1)
    columns = {"rejected": rejected, "se": [_core.proportion_error(r, count) for r in rejected]}
    curve = PowerCurve(columns, index)
    curve.attrs = {"test": entry.short if entry else "The test", "level": level}
    return curve
