"""Checks options, and translates their words into the core's enumerations."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar, cast

import numpy as np
import pandas as pd

from . import _core
from ._errors import OptionError, listed

TRENDS = {"n": _core.Trend.none, "c": _core.Trend.constant, "ct": _core.Trend.linear}
LAG_RULES = {
    "aic": _core.LagRule.aic,
    "bic": _core.LagRule.bic,
    "hqic": _core.LagRule.hqic,
    "maic": _core.LagRule.maic,
    "t-stat": _core.LagRule.t_stat,
}
KERNELS = {
    "bartlett": _core.Kernel.bartlett,
    "parzen": _core.Kernel.parzen,
    "qs": _core.Kernel.quadratic_spectral,
}
BANDWIDTH_RULES = {
    "newey-west": _core.Bandwidth.newey_west,
    "andrews": _core.Bandwidth.andrews,
    "kurozumi": _core.Bandwidth.kurozumi,
}
METHODS = {
    "auto": _core.Method.automatic,
    "asymptotic": _core.Method.asymptotic,
    "simulated": _core.Method.simulated,
    "bootstrap": _core.Method.bootstrap,
    "none": _core.Method.none,
}
BOOTSTRAPS = {
    "auto": _core.Resampling.automatic,
    "fitted": _core.Resampling.fitted,
    "sieve": _core.Resampling.sieve,
    "block": _core.Resampling.block,
    "wild": _core.Resampling.wild,
}
COMPATS = {
    None: _core.Compat.none,
    "plm": _core.Compat.plm,
    "stata": _core.Compat.stata,
    "punitroots": _core.Compat.punitroots,
    "panicr": _core.Compat.panicr,
}
CRITERIA = dict(_core.FactorCriterion.__members__)
DERIVED_COVARIATES = {
    "pc": _core.CovariateSource.principal_component,
    "mean": _core.CovariateSource.mean_of_others,
}
COLUMN_KEYWORDS = ("value", "unit", "time")
MAX_ORDER = 10_000
MAX_REPS = 10_000_000
_SYNONYMS = {"sic": "bic"}

# Type checkers know each word in its standard spelling. At run time any case will do.
TrendName: TypeAlias = Literal["n", "c", "ct"]
LagRule: TypeAlias = Literal["aic", "bic", "sic", "hqic", "maic", "t-stat"]
Kernel: TypeAlias = Literal["bartlett", "parzen", "qs"]
Criterion: TypeAlias = Literal["gr", "ic1", "ic2", "ic3", "pc1", "pc2", "pc3", "bic3"]
Method: TypeAlias = Literal["auto", "asymptotic", "simulated", "bootstrap", "none"]
Bootstrap: TypeAlias = Literal["auto", "fitted", "sieve", "block", "wild"]
Compat: TypeAlias = Literal["plm", "stata", "punitroots", "panicr"]
BadUnits: TypeAlias = Literal["raise", "drop"]
BandwidthRule: TypeAlias = Literal["newey-west", "andrews", "kurozumi"]
Trend: TypeAlias = "TrendName | Sequence[TrendName] | Mapping[Any, TrendName] | pd.Series[Any]"
Lags: TypeAlias = "LagRule | int | Sequence[int] | Mapping[Any, int] | pd.Series[Any] | None"
Weights: TypeAlias = "Sequence[float] | Mapping[Any, float] | pd.Series[Any] | None"
Bandwidth: TypeAlias = "float | BandwidthRule | None"
T = TypeVar("T")
Word = TypeVar("Word", bound="str | None")


class Columns(TypedDict, total=False):
    """The keywords that name the columns of a long table."""

    value: Hashable | None
    unit: Hashable | None
    time: Hashable | None


class Inference(Columns, total=False):
    """The keywords that every test takes."""

    method: Method
    reps: int | None
    seed: int
    threads: int | None
    bootstrap: Bootstrap
    block_length: int | None
    permanent: float
    max_root: float | None
    seasons: int | None
    compat: Compat | None
    bad_units: BadUnits


INFERENCE_DEFAULTS: Inference = {
    "method": "auto",
    "reps": None,
    "seed": 0,
    "threads": None,
    "bootstrap": "auto",
    "block_length": None,
    "permanent": 0.1,
    "max_root": None,
    "seasons": None,
    "compat": None,
    "bad_units": "raise",
}


def spelled(value: Any) -> Any:
    """A word in its standard spelling; anything else, like the label 2008Q1, as it is."""
    if not (isinstance(value, str) and value[:1].isalpha()):
        return value
    return _SYNONYMS.get(value.lower(), value.lower())


def choice(name: str, value: object, choices: Collection[Word], also: str = "") -> Word:
    """The one of `choices` that `value` spells."""
    if value is None or isinstance(value, str):
        word = value if value in choices else spelled(value)
        if word in choices:
            return cast(Word, word)
    raise OptionError(f"{name} must be one of {', '.join(map(repr, choices))}{also}; got {value!r}")


def meaning(name: str, value: object, meanings: Mapping[Word, T], also: str = "") -> T:
    """What the word `value` stands for, such as a member of one of the core's enumerations."""
    return meanings[choice(name, value, meanings, also)]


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


