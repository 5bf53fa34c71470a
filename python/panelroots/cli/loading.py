"""Reads the variables that the command line names, and prepares them as its flags ask."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from .. import datasets
from .._errors import PanelDataError, listed
from .._files import open_source
from .._panel.panel import Panel
from .._workflows.table_input import Variables, each_alone, variables_of
from .arguments import READING


def _read(args: Namespace) -> Variables:
    if args.example:
        values = args.values or (None if args.several else "q")
        return variables_of(datasets.parity(), values, args.x, "country", "time", {})
    options = {name: getattr(args, name) for name in READING}
    if args.several:
        unit, time = options.pop("unit"), options.pop("time")
        return variables_of(args.file, args.values or None, args.x, unit, time, options)
    source = open_source(args.file, **options)
    y = source.panel(*args.values)
    name = args.values[0] if args.values else y.name
    return Variables({name: y}, {name: source.panel(name) for name in args.x})


def _units_named(panel: Panel, names: Sequence[str]) -> list[Hashable]:
    by_text = {str(label): label for label in panel.units}
    return [by_text[name] for name in names if name in by_text]


def _refuse_unknown(args: Namespace, panels: Mapping[Any, Any]) -> None:
    """A unit need not be in every variable, but it must be in one."""
    read = [panel for panel in panels.values() if isinstance(panel, Panel)]
    known = {str(label) for panel in read for label in panel.units}
    unknown = [name for name in [*args.only, *args.drop_units] if name not in known]
    if unknown and read:
        raise PanelDataError(f"no unit {listed(unknown)} among {listed(read[0].units, 10)}")
    unknown = [name for name in args.log_of if name not in map(str, panels)]
    if unknown:
        raise PanelDataError(f"--log-of names {listed(unknown)}, not among {listed(panels, 20)}")


def _cut(panel: Panel, args: Namespace) -> Panel:
    if args.first is not None or args.last is not None:
        panel = panel.between(args.first, args.last)
    if args.drop_units or args.drop_periods:
        panel = panel.drop(_units_named(panel, args.drop_units), args.drop_periods)
    return panel.consecutive() if args.consecutive else panel


def _renamed(name: Hashable, log: bool, diff: bool) -> Hashable:
    name = f"log {name}" if log else name
    return f"differences of {name}" if diff else name


def _transformed(panel: Panel, log: bool, diff: bool) -> Panel:
    if not (log or diff):
        return panel
    name = _renamed(panel.name or "the values", log, diff)
    panel = panel.log() if log else panel
    panel = panel.diff() if diff else panel
    panel.name = name
    return panel


def load(args: Namespace) -> Variables:
    """There is one variable, unless a table of several is asked for."""
    found = _read(args)
    _refuse_unknown(args, found.panels)

    def logged(name: Hashable) -> bool:
        return bool(args.log or str(name) in args.log_of)

    def prepared(name: Hashable) -> Panel:
        y = found.panels[name]
        if isinstance(y, PanelDataError):
            raise y
        y = y.select(_units_named(y, args.only) or args.only) if args.only else y
        y = _transformed(_cut(y, args), logged(name), args.diff)
        return y.balanced() if args.balanced else y

    panels = each_alone(found.panels, prepared)
    read = [panel for panel in panels.values() if isinstance(panel, Panel)]
    regressors = {}
    for name, x in found.regressors.items():
        x = x.select(_units_named(x, args.only) or x.units) if args.only else x
        x = _transformed(_cut(x, args), args.log_x, args.diff_x)
        if len(read) == 1 and (args.only or args.balanced or args.diff or args.diff_x):
            x = Panel(x.to_frame().reindex(index=read[0].periods, columns=read[0].units))
        regressors[name] = x
    named = {_renamed(name, logged(name), args.diff): panel for name, panel in panels.items()}
    return replace(found, panels=named, regressors=regressors)
