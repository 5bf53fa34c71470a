"""What the fitted null found, as plain types and in words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .. import _core
from .._errors import counted
from .._results.footnotes import joined
from .._results.text import root_text

#: For the words alone: a smaller spread of the units' autocorrelations is not worth a mention.
_NOTABLE_SPREAD = 0.05


def _coefficients(values: list[float]) -> list[float]:
    while values and values[-1] == 0:
        values.pop()
    return values


def _plain(variable: _core.VariableFit) -> dict[str, Any]:
    weights = dict(variable.weights)
    return {
        "integrated": variable.integrated,
        "dynamics": max(weights, key=weights.__getitem__),
        "weights": weights,
        "ar": _coefficients(variable.ar),
        "ma": _coefficients(variable.ma),
        "root": variable.root,
        "max_root": variable.max_root,
        "permanent_share": variable.permanent_share,
        "unit_spread": variable.unit_spread,
        "units_differ": variable.unit_spread > _NOTABLE_SPREAD,
        "effective_units": variable.effective_units,
        "drifts": variable.drifts,
        "linked_to_x": variable.linked,
        "seasons": variable.seasons,
        "outliers": variable.outliers,
        "factors": variable.factors,
    }


def _fixed_parts(models: Sequence[dict[str, Any]]) -> list[str]:
    outliers = sum(model["outliers"] for model in models)
    parts = ["seasonal means"] * any(model["seasons"] for model in models)
    parts += [counted(outliers, "outlier")] * bool(outliers)
    return parts + ["drifts"] * any(model["drifts"] for model in models)


def _summary(y: dict[str, Any], x: list[dict[str, Any]], permanent: float, holds_x: bool) -> str:
    if y["integrated"]:
        bound = (
            f"unit roots whose permanent shocks give at least {100 * permanent:g}% of the variance "
            f"of changes (permanent={permanent:g})"
        )
    elif y["max_root"] is not None:
        bound = f"stationary, with no root above {root_text(y['max_root'])} (max_root)"
    elif holds_x:
        bound = f"errors with their own dynamics, and a root near {y['root']:.2f}"
    else:
        bound = f"each series' own dynamics, with a root near {y['root']:.2f}"
    shocks = f"shocks most likely {y['dynamics']}" + ", varying by unit" * y["units_differ"]
    factors = sum(model["factors"] for model in (y, *x))
    held = _fixed_parts([y, *x]) + [counted(factors, "common component")] * bool(factors)
    held += ["the regressors"] * holds_x
    clauses = [bound, shocks + ", tied to x" * y["linked_to_x"]]
    return "; ".join(clauses + [f"held as observed: {', '.join(held)}"] * bool(held))


def null_model(fit: _core.NullFit, x_names: Sequence[str], permanent: float) -> dict[str, Any]:
    """The entry of `Result.details`."""
    y, *x = map(_plain, fit.variables)
    holds_x = bool(x_names) and not x
    return {
        "summary": _summary(y, x, permanent, holds_x),
        **y,
        "permanent": permanent,
        "independent_units": fit.independent_units,
        "x": [{"name": name, **model} for name, model in zip(x_names, x, strict=not holds_x)],
    }


def disagreement(feature: _core.Feature, fit: _core.NullFit, textbook_rejects: bool) -> str:
    """One sentence on why the textbook's verdict at 5% is not ours."""
    model, *x = map(_plain, fit.variables)
    if not model["integrated"]:
        dynamics = "how slowly these series revert"
    elif model["linked_to_x"]:
        dynamics = "the serial correlation of the changes, and their response to x"
    else:
        habit = "be reversed" if model["permanent_share"] < 1 else "persist"
        dynamics = f"the tendency of these series' changes to {habit}"
    held = _fixed_parts([model, *x]) + ["common movements"] * fit.always_held
    fixed = joined(held or ["breaks"])
    ignored = {
        _core.Feature.dynamics: f"does not fully allow for {dynamics}",
        _core.Feature.dependence: "does not fully allow for the shocks that the units share",
        _core.Feature.volatility: "assumes constant volatility, which these data do not have",
        _core.Feature.fixed_parts: f"does not allow for the {fixed} in these data",
        _core.Feature.common_part: (
            "counts a movement common to the units as evidence, and their own parts give too little"
        ),
        _core.Feature.none: "is only approximate for a panel of this size with these options",
    }[feature]
    verdict = "rejects" if textbook_rejects else "does not reject"
    return f"The textbook p-value {verdict} at 5%, but it {ignored}."
