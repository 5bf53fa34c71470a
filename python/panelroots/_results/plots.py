"""Plots. They need matplotlib, which is imported only when one is drawn."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._errors import optional_module, shown
from .._options import choice
from .text import pvalue_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from .._panel.panel import Panel
    from .result import Result

BLUE, RED, GREY = "#1f5fa8", "#c4402f", "#8a8f98"
_MOST_NAMED, _MOST_DRAWN = 40, 200


def figure(
    count: int, managed: bool = True, width: float = 5.6, height: float = 4.4
) -> tuple[Figure, list[Axes]]:
    """A row of axes. A managed figure belongs to pyplot, so that `plt.show()` finds it."""
    settings = {"figsize": (width * count, height), "layout": "constrained"}
    if managed:
        made = optional_module("matplotlib.pyplot", "plot").figure(**settings)
    else:
        made = optional_module("matplotlib.figure", "plot").Figure(**settings)
    axes = list(made.subplots(1, count, squeeze=False)[0])
    for ax in axes:
        ax.spines[["top", "right"]].set_visible(False)
    return made, axes


def _literal(label: object) -> str:
    """Text that matplotlib will not read as mathematics."""
    text = "".join(c if c.isprintable() else " " for c in str(label))
    return (text if len(text) <= 24 else text[:23] + "…").replace("$", r"\$")


def _name_ticks(axis: Any, labels: Sequence[Any] | pd.Index[Any], **style: Any) -> None:
    if len(labels) <= _MOST_NAMED:
        size = 8 if len(labels) <= 25 else 6
        axis.set_ticks(range(len(labels)), [_literal(x) for x in labels], fontsize=size, **style)


def _time_ticks(ax: Axes, periods: pd.Index[Any]) -> None:
    ticks = np.unique(np.linspace(0, len(periods) - 1, 5).round().astype(int))
    ax.set_xticks(ticks, [_literal(shown(periods[t]).strip("'")) for t in ticks], fontsize=8)


def series(panel: Panel, managed: bool = True) -> Figure:
    chosen = np.unique(np.linspace(0, panel.n_units - 1, _MOST_DRAWN).round().astype(int))
    values, labels = panel.values[:, chosen], panel.units[chosen]
    missing = np.isnan(values)
    made, axes = figure(2 if missing.any() else 1, managed, 5.6 if missing.any() else 9)
    lines = axes[0].plot(values, linewidth=0.9, alpha=0.9 if len(chosen) <= 20 else 0.45)
    padded = np.pad(missing, ((1, 1), (0, 0)), constant_values=True)
    alone = np.argwhere(~missing & padded[:-2] & padded[2:])  # a line would not show these
    axes[0].plot(alone[:, 0], values[alone[:, 0], alone[:, 1]], ".", color=GREY, markersize=3)
    if len(chosen) <= 10:
        names = [" " + _literal(label) for label in labels]
        axes[0].legend(
            lines, names, fontsize=7, frameon=False, loc="upper left", bbox_to_anchor=(1, 1)
        )
    part = f", {len(chosen)} of {panel.n_units:,} units" if len(chosen) < panel.n_units else ""
    axes[0].set_title(("The series" if panel.name is None else _literal(panel.name)) + part)
    if missing.any():
        colours = optional_module("matplotlib.colors", "plot").ListedColormap(["#d5e1f0", RED])
        axes[1].imshow(
            missing.T, aspect="auto", cmap=colours, vmin=0, vmax=1, interpolation="nearest"
        )
        _name_ticks(axes[1].yaxis, labels)
        axes[1].set_title("Missing values, in red")
    for ax in axes:
        _time_ticks(ax, panel.periods)
    return made


def _units(ax: Axes, result: Result) -> None:
    units = result.units.sort_values("statistic")
    rank, few = np.arange(len(units)), len(units) <= _MOST_NAMED
    rejects = (units["pvalue"] <= 0.05).to_numpy()
    for chosen, colour, label in (
        (rejects, RED, "rejects at 5%"),
        (~rejects, BLUE, "does not reject"),
    ):
        if chosen.any():
            known = units["pvalue"].notna().any()
            ax.plot(
                units["statistic"][chosen],
                rank[chosen],
                "o",
                color=colour,
                markersize=5 if few else 2,
                label=label if known else "statistic",
                rasterized=not few,
            )
    if "critical_5" in units:
        marks = {"marker": "|", "linestyle": "none", "markersize": 12} if few else {"linewidth": 1}
        ax.plot(units["critical_5"], rank, color="black", label="5% critical value", **marks)
    _name_ticks(ax.yaxis, units.index)
    ax.invert_yaxis()
    ax.grid(axis="y", color="#eceef1")
    ax.set(title="Each unit on its own", xlabel="statistic", ylabel="" if few else "rank")
    ax.legend(fontsize=8, loc="upper right")


def _null(ax: Axes, result: Result) -> None:
    x, pvalues = result._null_curve.T
    with np.errstate(all="ignore"):
        density = np.nan_to_num(np.abs(np.diff(pvalues) / np.diff(x)), posinf=0)
    order = slice(None) if x[0] < x[-1] else slice(None, None, -1)
    ax.stairs(density[order], x[order], fill=True, color="#c5d5ea", label=f"null ({result.method})")
    observed = abs(result.statistic) if result.tail == "both" else result.statistic
    ax.axvline(
        result.critical_values[0.05],
        color="black",
        linestyle="--",
        linewidth=1,
        label="5% critical value",
    )
    label = f"observed {observed:.3g}, p-value {pvalue_text(result.pvalue)}"
    low, high, span = x.min(), x.max(), np.ptp(x)
    if low - span <= observed <= high + span:
        ax.axvline(observed, color=RED, linewidth=2, label=label)
    else:
        edge, marker = (low - span / 4, "<") if observed < low else (high + span / 4, ">")
        ax.plot(
            edge, density.max() / 20, marker, color=RED, markersize=10, label=f"{label} (off scale)"
        )
    name = next(iter(result._rows))
    ax.set(
        title="The null distribution",
        xlabel=f"|{name}|" if result.tail == "both" else name,
        yticks=[],
        ylim=(0, 1.35 * density.max() or 1),
    )
    ax.legend(fontsize=8, loc="upper center", framealpha=1)


def _correlations(ax: Axes, result: Result) -> None:
    table = result.details["correlations"]
    image = ax.imshow(table.to_numpy(), cmap="RdBu_r", vmin=-1, vmax=1, interpolation="nearest")
    _name_ticks(ax.yaxis, table.index)
    _name_ticks(ax.xaxis, table.columns, rotation=90)
    ax.figure.colorbar(image, ax=ax, shrink=0.8)
    ax.set_title("Residual correlations")


def _factors(ax: Axes, result: Result) -> None:
    factors = result.details["factors"]
    ax.legend(ax.plot(factors.to_numpy(), linewidth=1.2), factors.columns, fontsize=8)
    _time_ticks(ax, factors.index)
    ax.set_title("Common factors")


_KINDS: dict[str, Callable[[Axes, Result], None]] = {
    "units": _units,
    "null": _null,
    "correlations": _correlations,
    "factors": _factors,
}


def result(found: Result, kind: str | None = None, managed: bool = True) -> Figure:
    tables = [k for k in ("correlations", "factors") if np.size(found.details.get(k, []))]
    possible = ["units"] + (["null"] if found.critical_values else []) + tables
    if kind is not None:
        kinds = [possible[choice("kind", kind, possible, " for this result")]]
    else:
        skip_units = len(possible) > 1 and (found.n_units == 1 or found.options["function"] == "cd")
        kinds = possible[skip_units:]
    made, axes = figure(len(kinds), managed)
    for ax, name in zip(axes, kinds, strict=True):
        _KINDS[name](ax, found)
    made.suptitle(_literal(found.name) if "$" in found.name else found.name)
    return made
