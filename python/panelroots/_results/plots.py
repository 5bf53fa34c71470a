"""The plots of a result."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._errors import OptionError
from .._figures import (
    BLUE,
    MOST_NAMED,
    RED,
    figure,
    fit_fonts,
    literal,
    name_ticks,
    rows_height,
    time_ticks,
)
from .._options import choice
from . import break_plots, episodes
from .record import Record
from .text import pvalue_of, statistic_name

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _units(ax: Axes, result: Record) -> None:
    units = result.units.sort_values("statistic")
    rank, few = np.arange(len(units)), len(units) <= MOST_NAMED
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
    name_ticks(ax.yaxis, units.index)
    ax.invert_yaxis()
    ax.grid(axis="y", color="#eceef1")
    ax.set(title="Each unit on its own", xlabel="statistic")
    ax.margins(y=min(0.05, 1 / len(units) + 0.005))
    ax.legend(fontsize=8, loc="upper right")


def _null(ax: Axes, result: Record) -> None:
    x, pvalues = result.null_curve.T
    with np.errstate(all="ignore"):
        density = np.nan_to_num(np.abs(np.diff(pvalues) / np.diff(x)), posinf=0)
    order = slice(None) if x[0] < x[-1] else slice(None, None, -1)
    ax.stairs(density[order], x[order], fill=True, color="#c5d5ea", label=f"null ({result.method})")
    observed = abs(result.statistic) if result.tail == "both" else result.statistic
    for level in [a for a in (0.05, 0.10) if a in result.critical_values][:1]:
        style: dict[str, Any] = {"color": "black", "linestyle": "--", "linewidth": 1}
        ax.axvline(result.critical_values[level], label=f"{level:.0%} critical value", **style)
    label = f"observed {observed:.3g}, p-value {pvalue_of(result)}"
    low, high, span = x.min(), x.max(), np.ptp(x)
    if low - span <= observed <= high + span:
        ax.axvline(observed, color=RED, linewidth=2, label=label)
    else:
        edge, marker = (low - span / 4, "<") if observed < low else (high + span / 4, ">")
        ax.plot(
            edge, density.max() / 20, marker, color=RED, markersize=10, label=f"{label} (off scale)"
        )
    name = statistic_name(result.headline)
    ax.set(
        title="The null distribution",
        xlabel=f"|{name}|" if result.tail == "both" else name,
        yticks=[],
        ylim=(0, 1.35 * density.max() or 1),
    )
    ax.legend(fontsize=8, loc="upper center", framealpha=1)


def _correlations(ax: Axes, result: Record) -> None:
    table = result.details["correlations"]
    image = ax.imshow(table.to_numpy(), cmap="RdBu_r", vmin=-1, vmax=1, interpolation="nearest")
    name_ticks(ax.yaxis, table.index)
    name_ticks(ax.xaxis, table.columns, rotation=90)
    ax.figure.colorbar(image, ax=ax, shrink=0.8)
    ax.set_title("Residual correlations")


def _factors(ax: Axes, result: Record) -> None:
    factors = result.details["factors"]
    ax.legend(ax.plot(factors.to_numpy(), linewidth=1.2), factors.columns, fontsize=8)
    time_ticks(ax, factors.index)
    ax.set_title("Common factors")


_KINDS: dict[str, Callable[[Axes, Record], None]] = {
    "units": _units,
    "null": _null,
    "correlations": _correlations,
    "factors": _factors,
    "trends": break_plots.trends,
    "breaks": break_plots.dates,
    "episodes": episodes.plot_sequence,
}
#: The detail that a kind of plot draws, where that is data.
_DRAWN = {"factors": "factors", "trends": "fitted", "episodes": "bsadf"}


def _possible(found: Record) -> list[str]:
    tables = [k for k in ("correlations", "factors") if np.size(found.details.get(k, []))]
    tables += ["episodes"] * ("bsadf" in found.details)
    return ["units", *["null"] * (len(found.null_curve) > 1), *tables, *break_plots.kinds(found)]


def usual(found: Record) -> list[str]:
    """The kinds that are drawn unasked."""
    possible = _possible(found)
    skip_units = len(possible) > 1 and (found.n_units == 1 or found.options["function"] == "cd")
    skip_units = skip_units or "breaks" in possible  # three plots fill a row
    return possible[skip_units:]


def result(found: Record, kind: str | None = None, page: bool = False) -> Figure:
    if isinstance(kind, str) and _DRAWN.get(kind) in found.withheld:
        raise OptionError(
            f"the plot {kind!r} needs the data, and this result was stored without them; run the "
            "test again, and store it with to_json(data=True)"
        )
    asked = None if kind is None else [choice("kind", kind, _possible(found), " for this result")]
    kinds = asked or usual(found)
    named = "trends" in kinds or ("units" in kinds and found.n_units <= MOST_NAMED)
    made, axes = figure(
        len(kinds), page, height=rows_height(min(found.n_units, MOST_NAMED) * named)
    )
    for ax, name in zip(axes, kinds, strict=True):
        _KINDS[name](ax, found)
    if not page:  # which has a heading
        made.suptitle(literal(found.name) if "$" in found.name else found.name)
    fit_fonts(made)
    return made