def per_unit(
    name: str, value: Any, units: pd.Index[Any], check: Callable[[Any], T], what: str = "units"
) -> list[T]:
    """A value for each unit, from a mapping by label or a sequence in the order of the units."""
    if isinstance(value, Mapping | pd.Series):
        by_label = dict(value.items())
        lacking = [label for label in units if label not in by_label]
        if lacking:
            raise ValueError(f"{name} has no entry for the {what} {listed(lacking)}")
        value = [by_label[label] for label in units]
    if not is_per_unit(value):
        raise OptionError(f"{name} must have one entry per unit; got {value!r}")
    if len(value) != len(units):
        raise ValueError(f"{name} has {len(value)} entries for {len(units)} {what}")
    return [check(entry) for entry in value]


def _trend(value: object) -> str:
    return choice("trend", value, TRENDS, ", or one per unit")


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


def core_options(options: Mapping[str, Any], deterministic: Sequence[Any] = ()) -> _core.Options:
    """From resolved options. A test without `lags` leaves BIC to its bootstrap's sieve."""
    trend, lags = options.get("trend", "c"), options.get("lags", "bic")
    max_lags, bandwidth = options.get("max_lags"), options.get("bandwidth")
    fixed, width = [0], 0.0
    if lags is None:
        rule = _core.LagRule.by_length
    elif isinstance(lags, str):
        rule = meaning("lags", lags, LAG_RULES, ", a whole number, or one per unit")
    else:
        rule = _core.LagRule.fixed
        fixed = lags if isinstance(lags, list) else [integer("lags", lags)]
    if bandwidth is None:
        width_rule = _core.Bandwidth.standard
    elif isinstance(bandwidth, str):
        width_rule = meaning("bandwidth", bandwidth, BANDWIDTH_RULES, ", or a number")
    else:
        width_rule, width = _core.Bandwidth.fixed, number("bandwidth", bandwidth, 0, 1e6)
    return _core.Options(
        [TRENDS[t] for t in (trend if isinstance(trend, list) else [_trend(trend)])],
        rule,
        fixed,
        -1 if max_lags is None else integer("max_lags", max_lags),
        flag("demean", options.get("demean", False)),
        meaning("kernel", options.get("kernel", "bartlett"), KERNELS),
        width_rule,
        width,
        meaning("compat", options.get("compat"), COMPATS),
        deterministic,
    )


def threads_of(value: object) -> int:
    return 0 if value is None else integer("threads", value, 1, 4096)


def core_null(permanent: Any, max_root: Any, seasons: Any) -> _core.NullOptions:
    if max_root is not None and number("max_root", max_root, 0, 1) == 1:
        raise OptionError(
            "max_root must be below 1, like 0.95, since a root of 1 is not stationary"
        )
    return _core.NullOptions(
        number("permanent", permanent, 0.01, 1), max_root, integer("seasons", seasons)
    )


def core_inference(
    options: Mapping[str, Any],
) -> tuple[_core.Method, int, int, int, _core.Resampling, int]:
    """Method, replications, seed, threads, resampling scheme and block length."""
    reps, length = options["reps"], options["block_length"]
    method = choice("method", options["method"], METHODS)
    scheme = choice("bootstrap", options["bootstrap"], BOOTSTRAPS)
    if length is not None:
        if scheme not in ("auto", "block"):
            raise OptionError('block_length goes with bootstrap="block"')
        scheme = "block"
    if scheme != "auto":  # naming a scheme asks for the bootstrap
        if method not in ("auto", "bootstrap"):
            raise OptionError('bootstrap and block_length go with method="bootstrap"')
        method = "bootstrap"
    return (
        METHODS[method],
        0 if reps is None else integer("reps", reps, 19, MAX_REPS),
        seed_of(options["seed"]),
        threads_of(options["threads"]),
        BOOTSTRAPS[scheme],
        0 if length is None else integer("block_length", length, 1, 10**8),
    )
