"""Remarks on data that would mislead a test.

A few rows of every unit are screened, and only the units that look suspect are read whole, so
that a large clean panel costs little more than a small one.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .. import _core
from .._errors import counted, listed
from .._notes import Note
from .aggregates import aggregates_among
from .calendar import Integers
from .matrix import Floats

Mask = NDArray[np.bool_]

LOG_OF_ZERO = "Minus infinity is usually the log of zero"

_MOST_COUNTRIES = 3000
_LEAVE_OUT = "Panel(data).drop(units=[...])"


def remarks_on(values: Floats, labels: pd.Index[Any] | None) -> tuple[str, ...]:
    """`values` is periods by units."""
    if len(values) < 5:
        return ()

    def named(columns: Any) -> str:
        names = columns if labels is None else labels[columns]
        return f"{counted(len(columns), 'unit')} ({listed(names, 8)})"

    left, right, one_series, straight, lowest, highest = _core.screen_rows(values)
    ends = [lowest] * _may_stand_in(lowest) + [highest] * is_missing_code(highest)
    if not (left or one_series or straight or ends):
        return tuple(_on_labels(labels))
    with np.errstate(all="ignore"):
        found = [*_copies(values, left, right, one_series), *_stand_ins(values, ends)]
        if straight:
            suspects = np.array(straight, np.int64)
            filled = _filled_in(values[:, suspects], values.shape[1])
            found += [(text, suspects[chosen]) for text, chosen in filled]
    remarks = [_remark(text, named(columns)) for text, columns in found if len(columns)]
    return (*_on_labels(labels), *remarks)


def _remark(template: str, units: str) -> Note:
    """A paper's reader is told the first clause, which says what was found."""
    finding = re.split("[.:] ", template, maxsplit=1)[0]
    return Note(template.format(units), "data", f"{finding.format(units)}.")


def _on_labels(labels: pd.Index[Any] | None) -> Iterator[str]:
    if labels is None or labels.dtype.kind != "O" or len(labels) > _MOST_COUNTRIES:
        return
    names = labels.tolist()
    if groups := aggregates_among(tuple(map(str, names))):
        verb = "looks like an aggregate" if len(groups) == 1 else "look like aggregates"
        yield _remark(
            f"{{}} {verb} of others, which would then count twice. Leave such units out with "
            f"{_LEAVE_OUT}.",
            f"{counted(len(groups), 'unit')} ({listed(groups, 12)})",
        )
    if variables := _variables_in(tuple(names)):
        yield _remark(
            "The names of the units pair each of {} with the same labels. If these are different "
            "variables, they are being pooled as one: test each on its own.",
            listed(variables),
        )


@lru_cache(maxsize=16)
def _variables_in(names: tuple[Any, ...]) -> list[str]:
    """The shorter side of a full grid of names, like gdp_USA, cpi_USA, gdp_FRA, cpi_FRA."""
    pairs = [name if isinstance(name, tuple) else re.split("[_.]", str(name)) for name in names]
    if any(len(pair) != 2 or any(str(half).isdigit() for half in pair) for pair in pairs):
        return []
    fewer, more = sorted((list(dict.fromkeys(side)) for side in zip(*pairs, strict=True)), key=len)
    return fewer if len(fewer) > 1 and len(fewer) * len(more) == len(names) else []


def _copies(
    values: Floats, firsts: list[int], seconds: list[int], one_series: bool
) -> Iterator[tuple[str, Integers]]:
    """Units that are one series, perhaps at another level or scale, or over another span. The
    screen pairs each of `firsts` with one of `seconds`."""
    advice = (
        ": the tests count each copy as fresh evidence. Test that series once, with adf, or leave "
        f"the copies out with {_LEAVE_OUT}."
    )
    if one_series and all_alike(values):
        if _varied(np.diff(np.fmax.reduce(values, axis=1))):
            yield "All {} hold the same series" + advice, np.arange(values.shape[1])
        return
    if not firsts:
        return
    pairs = np.array([firsts, seconds])
    left, right = (np.diff(values[:, side], axis=0) for side in pairs)
    left, right = np.where(np.isnan(right), np.nan, left), np.where(np.isnan(left), np.nan, right)
    slope = np.nansum(left * right, axis=0) / np.nansum(left**2, axis=0)
    alike = np.nansum((right - slope * left) ** 2, axis=0) < 1e-12 * np.nansum(right**2, axis=0)
    pairs = pairs[:, alike & _varied(left)]
    copies = np.unique(pairs)
    if len(copies):
        exact = "" if all_alike(values[:, pairs[:, 0]]) else ", rescaled or shifted"
        yield f"In {{}} the same series appears more than once{exact}" + advice, copies


def all_alike(values: Floats) -> bool:
    """Whether the units are one series, wherever they are observed."""
    return not (np.fmax.reduce(values, axis=1) > np.fmin.reduce(values, axis=1)).any()


def _varied(changes: Floats) -> Any:
    """Lines and series of few steps, like counts, can agree by chance."""
    sizes = np.sort(np.abs(changes), axis=0)
    return (sizes[1:] > 1.001 * sizes[:-1]).sum(axis=0) >= 5


def is_missing_code(value: float) -> bool:
    """Whether a number looks like -99, 999.99 or 7777777, or is the least 32-bit integer."""
    code = r"-(99|999)(\.9+)?|-?(\d)\3{3,}(\.\3+)?|999(\.9+)?|-2147483648"
    return re.fullmatch(code, f"{value:.15g}") is not None


