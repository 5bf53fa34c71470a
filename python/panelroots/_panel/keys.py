"""Which columns of a table name its periods and its units, for DataFrames and files alike."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from .._errors import ChoiceError, PanelDataError, listed, offered, shown
from .groupings import Codes, Groupings, count
from .names import (
    is_code_name,
    is_place_name,
    is_series_name,
    is_time_name,
    is_unit_name,
    tidy_name,
)
from .time_column import holds_periods, time_readings

TITLE = "table"
"""The column in which a file's stacked tables have their titles."""


def find_time(table: Groupings, names: Sequence[Any], dayfirst: bool | None = None) -> list[Any]:
    """The column of the time, or those of the year and its parts."""
    found = time_readings(table, names, dayfirst)
    if len(found) > 1:  # the time tells a unit's rows apart, and its year of birth does not
        labels = [name for name in names[:30] if 2 * table.count(name) <= len(table.frame)]
        found = [t for t in found if any(table.is_key(n, *t) for n in labels)] or found
    if len(found) == 1:
        return found[0]
    for name in filter(is_time_name, () if found else names):
        if table.count(name) == 1 and not table.empty(name).any():
            raise PanelDataError(
                f"column {shown(name)} holds one period, {shown(table.labels(name)[0])}; a panel "
                "needs several"
            )
    choices = [
        name
        for name in [name for name, *_ in found] or names[:30]
        if table.count(name) > 1
        and (found or not table.has_fractions(name))
        and not table.empty(name)[:-3].any()
        and holds_periods(table, name, dayfirst)
    ]
    if choices:
        raise _ask("time", choices)
    raise PanelDataError(
        f"found no periods in the header, nor in any of the columns {listed(names, 20)}; add a "
        "column of years with four digits, of dates, or of text like 1973Q1"
    )


def find_unit(
    table: Groupings, names: Sequence[Any], times: Codes | None, is_numeric: Callable[[Any], bool]
) -> Any:
    """A column called like a unit, or else the only one that can be. `times` numbers the rows'
    periods, unless these run across."""
    rows, periods = len(table.frame), () if times is None else (times,)
    series = [name for name in names if is_series_name(name)]
    others = [name for name in names if name not in series] or list(names)

    def fits(name: Any) -> bool:
        return times is None or 2 * table.count(name) <= rows  # a unit has several rows

    def is_key(name: Any) -> bool:
        return count(table.codes(name), *periods) == rows

    def keyed(found: list[Any]) -> list[Any]:
        return [name for name in found if periods and is_key(name)] or found

    def varying(found: list[Any]) -> list[Any]:
        return [name for name in found if table.count(name) > 1]

    def is_measure(name: Any) -> bool:
        """A column called Unit may hold tonnes and hectares."""
        follows = (table.determines(other, name) for other in series)
        return tidy_name(name) == "unit" and (not is_key(name) or any(follows))

    def one_of(found: list[Any], finest: bool) -> Any:
        """A name and a code are the same grouping, so either will do; a region is a coarser one."""
        found = varying(found) or found
        if len(found) < 2:
            return found[0] if found else None
        total = table.count(*found)
        alike = [name for name in found if table.count(name) == total]
        if not alike or (alike[0] != found[0] and (not finest or varying(series))):
            return None
        return next((name for name in alike if not table.empty(name).any()), alike[0])

    named = [name for name in others if is_unit_name(name) and fits(name)]
    places = sorted((n for n in others if is_place_name(n) and fits(n)), key=is_code_name)
    if len(named) + len(places) > 1:
        named = [name for name in named if not is_measure(name)] or (places if named else [])
    if named and not varying(named) and varying(places):
        named = places
    found = keyed(named) if named[1:] else named
    if not found:
        found = [name for name in others if not table.has_fractions(name) and fits(name)]
        found = keyed(found + [TITLE] * (TITLE in series))
        found = [name for name in found if not is_numeric(name)] or found
        found = [name for name in found if name != TITLE] or found
        found = places if places and not varying(found) else found
    unit = one_of(found, bool(named))
    if unit is None and not named and varying(places):
        unit = one_of(keyed(places), True)
    if unit is not None:
        return unit
    choices = varying(found or list(filter(fits, series)))
    if choices := [name for name in choices if not table.empty(name).any()]:
        raise _ask("unit", choices)
    raise PanelDataError(
        f"none of the columns {listed(others, 20) or 'left'} can name the units; add one, or keep "
        "one row for each period"
    )


def _ask(role: str, choices: list[Any]) -> ChoiceError:
    message = (
        f"cannot tell which column holds the {role}; pass {role}= with one of {offered(choices)}"
    )
    return ChoiceError(message, role, choices)
