"""What every estimator shares: its run, and the making of its Estimate."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from .. import _core
from .._errors import OptionError, counted, listed, warn_user
from .._notes import Note, advised
from .._options import MAX_REPS, METHODS, choice, integer, seed_of, threads_of
from .._panel.panel import matrix_of, over
from .._progress import Progress
from .._results.deferred import later
from .._results.estimate import Estimate
from .._version import __version__
from .catalogue import Entry
from .job import Job
from .programs import program_notes

Errors: TypeAlias = Literal["auto", "asymptotic"]

_ORDERS = ("lags", "leads", "x_lags", "mean_lags")
_BY_REGRESSOR = ("impact", "median", "rival")
_PAPERS_ERRORS = Note(
    "These are the papers' errors. They take the units to be independent, and ignore the bias of "
    'a short panel, so the intervals may be far too narrow; method="auto" allows for both.',
    "method",
    "The standard errors are asymptotic, and take the units to be independent.",
)


def estimate(
    entry: Entry,
    name: str,
    estimator: _core.Estimator,
    y: Any,
    x: Any,
    options: dict[str, Any],
    *,
    widened: bool = False,
) -> Estimate:
    """With `widened`, `std_errors` come from the bootstrap, since the papers' are far too small."""
    method = choice("method", options["method"], ("auto", "asymptotic"))
    reps = 0 if options["reps"] is None else integer("reps", options["reps"], 19, MAX_REPS)
    how = METHODS["asymptotic" if options.get("compat") == "stata" else method]
    settings = how, reps, seed_of(options["seed"]), threads_of(options["threads"])
    job = Job(y, x, entry.match, options)
    if not job.x:
        raise OptionError(f"{entry.name} needs at least one regressor in x")
    rule = next((options[k] for k in _ORDERS if isinstance(options.get(k), str)), "bic")
    job.for_core = {"lags": rule}

    def work() -> dict[str, Any]:
        y, x = job.arrays
        return _core.estimate(estimator, job.core_options(), y, x, *settings, progress)

    with Progress(entry.name) as progress:
        raw = job.attempt(work)
    names, units = [regressor.name for regressor in job.x], job.y.units
    warnings = list(_warnings(raw, job, names))
    for warning in warnings:
        warn_user(warning)

    def labelled(values: Any, labels: Any = names) -> Any:
        return later(pd.Series, values, labels)

    bias, noise, degrees = np.transpose(raw["errors"])
    errors = raw["std_errors"]
    if widened and raw["reps"]:
        errors = [_core.slope_std_error(*error) for error in raw["errors"]]
    residuals = over(replace(matrix_of(job.y), values=raw["residuals"], notes=()), "residuals")
    chosen = {key: int(raw["details"][key]) for key in _ORDERS if options.get(key, 0) is None}
    terms = ["const", "trend", *(term.name for term in job.deterministic)]
    return Estimate(
        name=name,
        params=labelled(raw["params"]),
        std_errors=labelled(errors),
        textbook_errors=labelled(raw["std_errors"]),
        tvalues=labelled(raw["t_at_zero"]),
        units=later(pd.DataFrame, raw["unit_params"], units, names),
        unit_std_errors=later(pd.DataFrame, raw["unit_std_errors"], units, names),
        nobs=labelled(raw["nobs"].astype(int), units),
        options={**options, **chosen, "reps": raw["reps"] or None, "version": __version__},
        notes=(
            *job.notes(raw),
            *_method_notes(raw, options, chosen),
            *warnings,
            *program_notes(entry.name, job, raw),
        ),
        dropped=job.dropped,
        _t_per_unit=labelled(raw["t_per_unit"]),
        bias=labelled(bias),
        noise=labelled(noise),
        degrees=labelled(degrees),
        ratios=labelled((raw["params"] - bias) / noise),
        _function=entry.name,
        y_name=job.y_name,
        details=later(_details, raw["details"], names, units, terms, job.y_name or "y"),
        residuals=residuals,
    )


