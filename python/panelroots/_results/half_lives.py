"""How roots and half-lives are shown: in words, in sheets and in a forest plot."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
import pandas as pd

from .._errors import counted, listed
from .._figures import BLUE, GREY, MOST_NAMED, RED, figure, fit_fonts, name_ticks, rows_height
from .._notes import as_note
from . import text
from .sheet import Block, Entry, Number, Row, Sheet, decimal, whole
from .tabulated import Tabulated

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Numbers: TypeAlias = "Mapping[Any, Any] | pd.Series[Any]"

#: What follows the name of an estimate, for itself and for the ends of its interval.
ENDS = ("", "_low", "_high")
MOST_PRINTED = 60
_METHOD = (
    "Roots are median-unbiased, with intervals from Hansen's (1999) grid bootstrap. A half-life is "
    "the time until the response to a shock stays below one half."
)


class Measured(Protocol):
    """What is shown of a `Persistence`."""

    @property
    def units(self) -> pd.DataFrame: ...
    @property
    def common(self) -> pd.Series[float]: ...
    @property
    def stationary_share(self) -> float: ...
    @property
    def time_unit(self) -> str | None: ...
    @property
    def y_name(self) -> str | None: ...
    @property
    def options(self) -> dict[str, Any]: ...
    @property
    def notes(self) -> tuple[str, ...]: ...


def _percent(found: Measured) -> str:
    return f"{100 * found.options['level']:g}%"


def _number(value: float, digits: int = 2) -> Number:
    return Number("unbounded") if math.isinf(value) else decimal(value, digits)


def _spanned(row: Numbers, name: str, unit: str = "", digits: int = 2) -> str:
    value, low, high = (_number(row[name + end], digits).text for end in ENDS)
    unit = "" if math.isinf(row[name]) else unit
    if math.isinf(row[name + "_low"]):
        return value
    return f"{value}{unit} ({low} to {high})"


def in_words(found: Measured, row: Numbers) -> str:
    """A half-life with its interval, in the calendar's units if there are any."""
    unit = found.time_unit or "periods"
    words = _spanned(row, found.time_unit or "half_life", f" {unit}")
    bounded_below = math.isinf(row["half_life"]) and math.isfinite(row["half_life_low"])
    return words.replace(" to ", f" {unit} to ") if bounded_below else words


def _model(found: Measured) -> str:
    low, high = found.units["lags"].min(), found.units["lags"].max()
    lags = counted(low, "lag") if low == high else f"{low} to {high} lags"
    rule = found.options["lags"]
    lags += f" by {rule.upper()}, with a floor" if isinstance(rule, str) else ""
    size = f"{counted(len(found.units), 'unit')}, {counted(found.units['nobs'].sum(), 'row')}"
    return f"{size}; {text.TREND_WORDS[found.options['trend']]}; {lags}"


def findings(found: Measured) -> list[tuple[str, str]]:
    panel, life = len(found.units) > 1, in_words(found, found.common)
    periods = found.common["half_life"]
    if found.time_unit and found.common[found.time_unit] != periods:
        life += f", or {periods:.1f} periods"
    lines = [
        ("Model", _model(found)),
        ("Root", _spanned(found.common, "root", digits=3) + ", if common to the units" * panel),
        ("Half-life", life),
    ]
    return lines + [("Stationary", _share(found))] * panel


def _share(found: Measured) -> str:
    count = round(found.stationary_share * len(found.units))
    if not count:
        return f"no share of the units is shown to be, with {_percent(found)} confidence"
    return (
        f"at least {count:,} of the {len(found.units):,} units, with {_percent(found)} confidence"
    )


def remarks(found: Measured) -> list[str]:
    unit = found.time_unit or "periods"
    said = [f"Intervals cover {_percent(found)}, and half-lives are in {unit}. {_METHOD}"]
    units, common = found.units, found.common
    apart = (units["root_high"] < common["root_low"]) | (units["root_low"] > common["root_high"])
    if apart.mean() > 1 - found.options["level"]:
        said.append(
            f"The intervals of {counted(int(apart.sum()), 'unit')} miss that of the common root, "
            "so the roots may differ. A common root then leans towards the most persistent units."
        )
    if len(beyond := units.index[units["root_low"] == 1]):
        said.append(
            f"For {listed(beyond)} even a root of 1 is too low to fit, so the interval is that "
            "point alone. This happens by chance, or if a series explodes or its trend bends."
        )
    return said


def _head(found: Measured) -> list[str]:
    ends = [f"{_percent(found)} lower", f"{_percent(found)} upper"]
    return ["Root", *ends, "Half-life", *ends]


