"""The descriptions of the keywords that many functions share, and their place in docstrings."""

from __future__ import annotations

import inspect
import re
import textwrap
from collections.abc import Iterable

_SHARED = """
data : DataFrame, Series, array or Panel
    A wide table, with a row for each period and a column for each unit; or a long table, with
    `value` naming the column to test. NaN marks a missing value.
y : DataFrame, Series, array or Panel
    The variable to explain: a wide table, with a row for each period and a column for each unit;
    or a long table, with `value` naming its column.
x : str, panel, or a list or dict of them
    The regressors: names of columns of a long table, or data in the form of `y`, with its units
    and periods. One series serves every unit.
value, unit, time : label, optional
    The columns of a long table that hold the variable, the units and the periods. `unit` and
    `time` may be left out where they are evident.
trend : {"c", "ct", "n"}
    The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none.
lags : int, {"bic", "aic", "hqic", "maic", "t-stat"} or None
    The number of lagged differences that absorb serial correlation, or the rule that chooses it
    for each unit ("sic" is "bic"). None is floor(4 (T/100)^(1/4)) for T periods, cut to `max_lags`
    and to what a unit allows.
max_lags : int, optional
    The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at
    each unit's own length T.
start : label, optional
    The first period of the regressions, like "1974Q1". Earlier periods serve only as lags, so that
    different `lags` are compared on one sample, as papers do. `lags` must then be a number.
detrend_x : bool, str or list of str
    The variables of `x` from which to remove a linear trend first: their names, or True for all.
    The replications repeat this step only if it applies to all of them.
deterministic : str, Series, DataFrame, or a list or dict of them
    Further deterministic terms, such as dummies, whose coefficients differ by unit. Each is the
    name of a column of a long table, one series for all units, or a panel like `y`. A DataFrame
    whose columns are not the units holds one term in each.
demean : bool
    Whether to subtract each period's mean over the units first, which removes a common shock that
    moves all units alike.
kernel : {"bartlett", "parzen", "qs"}
    How a long-run variance weighs the autocovariances; "qs" is the quadratic spectral kernel.
bandwidth : float or {"newey-west", "andrews", "kurozumi"}, optional
    How far the kernel reaches. A number m gives lag j the weight K(j / (m + 1)), so 0 is no
    correction. A rule chooses m from the data. The default is the test's own rule.
x_lags, x_leads : int
    The lags and leads of each covariate. They are maxima when `lags` is a rule.
check_covariates : bool
    Whether to check the covariates that are given as data. One that does not show itself
    stationary enters in differences, and in a panel they are left out if y is cointegrated with
    their levels. A note says so. `compat` makes no checks.
weights : sequence, dict or Series, optional
    A positive weight for each unit in the cross-section averages. The default is equal weights.
n_factors : int or {"ic1", "ic2", "ic3", "pc1", "pc2", "pc3", "bic3", "gr"}
    The number of common factors, or the criterion that chooses it, as in `n_factors`.
max_factors : int, optional
    The most factors that a criterion may choose. The default is min(8, min(N, T) // 4).
method : {"auto", "asymptotic", "simulated", "bootstrap", "none"}
    How to get the p-value. "auto" draws panels from a null that is fitted to the data's serial
    correlation, volatility and dependence; under `compat` it follows that program. "asymptotic" is
    the paper's formula, "simulated" draws Gaussian panels of the same shape, "bootstrap" resamples
    the data, and "none" gives the statistics alone.
reps : int, optional
    The number of replications, from 19 to 10 million. By default they go on until the p-value is
    precise enough.
seed : int
    The seed of the replications. One seed gives one result, on any number of threads.
threads : int, optional
    The number of threads. The default is every core that the process may use.
bootstrap : {"auto", "fitted", "sieve", "block", "wild"}
    The resampling scheme. Naming one asks for ``method="bootstrap"``.
block_length : int, optional
    The length of the blocks of ``bootstrap="block"``, in periods.
permanent : float
    What the fitted null means by a unit root: permanent shocks give at least this share of the
    variance of a unit's changes, from 0.01 to 1. Noise around a slower walk counts as stationary.
max_root : float, optional
    What the fitted null means by stationarity or cointegration: no unit's autoregressive root is
    above this. The default is the slowest reversion that the panel can tell from a random walk.
seasons : int, optional
    The length of a seasonal cycle, whose means the fitted null keeps; 0 for none. The default comes
    from the calendar, such as 4 for quarters and 12 for months, and is 0 for arrays.
compat : {"plm", "stata", "punitroots", "panicr"}, optional
    The program whose conventions to follow, so as to reproduce its numbers.
bad_units : {"raise", "drop"}
    What to do with units that cannot be tested, such as constant or very short ones. Those that
    are dropped are listed, with the reasons, in ``dropped``.
"""
_FOR_ESTIMATORS = """
pooled : bool
    Whether to estimate one slope for all units, which weighs precise units more. The default is
    the mean of the units' own slopes.
method : {"auto", "asymptotic"}
    "auto" corrects for bias, and takes errors from a bootstrap that allows for dependence between
    units, changing volatility and slopes that differ. "asymptotic" gives the papers' errors.
reps : int, optional
    The number of replications, from 19 to 10 million. The default is 799, and falls to 99 as the
    panel grows from 2,500 to 20,000 observations.
"""
_PER_UNIT = (
    "    A dict or Series by label, or a list in the order of the units, sets each unit's own."
)
_PER_UNIT_TYPES = {"trend": "Trend", "lags": "Lags"}
_HEADING = re.compile(r"^([A-Z][A-Za-z ]+)\n-{3,}\n", re.M)


def _entries(section: str) -> dict[str, str]:
    """The entry of each parameter; several parameters may share one."""
    entries = re.split(r"\n+(?=\S)", section.strip())
    return {name: entry for entry in entries for name in re.split(r" :|\n", entry)[0].split(", ")}


SHARED_ENTRIES = _entries(_SHARED)


def _entry(parameter: inspect.Parameter, own: dict[str, str]) -> str:
    name = parameter.name
    if name in own:
        return own[name]
    by_unit = bool(parameter.annotation == _PER_UNIT_TYPES.get(name))
    return SHARED_ENTRIES.get(name, "") + f"\n{_PER_UNIT}" * by_unit


def completed(
    docstring: str | None, signature: inspect.Signature, facts: Iterable[tuple[str, str]] = ()
) -> str | None:
    """A numpydoc docstring with every parameter in its place, and `facts` after its summary."""
    if docstring is None:  # as under python -OO
        return None
    head, *rest = _HEADING.split(inspect.cleandoc(docstring) + "\n")
    sections = {"Parameters": "", **dict(zip(rest[::2], rest[1::2], strict=True))}
    estimates = signature.return_annotation == "Estimate"
    own = _entries(_FOR_ESTIMATORS * estimates) | _entries(sections["Parameters"])
    entries = dict.fromkeys(_entry(parameter, own) for parameter in signature.parameters.values())
    sections["Parameters"] = "\n".join(filter(None, entries))
    summary, _, description = head.strip().partition("\n\n")
    fields = "\n".join(
        textwrap.fill(f":{label}: {text}.", 96, subsequent_indent="    ") for label, text in facts
    )
    body = [f"{name}\n{'-' * len(name)}\n{text.strip()}" for name, text in sections.items()]
    return "\n\n".join(filter(None, [summary, fields, description, *body])) + "\n"
