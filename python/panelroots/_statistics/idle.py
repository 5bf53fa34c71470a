"""Notes for options that were passed and, beside the others, do nothing."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import wraps
from typing import Any, TypeVar, cast

from .._notes import Note
from .._options import INFERENCE_DEFAULTS, is_per_unit

F = TypeVar("F", bound=Callable[..., Any])
Options = Mapping[str, Any]


@dataclass(frozen=True)
class Idle:
    """`options` have no effect `when` this holds of the call's options and of what it returned."""

    options: tuple[str, ...]
    when: Callable[[Options, Any], bool]
    why: str
    effect: str = "no effect"


def _lags_are_given(options: Options, _: Any) -> bool:
    rules = (isinstance(options.get(name), str) for name in ("lags", "x_lags"))
    return options.get("lags") is not None and not any(rules)


def _draws_nothing(_: Options, found: Any) -> bool:
    return getattr(found, "method", None) in ("asymptotic", "none")


def _null_model(found: Any) -> Mapping[str, Any]:
    return getattr(found, "details", {}).get("null_model") or {}


def _is_zero(value: object) -> bool:
    return not is_per_unit(value) and value == 0


SHARED = (
    Idle(
        ("x_lags", "x_leads", "detrend_x", "check_covariates"),
        lambda o, _: o.get("x") is None,
        "there is no x",
    ),
    Idle(("max_lags",), _lags_are_given, "it limits a rule, and lags is a number"),
    Idle(
        ("max_factors",),
        lambda o, _: not isinstance(o.get("n_factors", ""), str | None),
        "it limits a criterion, and n_factors is a number",
    ),
    Idle(("kernel",), lambda o, _: _is_zero(o.get("bandwidth")), "the bandwidth is 0"),
    Idle(("reps",), _draws_nothing, "this method draws no replications"),
    Idle(
        ("seed",),
        lambda o, found: _draws_nothing(o, found) and "cdw" not in getattr(found, "rows", ()),
        "this method draws no replications",
    ),
    Idle(
        ("permanent", "max_root", "seasons"),
        lambda _, found: not _null_model(found),
        "it belongs to the fitted null, which this method does not use",
    ),
    Idle(
        ("max_root",),
        lambda _, found: _null_model(found).get("max_root") is None,
        "this test's null is not stationarity or cointegration",
    ),
)


#: For the tests that plm and Stata run without a kernel.
KERNEL_UNDER_COMPAT = Idle(
    ("kernel",),
    lambda o, _: o["compat"] in ("plm", "stata") and o["bandwidth"] is None,
    "that program uses no kernel unless it is given a bandwidth",
)


def same_without_intercept(why: str) -> Idle:
    """For a test whose statistic is the same under trend="n" as under "c"."""
    return Idle(
        ("trend",),
        lambda o, _: isinstance(o["trend"], str) and o["trend"] == "n",
        why,
        "no effect on the statistic",
    )


def without_conventions(programs: Iterable[str]) -> Idle:
    """For a test whose statistics change under the `compat` of these programs alone."""
    return Idle(
        ("compat",),
        lambda o, _: o["compat"] not in programs,
        "that program has no other way to compute it that we know of",
        "no effect on the statistic",
    )


def _differs(value: object, default: object) -> bool:
    return is_per_unit(value) or bool(value != default)


def _setting(name: str, value: object) -> str:
    if is_per_unit(value):
        return name
    return f'{name}="{value}"' if isinstance(value, str) else f"{name}={value}"


def noting_idle(function: F, rules: Iterable[Idle]) -> F:
    """For a function that is called by keywords, and returns a dataclass with `notes`."""
    parameters = inspect.signature(function).parameters
    defaults = {name: p.default for name, p in parameters.items() if p.default is not p.empty}
    defaults.update(INFERENCE_DEFAULTS if "inference" in parameters else {})
    by_option: dict[str, list[Idle]] = {}
    for rule in rules:
        for name in defaults.keys() & rule.options:
            by_option.setdefault(name, []).append(rule)

    @wraps(function)
    def call(**passed: Any) -> Any:
        found, notes = function(**passed), []
        for name, value in passed.items():
            if name in by_option and _differs(value, defaults[name]):
                options = {**defaults, **passed}
                for rule in by_option[name]:
                    if rule.when(options, found):
                        words = f"{_setting(name, value)} has {rule.effect}: {rule.why}."
                        notes.append(Note(words, "option"))
                        break
        return replace(found, notes=(*found.notes, *notes)) if notes else found

    return cast(F, call)
