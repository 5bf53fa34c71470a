"""What every test function shares: its registration, its run, and the making of its Result."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd

from .. import _core
from .._errors import OptionError, counted, listed
from .._options import (
    BOOTSTRAPS,
    INFERENCE_DEFAULTS,
    METHODS,
    Inference,
    choice,
    core_inference,
    core_options,
)
from .._panel.align import Match
from .._progress import Progress
from .._results.result import LEVELS, TAILS, Result
from .._version import __version__
from .job import Job

F = TypeVar("F", bound=Callable[..., Any])

#: Every function that returns a Result, by name.
TESTS: dict[str, Callable[..., Result]] = {}

ALL_UNIT_ROOTS = "Every unit has a unit root"
SOME_STATIONARY = "Some units are stationary"
COMMON_ROOT = "The units are stationary, with a common root"

_TEST_OPTION = "_test"
_COUNTS = {"lags", "x_lags", "x_leads", "nobs", "n_factors", "pairs", "mqc_trends", "mqf_trends"}
_SHARED_DOC = """

    `method` is "auto", "asymptotic", "simulated", "bootstrap" or "none"; `reps`, `seed`, `threads`,
    `bootstrap` and `block_length` tune it. `compat` is "plm", "stata" or "punitroots".
    `bad_units="drop"` leaves out units that cannot be tested. docs/reference.md has the details.
    """


@dataclass(frozen=True)
class Spec:
    """What a test is called, and what it tests."""

    test: str
    name: str
    null: str = ALL_UNIT_ROOTS
    alternative: str = SOME_STATIONARY
    match: Match = Match.COVARIATES


def panel_test(function: F) -> F:
    """Registers a test, and spells its `**inference` keywords out in its signature."""
    signature = inspect.signature(function)
    own = [p for p in signature.parameters.values() if p.kind is not p.VAR_KEYWORD]
    shared = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default)
        for name, default in INFERENCE_DEFAULTS.items()
    ]
    function.__signature__ = signature.replace(parameters=own + shared)  # type: ignore[attr-defined]
    function.__doc__ = (function.__doc__ or "").rstrip() + _SHARED_DOC
    TESTS[function.__name__] = function
    return function


def find_test(test: str | Callable[..., Result]) -> Callable[..., Result]:
    if callable(test):
        return test
    return list(TESTS.values())[choice("test", test, list(TESTS), ", or a function")]


def passes_test_option(runner: F) -> F:
    """Lets `runner(pr.fisher, ..., test="pp")` through, though its own first parameter is `test`.

    The option arrives under another name, which `own_options` restores.
    """

    @wraps(runner)
    def call(*arguments: Any, **options: Any) -> Any:
        if arguments and "test" in options:
            options[_TEST_OPTION] = options.pop("test")
        return runner(*arguments, **options)

    return cast(F, call)


def own_options(options: Mapping[str, Any]) -> dict[str, Any]:
    return {"test" if name == _TEST_OPTION else name: value for name, value in options.items()}


def as_result(found: Any) -> Result:
    if not isinstance(found, Result):
        raise OptionError(
            f"test must return a Result, as pr.ips does, and this returned {type(found).__name__}"
        )
    return found


def accepts(function: Callable[..., Any], keyword: str) -> bool:
    return keyword in inspect.signature(function).parameters


def prepare(spec: Spec, data: Any, x: Any, inference: Inference, /, **options: Any) -> Job:
    for name in inference.keys() - INFERENCE_DEFAULTS.keys():
        known = ", ".join(inspect.signature(TESTS[spec.test]).parameters)
        raise TypeError(f"{spec.test}() got an unexpected keyword {name!r}; it takes {known}")
    job = Job(
        data, x, spec.match, {"function": spec.test, **options, **INFERENCE_DEFAULTS, **inference}
    )
    if spec.match is Match.EXACT and not job.x:
        raise OptionError(f"{spec.test} needs at least one regressor in x")
    return job


def run(
    spec: Spec,
    job: Job,
    make: Callable[[_core.Options], _core.Statistic],
    finish: Callable[[dict[str, Any]], None] | None = None,
) -> Result:
    """`finish` may edit the core's raw output, to label its tables and add notes."""
    options = job.options
    inference = core_inference(options)
    with Progress(spec.test) as progress:
        raw = job.attempt(
            lambda: _core.run(make(core_options(options)), *job.arrays, *inference, progress)
        )
    details = raw["details"]
    for name in _COUNTS & details.keys():
        details[name] = int(details[name])
    if finish is not None:
        finish(raw)
    method = METHODS[raw["method"]]
    _record_choices(job, raw, method)
    headline, values = raw["headline"], raw["values"]
    pvalues = raw["pvalues"] or [np.nan] * len(values)
    return Result(
        name=spec.name,
        null=spec.null,
        alternative=spec.alternative,
        statistic=values[headline],
        pvalue=pvalues[headline],
        critical_values=dict(zip(LEVELS, raw["critical_values"], strict=False)),
        method=method,
        options=options,
        details=details,
        notes=(*job.notes(raw), *_method_notes(job, raw, method), *raw["notes"]),
        dropped=job.dropped,
        n_periods=job.y.n_periods,
        tail=TAILS[raw["tails"][headline]],
        _rows=_headline_first(raw["names"], values, pvalues, headline),
        _labels=job.y.units,
        _columns=raw["units"],
        _null_curve=raw["null_curve"],
    )


def _headline_first(
    names: list[str], values: list[float], pvalues: list[float], headline: int
) -> Mapping[str, tuple[float, float]]:
    rows = dict(zip(names, zip(values, pvalues, strict=True), strict=True))
    return {names[headline]: rows[names[headline]], **rows}


def _record_choices(job: Job, raw: dict[str, Any], method: str) -> None:
    """Replaces each option that was left open by what was used."""
    options = job.options
    for name, value in options.items():
        if isinstance(value, np.generic):
            options[name] = value.item()
    if options.get("lags", 0) is None:
        options["lags"] = int(raw["units"]["lags"].max())
    if isinstance(options.get("lags"), str) and options.get("max_lags", 0) is None:
        options["max_lags"] = _core.default_max_lags(raw["longest"])
    if job.x:
        options["x"] = [x.name for x in job.x]
    options["method"] = method
    options["reps"] = raw["reps"] or None
    options["bootstrap"] = BOOTSTRAPS[raw["resampling"]] if method == "bootstrap" else None
    options["block_length"] = raw["block_length"] or None
    options["version"] = __version__
    if raw["pool"]:
        raw["details"]["pooled_panels"] = raw["pool"]


def _method_notes(job: Job, raw: dict[str, Any], method: str) -> list[str]:
    notes = []
    if raw["capped"]:
        what = "max_lags was" if isinstance(job.options.get("lags"), str) else "The lags were"
        notes.append(
            f"{what} capped for {counted(len(raw['capped']), 'short unit')} "
            f"({listed(job.y.units[raw['capped']])})."
        )
    if method == "none":
        notes.append('No p-values were computed (method="none").')
    if raw["stopped_early"]:
        notes.append(
            f"Stopped after {raw['reps']} replications, as the verdict was beyond doubt; "
            "pass reps for a finer p-value."
        )
    return notes


def by_unit(table: Any, job: Job, rows: str, columns: str) -> pd.DataFrame:
    """A square table of the units, with its axes named."""
    units = job.y.units.to_flat_index()
    return pd.DataFrame(table, units.rename(rows), units.rename(columns))
