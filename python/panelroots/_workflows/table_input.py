"""The variables of a table, from a file, a long table, one panel or a dict of panels."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._errors import ChoiceError, OptionError, PanelDataError, counted, listed, shown
from .._files import open_source
from .._notes import failure
from .._panel.frame_keys import KeyColumns, column_of, columns_of_time, find_keys
from .._panel.frames import as_pandas
from .._panel.panel import Panel, noted, part, trimmed
from .._results.footnotes import grouped, joined

#: What `read_panel` takes beside the names of columns.
FILE_OPTIONS = "layout sheet encoding delimiter decimal dayfirst na_values forecasts".split()


@dataclass(frozen=True)
class Variables:
    panels: Mapping[Hashable, Panel | PanelDataError]
    """A variable that cannot be read costs no other, and has its error here."""
    regressors: Mapping[Hashable, Panel]


def each_alone(
    names: Iterable[Hashable], make: Callable[[Any], Panel]
) -> dict[Hashable, Panel | PanelDataError]:
    panels: dict[Hashable, Panel | PanelDataError] = {}
    for name in names:
        try:
            panels[name] = make(name)
        except PanelDataError as error:
            panels[name] = error
    return panels


def with_data(y: Panel, x: Any = None) -> tuple[Panel, Any]:
    """Without the units that have no value of y, or of a named regressor on the same units."""
    named = x.items() if isinstance(x, Mapping) else ()
    alike = {k: p for k, p in named if isinstance(p, Panel) and p.units.equals(y.units)}
    empty = np.any([np.isnan(panel.values).all(axis=0) for panel in (y, *alike.values())], axis=0)
    if empty.all() or not empty.any():
        return y, x
    kept = np.flatnonzero(~empty)
    gone = f"{counted(empty.sum(), 'unit')} ({listed(y.units[empty], 10)})"
    note = f"Left out {gone}, for lack of data."
    cut = {name: part(panel, columns=kept) for name, panel in alike.items()}
    return noted(part(y, columns=kept), note), {**x, **cut} if cut else x


def _from_file(
    path: Any, values: list[Any] | None, x: list[Any], options: Mapping[str, Any]
) -> Variables:
    source = open_source(path, **options)
    regressors = {name: source.panel(name) for name in x}
    taken = [] if values else [*x, *(panel.name for panel in regressors.values())]
    panels = source.panels(values)
    for found in panels.values() if values else ():
        if isinstance(found, ChoiceError):  # the name is at fault, and not the data
            raise found
    return Variables({name: p for name, p in panels.items() if name not in taken}, regressors)


def _from_mapping(
    data: Mapping[Any, Any], values: list[Any] | None, x: list[Any], columns: Mapping[str, Any]
) -> Variables:
    unknown = [name for name in [*(values or []), *x] if name not in data]
    if unknown:
        raise PanelDataError(f"no variable {listed(unknown)} among {listed(data, 20)}")

    def panel(name: Hashable) -> Panel:
        item = data[name]
        return item if isinstance(item, Panel) else Panel(item, **columns)

    names = values or [name for name in data if name not in x]
    return Variables(each_alone(names, panel), {name: panel(name) for name in x})


def _from_long(
    frame: pd.DataFrame, keys: KeyColumns, values: list[Any] | None, x: list[Any], dayfirst: Any
) -> Variables:
    for name in [*(values or []), *x]:
        column_of(frame, name, "value")

    def panel(name: Hashable) -> Panel:
        return Panel(frame, name, unit=keys.unit, time=keys.time, dayfirst=dayfirst)

    numeric = (name for name, dtype in frame.infer_objects().dtypes.items() if dtype.kind in "iuf")
    used = (keys.unit, *columns_of_time(frame, keys.time), *x)
    names = values or [name for name in numeric if name not in used]
    return Variables(each_alone(names, panel), {name: panel(name) for name in x})


def _keys(frame: pd.DataFrame, named: list[Any], unit: Any, time: Any) -> KeyColumns | None:
    """None for a wide table, whose columns are the units of one variable."""
    if named or unit is not None or isinstance(frame.index, pd.MultiIndex):
        return find_keys(frame, unit, time, named)
    try:
        keys = find_keys(frame, None, time)
    except PanelDataError:
        return None  # Panel reads it as wide, or says why not
    return None if keys.unit is None else keys


def variables_of(
    data: Any, values: Any, x: list[Any], unit: Any, time: Any, reading: Mapping[str, Any]
) -> Variables:
    """`x` names regressors among the data, and `reading` holds any of `FILE_OPTIONS`."""
    if values is not None:
        several = isinstance(values, Iterable) and not isinstance(values, str)
        values = list(dict.fromkeys(values)) if several else [values]
        if not values:
            raise OptionError("values is empty; name the variables, or leave it out to take all")
    columns = {"unit": unit, "time": time, **reading}
    if isinstance(data, str | os.PathLike):
        return _from_file(data, values, x, columns)
    for name in reading.keys() - {"dayfirst"}:
        raise OptionError(f"{name} is for reading a file, and the data are not a path")
    if isinstance(data, Mapping):
        return _from_mapping(data, values, x, columns)
    if isinstance(data, list | tuple) and all(isinstance(item, Panel) for item in data):
        names = [f"y{k}" if item.name is None else item.name for k, item in enumerate(data, 1)]
        if len(set(names)) < len(names):
            raise OptionError("two of the panels have one name; pass a dict of panels")
        return _from_mapping(dict(zip(names, data, strict=True)), values, x, columns)
    data = as_pandas(data)
    if isinstance(data, pd.DataFrame):
        keys = _keys(data, [*(values or []), *x], unit, time)
        if keys is not None:
            return _from_long(data, keys, values, x, reading.get("dayfirst"))
    panel = Panel(data, **columns)
    if x or len(values or ()) > 1:
        raise OptionError(
            f"the data are one panel, so {shown((x or values)[-1])} names nothing in them; pass a "
            "long table or a dict of panels"
        )
    label = values[0] if values else "y" if panel.name is None else panel.name
    return Variables({label: panel}, {})


def read_panels(
    data: Any, values: Any, unit: Any, time: Any, options: dict[str, Any]
) -> tuple[dict[Hashable, Panel], list[str]]:
    """The variables that have data, and notes on the others. Takes the options of reading out of
    `options`."""
    values = options.pop("value", None) if values is None else values  # as the tests spell it
    reading = {name: options.pop(name) for name in FILE_OPTIONS if name in options}
    read = (
        data if isinstance(data, Variables) else variables_of(data, values, [], unit, time, reading)
    )
    panels, notes = {}, list[str]()
    for name, found in read.panels.items():
        if isinstance(found, Panel) and not np.isnan(found.values).all():
            panels[name] = trimmed(with_data(found)[0])
        else:
            cause = "it has no values" if isinstance(found, Panel) else str(found).removesuffix(".")
            notes.append(failure(f"{name} is left out: {cause}."))
    if not panels:
        raise PanelDataError(notes[0] if notes else "the data hold no numeric variable")
    return panels, notes


def span_of(panel: Panel) -> str:
    periods = trimmed(panel).periods
    return " to ".join(shown(periods[end]).strip("'") for end in (0, -1))


def span_note(panels: Mapping[Hashable, Panel]) -> str:
    groups = grouped(panels, lambda name: span_of(panels[name]))
    spans = (span + f" ({joined(names)})" * (len(groups) > 1) for span, names in groups.items())
    return f"Sample: {'; '.join(spans)}."