def _may_stand_in(value: float) -> bool:
    """Whether a value is such a code, or 0, or the log of 0.001 or the like."""
    powers = (value, value / math.log(10))
    round_log = -1000 < value <= 0 and min(abs(p - round(p)) for p in powers) <= 1e-5
    return round_log or is_missing_code(value)


def far_from_the_rest(values: Floats, value: float) -> Integers:
    """The units in which this value lies far outside the range of all their others."""
    columns = np.flatnonzero((values == value).any(axis=0))
    rest = np.where(values[:, columns] == value, np.nan, values[:, columns])
    low, high = np.fmin.reduce(rest), np.fmax.reduce(rest)
    moves = np.abs(np.diff(rest, axis=0))
    with np.errstate(all="ignore"):
        far = np.fmax(low - value, value - high) > np.fmax(1.5 * (high - low), 8 * _mean(moves))
    return np.compress(far & ((moves > 0).sum(axis=0) >= 4), columns)


def _stand_ins(values: Floats, ends: list[float]) -> Iterator[tuple[str, Integers]]:
    for value in ends:
        yield (
            f"In {{}} the value {value:.10g} lies far from all others. If it stands for a missing "
            "value or the log of zero, make it NaN: such spikes pass for mean reversion.",
            far_from_the_rest(values, value),
        )


def _mean(values: Floats) -> Any:
    """Of each column, and NaN without a warning for an empty one."""
    return np.nansum(values, axis=0) / (~np.isnan(values)).sum(axis=0)


def _last_digit(values: Floats) -> Floats:
    """The step to which each unit was rounded, or else the precision of its numbers."""
    size = np.fmax.reduce(np.abs(values))
    single = (np.isnan(values) | (values.astype(np.float32) == values)).all(axis=0)
    noise = size * np.where(single, 2.4e-7, 1e-14)
    step: Floats = noise.copy()
    sample = values[:: 1 + len(values) // 200]
    top = 10.0 ** np.floor(np.log10(size))
    for digit in range(12, -1, -1):
        for grid in (top / 10**digit / part for part in (4, 2, 1)):
            off = np.abs(sample - np.round(sample / grid) * grid)
            exact = np.where(single & (grid > 8 * noise), noise, 1e-14 * size)
            step = np.where((off > exact).any(axis=0) | (grid < 8 * exact), step, grid)
    return step


def _abrupt(sizes: Floats, quiet: Mask, least: Floats) -> Any:
    """The quiet cells whose stretch ends in sizes of at least `least`. A smooth series that was
    rounded has quiet stretches too, but glides into them."""
    loud = pd.DataFrame(np.where(quiet, np.nan, sizes))
    return quiet & (np.fmin(loud.ffill().to_numpy(), loud.bfill().to_numpy()) >= least)


def _beyond_chance(count: Any, total: Any, chance: Any, units: int) -> Any:
    """Chernoff's bound on a binomial tail, held to 1 in 1,000 over all the panel's units."""
    share, chance = np.minimum(count / total, 0.999), np.clip(chance, 1e-9, 0.999)
    distance = share * np.log(share / chance) + (1 - share) * np.log((1 - share) / (1 - chance))
    return (share > chance) & (total * distance > math.log(1000 * units))


def _filled_in(values: Floats, units: int) -> Iterator[tuple[str, Mask]]:
    """Values that were interpolated, carried forward, or rounded until they seldom change."""
    step, change = _last_digit(values), np.diff(values, axis=0)
    moves, bends = np.abs(change), np.abs(np.diff(change, axis=0))
    total, flat = (~np.isnan(change)).sum(axis=0), change == 0

    def stretches(sizes: Floats, quiet: Mask, width: float) -> Any:
        count = _abrupt(sizes, quiet, 3.5 * width * step).sum(axis=0)
        chance = width * step / _mean(np.where(quiet, np.nan, sizes))
        return (count >= np.maximum(3, 0.1 * total)) & _beyond_chance(count, total, chance, units)

    straight = bends <= 1.5 * step
    yield (
        "Stretches of {} lie on straight lines, as interpolated values do. The tests take them "
        "for observations, and find too much persistence; keep the observed periods only.",
        stretches(np.where(straight & flat[1:], np.nan, bends), straight & ~flat[1:], 1.5),
    )
    repeats, runs = flat.sum(axis=0), (moves > 0).sum(axis=0)
    distinct = (np.diff(np.sort(values, axis=0), axis=0) > 0).sum(axis=0)
    # Rounded values come back to where they were, even in logs; carried ones seldom do.
    stepped = (_mean(np.where(flat, np.nan, moves)) < 3 * step) | (distinct < 0.6 * runs)
    yield (
        "In {} values stay unchanged for stretches, as when they are carried forward, or pegged. "
        "The tests take them for fresh observations; keep the observed periods only.",
        ~stepped & stretches(moves, flat, 0.6),
    )
    coarse = stepped & (repeats >= 0.25 * total) & (runs > 0)
    if coarse.sum() < max(3, 0.3 * units):
        coarse &= _beyond_chance(repeats, total, 0.1, units)
    share = repeats[coarse].sum() / max(total[coarse].sum(), 1)
    yield (
        f"The values of {{}} are rounded so coarsely that {share:.0%} of their changes are zero. "
        "Rounding passes for mean reversion; use more digits if the source has them.",
        coarse,
    )
