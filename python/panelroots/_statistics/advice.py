"""The core says what is wrong with the data. The ways out that name Python calls are added here."""

from __future__ import annotations

from .._core import Cause, DataError

Problem = tuple[int, str, int, int]
"""Unit, reason, variable and period; a position is -1 where none applies."""

_FOR_THE_PANEL = {
    Cause.unbalanced: "Panel(data).balanced() keeps the largest complete block, and "
    "Panel(data).consecutive() passes over periods that no unit has, like holidays",
    Cause.too_few_units: "adf tests a single series",
    Cause.too_many_factors: "lower n_factors",
    Cause.few_complete_periods: 'use bootstrap="wild"',
    Cause.demeaned_one_series: "leave out demean=True",
}
_FOR_A_UNIT = {Cause.far_from_zero: 'use trend="c"'}


def advised(error: DataError) -> list[Problem]:
    problems = []
    for unit, reason, variable, period, cause in error.args[0]:
        advice = (_FOR_THE_PANEL if unit < 0 else _FOR_A_UNIT).get(cause)
        problems.append((unit, f"{reason}; {advice}" if advice else reason, variable, period))
    return problems
