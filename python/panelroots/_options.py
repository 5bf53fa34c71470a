"""Checks options, and translates them for the core, which takes their positions in these lists."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar

import numpy as np
import pandas as pd

from . import _core
from ._errors import OptionError, listed

TRENDS = ("n", "c", "ct")
LAG_RULES = ("aic", "bic", "hqic", "maic", "t-stat")
KERNELS = ("bartlett", "parzen", "qs")
BANDWIDTH_RULES = ("newey-west", "andrews")
METHODS = ("auto", "asymptotic", "simulated", "bootstrap", "none")
BOOTSTRAPS = ("auto", "sieve", "block", "wild")
COMPATS = (None, "plm", "stata", "punitroots")
CRITERIA = ("ic1", "ic2", "ic3", "pc1", "pc2", "pc3", "bic3")
MAX_ORDER = 10_000
MAX_REPS = 10_000_000
_FIXED, _BY_LENGTH = 0, len(LAG_RULES) + 1

Trend: TypeAlias = "str | Sequence[str] | Mapping[Any, str] | pd.Series[Any]"
Lags: TypeAlias = "str | int | Sequence[int] | Mapping[Any, int] | pd.Series[Any] | None"
Weights: TypeAlias = "Sequence[float] | Mapping[Any, float] | pd.Series[Any] | None"
Bandwidth: TypeAlias = "float | str | None"
T = TypeVar("T")


class Inference(TypedDict, total=False):
    """The keywords that every test takes."""

    method: str
    reps: int | None
    seed: int
    threads: int | None
    bootstrap: str
    block_length: int | None
    compat: str | None
    bad_units: Literal["raise", "drop"]


INFERENCE_DEFAULTS: Inference = {
    "method": "auto",
    "reps": None,
    "seed": 0,
    "threads": None,
    "bootstrap": "auto",
    "block_length": None,
    "compat": None,
    "bad_units": "raise",
}


def choice(name: str, value: object, choices: Sequence[str | None], also: str = "") -> int:
    if (value is None or isinstance(value, str)) and value in choices:
        return choices.index(value)
    raise OptionError(f"{name} must be one of {', '.join(map(repr, choices))}{also}; got {value!r}")


def integer(name: str, value: Any, low: int = 0, high: int = MAX_ORDER) -> int:
    whole = type(value) is int or (
        isinstance(value, numbers.Real) and not isinstance(value, bool) and value % 1 == 0
    )
    if not (whole and low <= value <= high):
        raise OptionError(f"{name} must be a whole number from {low:,} to {high:,}; got {value!r}")
    return int(value)


def number(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    real = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not (real and low <= value <= high and abs(value) < 1e300):
        bounds = f" from {low:g} to {high:g}" if math.isfinite(low) else ""
        raise OptionError(f"{name} must be a finite number{bounds}; got {value!r}")
    return float(value)


def probability(name: str, value: Any) -> float:
    if number(name, value, 0, 1) in (0, 1):
        raise OptionError(f"{name} must lie strictly between 0 and 1, like 0.05; got {value!r}")
    return float(value)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise OptionError(f"{name} must be True or False; got {value!r}")
    return bool(value)


def seed_of(value: object) -> int:
    return integer("seed", value, 0, 2**64 - 1)


def is_per_unit(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim == 1
    return isinstance(value, list | tuple | range | Mapping | pd.Series | pd.Index)


def per_unit(name: str, value: Any, units: pd.Index[Any], check: Callable[[Any], T]) -> list[T]:
    """A value for each unit, from a mapping by label or a sequence in the order of the units."""
    if isinstance(value, Mapping | pd.Series):
        by_label = dict(value.items())
        lacking = [label for label in units if label not in by_label]
        if lacking:
            raise ValueError(f"{name} has no entry for the units {listed(lacking)}")
        value = [by_label[label] for label in units]
    if not is_per_unit(value):
        raise OptionError(f"{name} must have one entry per unit; got {value!r}")
    if len(value) != len(units):
        raise ValueError(f"{name} has {len(value)} entries for {len(units)} units")
    return [check(entry) for entry in value]


def _trend(value: object) -> str:
    return TRENDS[choice("trend", value, TRENDS, ", or one per unit")]


_PER_UNIT_CHECKS: dict[str, Callable[[Any], Any]] = {
    "trend": _trend,
    "lags": lambda entry: integer("lags", entry),
    "weights": lambda entry: number("weights", entry, 1e-100, 1e99),
}


def resolve_per_unit(options: dict[str, Any], units: Callable[[], pd.Index[Any]]) -> list[str]:
    """Turns every option that has an entry per unit into a checked list; returns their names."""
    names = []
    for name, check in _PER_UNIT_CHECKS.items():
        value = options.get(name)
        if (
            value is not None
            and type(value) is not str
            and (is_per_unit(value) or name == "weights")
        ):
            options[name] = per_unit(name, value, units(), check)
            names.append(name)
    return names


def core_options(options: Mapping[str, Any]) -> _core.Options:
    """From resolved options. A test without `lags` leaves BIC to its bootstrap's sieve."""
    trend, lags = options.get("trend", "c"), options.get("lags", "bic")
    max_lags, bandwidth = options.get("max_lags"), options.get("bandwidth")
    if lags is None:
        rule, fixed = _BY_LENGTH, [0]
    elif isinstance(lags, str):
        rule, fixed = 1 + choice("lags", lags, LAG_RULES, ", a whole number, or one per unit"), [0]
    else:
        rule, fixed = _FIXED, lags if isinstance(lags, list) else [integer("lags", lags)]
    if bandwidth is None:
        width_rule, width = 0, 0.0
    elif isinstance(bandwidth, str):
        width_rule, width = (
            2 + choice("bandwidth", bandwidth, BANDWIDTH_RULES, ", or a number"),
            0.0,
        )
    else:
        width_rule, width = 1, number("bandwidth", bandwidth, 0, 1e6)
    return _core.Options(
        [TRENDS.index(t) for t in (trend if isinstance(trend, list) else [_trend(trend)])],
        rule,
        fixed,
        -1 if max_lags is None else integer("max_lags", max_lags),
        flag("demean", options.get("demean", False)),
        choice("kernel", options.get("kernel", "bartlett"), KERNELS),
        width_rule,
        width,
        choice("compat", options.get("compat"), COMPATS),
    )


def threads_of(value: object) -> int:
    return 0 if value is None else integer("threads", value, 1, 4096)


def core_inference(options: Mapping[str, Any]) -> tuple[int, int, int, int, int, int]:
    """Method, replications, seed, threads, resampling scheme and block length."""
    reps, length = options["reps"], options["block_length"]
    method = choice("method", options["method"], METHODS)
    scheme = choice("bootstrap", options["bootstrap"], BOOTSTRAPS)
    if length is not None:
        if options["bootstrap"] not in ("auto", "block"):
            raise OptionError('block_length goes with bootstrap="block"')
        scheme = BOOTSTRAPS.index("block")
    if scheme != 0:  # naming a scheme asks for the bootstrap
        if options["method"] not in ("auto", "bootstrap"):
            raise OptionError('bootstrap and block_length go with method="bootstrap"')
        method = METHODS.index("bootstrap")
    return (
        method,
        0 if reps is None else integer("reps", reps, 19, MAX_REPS),
        seed_of(options["seed"]),
        threads_of(options["threads"]),
        scheme,
        0 if length is None else integer("block_length", length, 1, 10**8),
    )