def _cells(found: Measured, row: Numbers) -> list[Entry]:
    life = found.time_unit or "half_life"
    roots = [Entry(decimal(row["root" + end], 3)) for end in ENDS]
    return [*roots, *(Entry(_number(row[life + end])) for end in ENDS)]


def _records(units: pd.DataFrame) -> list[dict[Hashable, Any]]:
    rows = zip(units.index.tolist(), units.to_dict("records"), strict=True)
    return [{"unit": label, **row} for label, row in rows]


def sheet_of(found: Measured, most: int | None = None) -> Sheet:
    """With no more than the first `most` units."""
    records = _records(found.units.iloc[:most])
    rows: list[Row] = [[str(r["unit"]), *_cells(found, r), whole(r["lags"])] for r in records]
    if more := len(found.units) - len(rows):
        rows.append([f"{more:,} more in .units", *[""] * 7])
    blocks, notes = [Block(rows)], [f"{_model(found)}.", *remarks(found)]
    if len(found.units) > 1:
        blocks.append(Block([["Common", *_cells(found, found.common), ""]]))
        notes.append(f"Stationary: {_share(found)}.")
    notes += [note for note in map(as_note, found.notes) if note.kind != "layout"]
    title = "Persistence" + f" of {found.y_name}" * (found.y_name is not None)
    return Sheet(title, ["Unit", *_head(found), "Lags"], blocks, notes)


def by_unit(found: Measured) -> Tabulated:
    records = [{str(k): v for k, v in row.items()} for row in _records(found.units)]
    return Tabulated(sheet_of(found), records)


def compared(named: Sequence[tuple[str | None, Measured]]) -> Tabulated:
    """A row for the common root of each."""
    rows, records, notes = list[Row](), [], [_METHOD]
    for k, (key, found) in enumerate(named, 1):
        name, share = key or found.y_name or f"({k})", found.stationary_share
        cells = _cells(found, found.common)
        rows.append([name, *cells, found.time_unit or "periods", Entry(decimal(share, 2))])
        common = {str(key): value for key, value in found.common.items()}
        records.append({"variable": name, **common, "stationary_share": share})
        notes.append(f"{name}: {_model(found)}; {_percent(found)} intervals.")
        notes += [as_note(note).after(f"{name}: ") for note in found.notes]
    notes.append("The share is a lower confidence bound on the share of stationary units.")
    head = ["Variable", "Root", "Lower", "Upper", "Half-life", "Lower", "Upper", "In", "Share"]
    return Tabulated(Sheet("Persistence of a common root", head, [Block(rows)], notes), records)


def plot(found: Measured) -> Figure:
    """Half-lives beyond the axis, such as unbounded ones, end in an arrow."""
    units = found.units.sort_values(["root", "root_low"], kind="stable")
    few, rank = len(units) <= MOST_NAMED, np.arange(len(units))
    made, axes = figure(2, width=4.4, height=rows_height(len(units) * few))
    labels = {"root": "Root"}
    labels[found.time_unit or "half_life"] = f"Half-life, in {found.time_unit or 'periods'}"
    for ax, (name, label) in zip(axes, labels.items(), strict=True):
        columns = [name + end for end in ENDS]
        own, common = units[columns].to_numpy(), found.common[columns].to_numpy()
        finite = own[np.isfinite(own)]
        edge = 1.0 if name == "root" or not finite.any() else 2 * np.percentile(finite, 90)
        value, low, high = np.minimum(own, edge).T
        ax.hlines(rank, low, high, color=GREY, linewidth=1 if few else 0.2)
        size, inside, beyond = 5 if few else 2, own[:, 0] <= edge, own[:, 2] > edge
        ax.plot(high[beyond], rank[beyond], ">", color=GREY, markersize=size)
        ax.plot(value[inside], rank[inside], "o", color=BLUE, markersize=size)
        ax.plot(value[~inside], rank[~inside], ">", color=BLUE, markersize=size)
        if len(units) > 1:
            middle, first, last = np.minimum(common, edge)
            ax.axvspan(first, last, color=RED, alpha=0.15, linewidth=0)
            ax.axvline(middle, color=RED, label="common")
        name_ticks(ax.yaxis, units.index)
        ax.invert_yaxis()
        ax.set_xlabel(label)
    if len(units) > 1:
        axes[0].legend(fontsize=8, loc="lower left")
    made.suptitle(f"Roots and half-lives, with {_percent(found)} intervals")
    fit_fonts(made)
    return made
