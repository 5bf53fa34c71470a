"""Critical values for a design, with no data."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

from .._errors import OptionError
from .._options import MAX_REPS, choice, integer
from .._results.result import Result
from .._statistics.catalogue import Null, entry_of
from .._workflows.callables import as_result, find_test, own_options, passes_test_option
from ._processes import autoregressive


@passes_test_option
def critical_values(
    test: str | Callable[..., Result],
    *,
    n_units: int = 1,
    nobs: int,
    trend: str = "c",
    lags: int | str = 0,
    k: int | None = None,
    reps: int | None = 10_000,
    **options: Any,
) -> dict[float, float]:
    """Critical values of a test's headline for a balanced Gaussian panel, with no data.

    Parameters
    ----------
    test : function or str
        A test, like ``pr.cips``, or its name.
    n_units : int
        The number of units.
    nobs : int
        The rows of each regression, so that there are nobs + lags + 1 periods (nobs + 1 when
        `lags` is a rule, and nobs for a test of stationarity). It is the T of Pesaran, Smith and
        Yamagata's (2013) tables, and one less than the T of Pesaran's (2007).
    trend : {"c", "ct", "n"}
        The deterministic terms.
    lags : int or str
        The number of lagged differences, or a rule.
    k : int, optional
        The number of regressors. The default is the fewest that the test takes.
    reps : int, optional
        The number of simulated panels.
    **options
        Further keywords for the test, `seed` among them.

    Returns
    -------
    dict
        The critical values, keyed 0.01, 0.05 and 0.10.

    Examples
    --------
    >>> round(pr.critical_values("cips", n_units=20, nobs=49)[0.05], 1)
    -2.2
    """
    function, options = find_test(test), own_options(options)
    method = choice("method", options.pop("method", "simulated"), ("simulated", "asymptotic"))
    parameters = inspect.signature(function).parameters
    if "method" not in parameters:
        raise OptionError("test must be one of the tests, like pr.ips")
    entry = entry_of(function)
    if entry is not None and entry.null_depends_on_data:
        raise OptionError(
            f"the null of {function.__name__} depends on the data; read critical_values from its "
            "result"
        )
    needs_x = "x" in parameters and parameters["x"].default is inspect.Parameter.empty
    k = integer(
        "k", int(needs_x) if k is None else k, int(needs_x), 500 if "x" in parameters else 0
    )
    if "lags" in parameters:
        options["lags"] = lags
    elif lags != 0:
        raise OptionError(f"{function.__name__} has no lags")
    if "trend" in parameters or trend != "c":
        options["trend"] = trend
    if "n_factors" in parameters:
        options.setdefault("n_factors", 1)
    if "check_covariates" in parameters and k:
        options.setdefault("check_covariates", False)  # only their number matters here
    if reps is not None:
        integer("reps", reps, 19, MAX_REPS)
    in_levels = entry is not None and entry.null is Null.STATIONARITY
    lost = (0 if isinstance(lags, str) else integer("lags", lags)) + (0 if in_levels else 1)
    periods = integer("nobs", nobs, 4, 10**7) + lost + integer("leads", options.get("leads", 0))
    y, *x = (autoregressive(n_units, periods, seed) for seed in range(k + 1))
    result = function(y, *([x] if x else []), method=method, reps=reps, **options)
    return as_result(result).critical_values