def options_of(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """From the `locals()` with which an estimator begins."""
    return {key: value for key, value in arguments.items() if key not in ("y", "x", "_")}


def pooled_name(entry: Entry, pooled: bool) -> str:
    return f"{'Pooled' if pooled else 'Group-mean'} {entry.short}"


def order(name: str, value: object) -> int | None:
    """None is left to the core to choose."""
    return None if value is None else integer(name, value)


def _details(
    raw: Mapping[str, Any], names: list[str], units: pd.Index[Any], fixed: list[str], y_name: str
) -> dict[str, Any]:
    """With labels. `fixed` names the deterministics. A term that no unit has is left out."""
    details = {key: value for key, value in raw.items() if key != "usual_order"}
    for key in details.keys() & _ORDERS:
        details[key] = int(details[key])
    for key in details.keys() & _BY_REGRESSOR:
        details[key] = pd.Series(details[key], names)
    details["correlations"] = pd.DataFrame(
        np.reshape(raw["correlations"], (len(names), -1)), names, names
    )
    if "unit_adjustment" in details:
        details["unit_adjustment"] = pd.Series(details["unit_adjustment"], units)
    if "short_run" in details:

        def change(name: str, lag: int) -> str:
            return f"L{lag}." * (lag > 0) + f"D.{name}"

        terms = [
            *fixed,
            *(change(name, lag) for lag in range(details["x_lags"]) for name in names),
            *(change(y_name, lag) for lag in range(1, details["lags"])),
        ]
        fitted = ~np.isnan(details["short_run"])
        for key in ("short_run", "short_run_se"):
            details[key] = pd.Series(details[key], terms)[fitted]
    return details


def _method_notes(
    raw: Mapping[str, Any], options: Mapping[str, Any], chosen: Mapping[str, int]
) -> Iterator[Note]:
    if raw["reps"]:
        corrected = any(bias for bias, _, _ in raw["errors"])
        words = (
            f"The {'estimates are corrected for bias, and their ' * corrected}errors come from a "
            f"bootstrap of {raw['reps']:,} replications that allows for dependence between units, "
            "changing volatility and slopes that differ."
        )
        beside = " Other programs allow for none of this."
        yield Note(words + beside, "method", words)
    else:
        yield _PAPERS_ERRORS
    if any(count < raw["details"]["usual_order"] for count in chosen.values()):
        used = " and ".join(f"{key}={count}" for key, count in chosen.items())
        yield Note(f"The shortest unit allows only {used}, fewer than usual.", "option")
    if options.get("estimator") == "pmg" and "hausman" not in raw["details"]:
        yield Note(
            "There is no Hausman statistic, since the mean group is not less precise than the "
            "pooled estimate in every direction, or does not exist; slope_homogeneity also tests "
            "whether the units share their slopes.",
            "method",
            "",
        )


def _warnings(raw: Mapping[str, Any], job: Job, names: list[str]) -> Iterator[Note]:
    details = raw["details"]

    def numbers(key: str) -> str:
        return ", ".join(map("{} {:.4g}".format, names, details[key]))

    for caution in raw["cautions"]:
        yield advised(caution.replace("y and x", "the variables"), "data", ". ")
    if idle := raw["unadjusting"]:
        who = f"{counted(len(idle), 'unit')} ({listed(job.y.units[idle], 12)})"
        if "median" in details:
            yield advised(
                f"The mean includes {who} with no clear return to the long run, where a slope is a "
                "ratio over a speed near or above zero, and can be wild. The units' medians are "
                f"{numbers('median')}. Compare the result without them.",
                "data",
                ". ",
            )
        else:
            yield Note(
                f"In {who}, the speed of adjustment is not negative, so the common long run does "
                "not hold there. The mean speed includes them.",
                "data",
            )
    if "rival" in details:
        yield Note(
            f"The likelihood has another peak, {details['loglik'] - details['rival_loglik']:.2f} "
            f"lower, at {numbers('rival')}, so the data hardly settle the long run.",
            "data",
        )
