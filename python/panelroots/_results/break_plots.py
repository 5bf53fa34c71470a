"""Plots of the break tests: the series with their fitted trends, and when the breaks fall."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._figures import BLUE, GREY, MOST_NAMED, RED, literal, name_ticks, time_ticks
from .._panel.matrix import Floats
from .break_dates import break_columns, date_text
from .record import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _break_rows(result: Record) -> Floats:
    """A row for each break and a column a unit; NaN where a unit has fewer."""
    columns = result.unit_columns
    rows = [columns[name] for name in break_columns(columns)]
    return np.array(rows, dtype=float).reshape(len(rows), result.n_units)


def kinds(result: Record) -> list[str]:
    """Those of "trends" and "breaks" that have something to show."""
    trends = ["trends"] if "fitted" in result.details else []
    return trends + (["breaks"] if result.n_units > 1 and _break_rows(result).size else [])


def trends(ax: Axes, result: Record) -> None:
    """One series on its own scale, or several in bands, each scaled to fill its own."""
    count, periods = result.n_units, result.details["series"].index
    chosen = np.unique(np.linspace(0, count - 1, MOST_NAMED).round().astype(int))
    series, fitted = (result.details[k].to_numpy()[:, chosen] for k in ("series", "fitted"))
    if count > 1:
        low, high = np.nanmin(series, axis=0), np.nanmax(series, axis=0)
        scale = 0.9 / np.where(high > low, high - low, 1)
        bands = np.arange(len(chosen))[::-1]
        series, fitted = (bands + (v - (low + high) / 2) * scale for v in (series, fitted))
        name_ticks(ax.yaxis, result.unit_labels[chosen][::-1])
        ax.set_ylim(-0.6, len(chosen) - 0.4)
    ax.plot(series, color=BLUE, linewidth=1.1 if count == 1 else 0.7)
    times, pieces = np.arange(len(periods), dtype=float), []
    for own, rows in zip(fitted.T, _break_rows(result).T[chosen], strict=True):
        before = rows[~np.isnan(rows)].astype(int)
        ax.plot(before, own[before], "o", color=RED, markersize=3)
        joined = result.options.get("shift") == "slope"
        cuts = before[: 0 if joined else None] + 1  # a missing point lifts the pen
        pieces += [np.insert(times, cuts, np.nan), np.insert(own, cuts, np.nan)]
        for row in before if count == 1 else ():
            ax.axvline(row, color=GREY, linestyle=":", linewidth=1)
            label = literal(date_text(periods[row]))
            ax.text(row, 0.99, f" {label}", transform=ax.get_xaxis_transform(), va="top", size=8)
    ax.plot(*pieces, color=RED, linewidth=1.2 if count == 1 else 0.9)
    time_ticks(ax, periods)
    part = f", {len(chosen)} of {count:,} units" if len(chosen) < count else ""
    ax.set_title(f"Series and fitted trend{'s' * (count > 1)}{part}")


def dates(ax: Axes, result: Record) -> None:
    """How many units break at each period."""
    periods, rows = result.details["periods"], _break_rows(result)
    counts = np.bincount(rows[~np.isnan(rows)].astype(int), minlength=len(periods))
    at, peak = np.flatnonzero(counts), int(counts.argmax())
    ax.vlines(
        at, 0, counts[at].tolist(), color=RED, linewidth=float(np.clip(220 / len(periods), 1, 8))
    )
    label = literal(date_text(periods[peak]))
    ax.text(peak, counts[peak], label, ha="center", va="bottom", size=8)
    time_ticks(ax, periods)
    ax.locator_params(axis="y", integer=True)
    ax.set(
        title="When the breaks fall",
        xlabel="last period before the break",
        ylabel="units",
        xlim=(-1, len(periods)),
        ylim=(0, 1.12 * counts[peak]),
    )
