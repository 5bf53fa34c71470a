"""Monte Carlo experiments: how often a test rejects on panels from a process."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import _core
from .._errors import OptionError, PanelDataError
from .._figures import BLUE, GREY, figure
from .._options import MAX_REPS, integer, probability
from .._panel.matrix import Floats
from .._results.result import LEVELS, Result
from .._workflows.callables import accepts, as_result, find_test, own_options, passes_test_option
from .._workflows.executor import run_tasks, worker_options

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Experiment:
    """What `experiment` found.

    Attributes
    ----------
    name : str
        Of the test.
    all_statistics, all_pvalues : DataFrame
        A row for each replication and a column for each statistic.

    Examples
    --------
    >>> from functools import partial
    >>> walks = partial(pr.simulate.random_walks, 10, 50)
    >>> size = pr.simulate.experiment(pr.ips, walks, reps=100, lags=0, method="asymptotic")
    >>> size.rejection_rate(0.05) < 0.15
    True
    """

    name: str
    all_statistics: pd.DataFrame
    all_pvalues: pd.DataFrame

    @property
    def reps(self) -> int:
        """The number of replications."""
        return len(self.all_pvalues)

    @property
    def statistics(self) -> Floats:
        """The headline statistic of each replication."""
        return self.all_statistics.iloc[:, 0].to_numpy()

    @property
    def pvalues(self) -> Floats:
        """The headline p-value of each replication."""
        return self.all_pvalues.iloc[:, 0].to_numpy()

    def rejection_rate(self, level: float = 0.05, statistic: str | None = None) -> float:
        """The share of replications that reject.

        Parameters
        ----------
        level : float
            The significance level.
        statistic : str, optional
            The name of a statistic. The default is the headline.

        Returns
        -------
        float
            From 0 to 1.
        """
        pvalues = self.pvalues if statistic is None else self.all_pvalues[statistic].to_numpy()
        if np.isnan(pvalues).any():
            raise ValueError('there are no p-values, since the test ran with method="none"')
        return float(np.mean(pvalues <= probability("level", level)))

    @property
    def rejection_rates(self) -> pd.DataFrame:
        """The headline's rate and its standard error, at 1%, 5% and 10%."""
        rates = np.array([self.rejection_rate(level) for level in LEVELS])
        errors = [_core.proportion_error(rate, self.reps) for rate in rates]
        return pd.DataFrame({"rate": rates, "std_error": errors}, pd.Index(LEVELS, name="level"))

    def __repr__(self) -> str:
        rates = "" if np.isnan(self.pvalues).any() else f"\n{self.rejection_rates.round(4)}"
        return f"{self.name}, {self.reps:,} replications{rates}"

    def plot(self, null: Experiment | None = None) -> Figure:
        """Davidson and MacKinnon's (1998) plots of size and power.

        Parameters
        ----------
        null : Experiment, optional
            The same test's experiment under the null.

        Returns
        -------
        matplotlib.figure.Figure
            The actual less the nominal size or, given `null`, the power against the actual size.
        """
        levels = np.linspace(0.001, 0.3 if null is None else 0.999, 300)
        rates = np.array([self.rejection_rate(level) for level in levels])
        made, (ax,) = figure(1)
        if null is None:
            band = 1.358 / np.sqrt(self.reps)
            ax.axhspan(-band, band, color="#eceef1", label="95% Kolmogorov-Smirnov band")
            ax.axhline(0, color=GREY, linewidth=1)
            ax.plot(levels, rates - levels, color=BLUE)
            ax.set(xlabel="nominal size", ylabel="actual less nominal size")
        else:
            sizes = [null.rejection_rate(level) for level in levels]
            ax.plot([0, 1], [0, 1], "--", color=GREY, linewidth=1, label="no power")
            ax.plot([0, *sizes, 1], [0, *rates, 1], color=BLUE)
            ax.set(xlabel="actual size", ylabel="power")
        ax.set_title(self.name)
        ax.legend(fontsize=8)
        return made


def _replicate(
    test: Callable[..., Result],
    process: Callable[..., Any],
    seeds: Sequence[int],
    options: Mapping[str, Any],
) -> tuple[str, list[Mapping[str, tuple[float, float]]]]:
    by_keyword = accepts(process, "seed")
    wants_x = accepts(test, "x") and "x" not in options
    # Bootstraps that shared one seed would share their Monte Carlo error too.
    resamples = options.get("method") == "bootstrap" and "seed" not in options
    rows = []
    for seed in seeds:
        data = process(seed=seed) if by_keyword else process(seed)
        arguments = data[: 2 if wants_x else 1] if isinstance(data, tuple) else (data,)
        try:
            result = test(*arguments, **options, **({"seed": seed} if resamples else {}))
        except PanelDataError as error:
            raise PanelDataError(f"the process with seed={seed}: {error}") from None
        rows.append(as_result(result).rows)
    return result.name, rows


@passes_test_option
def experiment(
    test: str | Callable[..., Result],
    process: Callable[..., Any],
    reps: int = 2_000,
    executor: Any = None,
    *,
    seed: int = 0,
    options: Mapping[str, Any] | None = None,
    **more_options: Any,
) -> Experiment:
    """How often a test rejects on panels from a process: its size, or its power.

    Parameters
    ----------
    test : function or str
        A test, like ``pr.ips``, or its name.
    process : function
        Takes a seed and returns a panel, or (y, x).
    reps : int
        The number of panels.
    executor : concurrent.futures.Executor or Dask Client, optional
        Spreads the panels over processes or machines. It does not change the results.
    seed : int
        Of the panels.
    options : dict, optional
        Keywords for the test, and the place for its own `reps` and `seed`.
    **more_options
        Further keywords for the test.

    Returns
    -------
    Experiment
        The statistics and p-values of every panel.

    References
    ----------
    Davidson and MacKinnon (1998). Graphical methods for investigating the size and power of
    hypothesis tests. *The Manchester School* 66.

    Examples
    --------
    >>> from functools import partial
    >>> walks = partial(pr.simulate.random_walks, 10, 50)
    >>> size = pr.simulate.experiment(pr.ips, walks, reps=100, lags=0, method="asymptotic")
    >>> size.rejection_rates.columns.tolist()
    ['rate', 'std_error']
    """
    if not callable(process):
        raise OptionError(
            "process must be a function of a seed, like lambda seed: random_walks(20, 50, seed)"
        )
    function = find_test(test)
    first = integer("seed", seed, 0, 2**32 - 1) * 2**32
    seeds = range(first, first + integer("reps", reps, 1, MAX_REPS))
    settings = worker_options(function, {**(options or {}), **own_options(more_options)}, executor)
    size = max(1, min(100, len(seeds) // 64))
    chunks = [seeds[k : k + size] for k in range(0, len(seeds), size)]
    tasks = [partial(_replicate, function, process, chunk, settings) for chunk in chunks]
    parts = run_tasks("experiment", tasks, executor, [len(chunk) for chunk in chunks])
    rows = [row for _, part in parts for row in part]
    values = np.array([list(row.values()) for row in rows])
    frames = (pd.DataFrame(values[:, :, k], columns=list(rows[0])) for k in (0, 1))
    return Experiment(parts[0][0], *frames)
