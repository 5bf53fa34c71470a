"""The plot of a panel's series and gaps."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .._errors import optional_module
from .._figures import GREY, RED, figure, literal, name_ticks, time_ticks

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_DRAWN = 200


def series_figure(wide: pd.DataFrame, name: Hashable | None, managed: bool = True) -> Figure:
    n_units = wide.shape[1]
    chosen = np.unique(np.linspace(0, n_units - 1, _MOST_DRAWN).round().astype(int))
    values, labels = wide.to_numpy()[:, chosen], wide.columns[chosen]
    missing = np.isnan(values)
    made, axes = figure(2 if missing.any() else 1, managed, 5.6 if missing.any() else 9)
    lines = axes[0].plot(values, linewidth=0.9, alpha=0.9 if len(chosen) <= 20 else 0.45)
    padded = np.pad(missing, ((1, 1), (0, 0)), constant_values=True)
    alone = np.argwhere(~missing & padded[:-2] & padded[2:])  # a line would not show these
    axes[0].plot(alone[:, 0], values[alone[:, 0], alone[:, 1]], ".", color=GREY, markersize=3)
    if len(chosen) <= 10:
        names = [" " + literal(label) for label in labels]
        axes[0].legend(
            lines, names, fontsize=7, frameon=False, loc="upper left", bbox_to_anchor=(1, 1)
        )
    part = f", {len(chosen)} of {n_units:,} units" if len(chosen) < n_units else ""
    axes[0].set_title(("The series" if name is None else literal(name)) + part)
    if missing.any():
        colours = optional_module("matplotlib.colors", "plot").ListedColormap(["#d5e1f0", RED])
        axes[1].imshow(
            missing.T, aspect="auto", cmap=colours, vmin=0, vmax=1, interpolation="nearest"
        )
        name_ticks(axes[1].yaxis, labels)
        axes[1].set_title("Missing values, in red")
    for ax in axes:
        time_ticks(ax, wide.index)
    return made
