"""The plot of a panel's series and gaps."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._errors import optional_module
from .._figures import GREY, RED, figure, fit_fonts, literal, name_ticks, time_ticks

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_DRAWN = 200
_NAMES_AN_INCH = 8


def _drawn(wide: pd.DataFrame) -> pd.DataFrame:
    chosen = np.linspace(0, wide.shape[1] - 1, _MOST_DRAWN).round().astype(int)
    return wide.iloc[:, np.unique(chosen)]


def _name_lines(ax: Axes, wide: pd.DataFrame, colours: list[Any]) -> None:
    """Names in the margin, in the order of the lines' last values and joined to them. Where there
    is no room for all, the highest and the lowest are named."""
    last = wide.ffill().to_numpy()[-1]
    order = [k for k in np.argsort(last) if not np.isnan(last[k])]
    room = int((ax.figure.bbox.height / ax.figure.dpi - 0.6) * _NAMES_AN_INCH)
    if len(order) > room:
        order = order[:5] + order[-5:]
    low, high = ax.get_ylim()
    step = 1 / room
    offsets = step * np.arange(len(order))
    wanted = (last[order] - low) / (high - low) - offsets
    upwards, downwards = np.maximum.accumulate(wanted), np.minimum.accumulate(wanted[::-1])[::-1]
    places = np.clip((upwards + downwards) / 2, 0, 1 - step * (len(order) - 1)) + offsets
    for k, place in zip(order, places, strict=True):
        ax.annotate(
            literal(wide.columns[k]),
            (len(wide) - 1, last[k]),
            (1.03, place),
            textcoords="axes fraction",
            arrowprops={"arrowstyle": "-", "color": colours[k], "lw": 0.4, "relpos": (0, 0.5)},
            color=colours[k],
            fontsize=7,
            va="center",
            annotation_clip=False,
        )


def _draw_series(ax: Axes, whole: pd.DataFrame, name: Hashable | None) -> None:
    wide = _drawn(whole)
    values, count = wide.to_numpy(), wide.shape[1]
    missing = np.isnan(values)
    lines = ax.plot(values, linewidth=0.9, alpha=0.9 if count <= 20 else 0.55)
    padded = np.pad(missing, ((1, 1), (0, 0)), constant_values=True)
    alone = np.argwhere(~missing & padded[:-2] & padded[2:])  # a line would not show these
    ax.plot(alone[:, 0], values[alone[:, 0], alone[:, 1]], ".", color=GREY, markersize=3)
    ax.margins(x=0.01)
    _name_lines(ax, wide, [line.get_color() for line in lines])
    part = f", {count} of {whole.shape[1]:,} units" if count < whole.shape[1] else ""
    ax.set_title(("The series" if name is None else literal(name)) + part)
    time_ticks(ax, wide.index)


def _draw_gaps(ax: Axes, wide: pd.DataFrame) -> None:
    colours = optional_module("matplotlib.colors", "plot").ListedColormap(["#d5e1f0", RED])
    missing = wide.isna().to_numpy().T
    ax.imshow(missing, aspect="auto", cmap=colours, vmin=0, vmax=1, interpolation="nearest")
    name_ticks(ax.yaxis, wide.columns)
    ax.set_title("Missing values, in red")
    time_ticks(ax, wide.index)


def _height(wide: pd.DataFrame) -> float:
    return max(3.4, 1.3 + wide.shape[1] / _NAMES_AN_INCH) if wide.shape[1] <= 50 else 4.4


def series_figure(wide: pd.DataFrame, name: Hashable | None, page: bool = False) -> Figure:
    """The series and, except on a web `page`, a map of any missing values."""
    ragged = bool(_drawn(wide).isna().to_numpy().any())
    made, axes = figure(1 + (ragged and not page), page, 5.6 if ragged else 8, _height(wide))
    _draw_series(axes[0], wide, name)
    for ax in axes[1:]:
        _draw_gaps(ax, _drawn(wide))
    fit_fonts(made)
    return made
