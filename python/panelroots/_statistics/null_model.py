"""What the fitted null found, as plain types and in words."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from .. import _core
from .._errors import counted

_CAUTIONS = {
    _core.Caution.few_periods: (
        "With so few periods the null cannot keep any dependence between units, and serial "
        "correlation is hard to see, so the p-value may be too small. If the units share shocks, "
        "pass demean=True; if you can, add periods."
    ),
    _core.Caution.nearly_stationary: (
        "The series look like noise around a very slow random walk (a nearly non-invertible moving "
        "average), as after rounding or with measurement error. No null can be fitted well to "
        "that, so a unit root may be rejected too easily. Check with hadri, or use less frequent "
        "data."
    ),
    _core.Caution.nearly_integrated: (
        "The series are so persistent that this panel cannot tell slow mean reversion from random "
        "walks, so stationarity may be rejected too easily. Rely on a test whose null is a unit "
        "root (ips, or pedroni for cointegration), or add periods."
    ),
    _core.Caution.bounce_unexplained: (
        "Changes tend to be reversed soon after. Mean reversion does that, but so does noise "
        "around a random walk (a negative moving average), and these data cannot tell them apart, "
        "so a unit root may be rejected too easily. Check with hadri, or add periods or units."
    ),
    _core.Caution.short_and_wide: (
        "Changes tend to be reversed the next period (a negative moving average, as measurement "
        "error makes). So few periods measure that roughly, and so many units magnify the error, "
        "so a unit root may be rejected too easily. Ask for a p-value below 1%, or add periods."
    ),
}


def cautions(fit: _core.NullFit) -> list[str]:
    """Why the p-value may not hold, and what to try."""
    return [_CAUTIONS[caution] for caution in fit.cautions]


def _dynamics(variable: _core.VariableFit) -> str:
    p, q = len(variable.ar), len(variable.ma)
    if p and q:
        return f"ARMA({p}, {q})"
    return f"AR({p})" if p else f"MA({q})" if q else "uncorrelated"


def _plain(variable: _core.VariableFit) -> dict[str, Any]:
    return {
        "integrated": variable.integrated,
        "dynamics": _dynamics(variable),
        "ar": list(variable.ar),
        "ma": list(variable.ma),
        "units_differ": variable.units_differ,
        "factors": variable.factors,
        "drifts": variable.drifts,
        "linked_to_x": variable.linked,
        "lowest_root": variable.lowest_root or None,
    }


def _walks(y: _core.VariableFit) -> str:
    """The root is rounded down, to the first digit that tells it from one."""
    digits = max(2, math.ceil(-math.log10(1 - y.lowest_root)))
    root = math.floor(y.lowest_root * 10**digits) / 10**digits
    who = "some units" if y.units_differ else "the data"
    return (
        f"{who} pass for random walks (roots from {root:.{digits}f} to 1 fit), so their null has "
        "a root of 0.5"
    )


def _summary(fit: _core.NullFit) -> str:
    y = fit.variables[0]
    parts = [f"{_dynamics(y)} {'changes' if y.integrated else 'levels'}"]
    parts += ["varying by unit"] * y.units_differ
    parts += ["with drift"] * y.drifts + ["tied to x"] * y.linked
    parts += [f"{counted(y.factors, 'factor')} modelled apart"] * bool(y.factors)
    kept = "volatility" if fit.independent_units else "volatility and dependence"
    clauses = [", ".join(parts), f"the data's own {kept}{', lagged too' * (fit.mean_run > 1)}"]
    return "; ".join([*clauses, _walks(y)] if y.lowest_root else clauses)


def null_model(fit: _core.NullFit, x_names: Sequence[str]) -> dict[str, Any]:
    """The entry of `Result.details`."""
    y, *x = fit.variables
    return {
        "summary": _summary(fit),
        **_plain(y),
        "mean_run": fit.mean_run,
        "independent_units": fit.independent_units,
        "x": [{"name": name, **_plain(v)} for name, v in zip(x_names, x, strict=True)],
    }
