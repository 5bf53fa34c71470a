"""What all plots share. They need matplotlib, which is imported only when one is drawn."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ._errors import optional_module, shown

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

BLUE, RED, GREY = "#1f5fa8", "#c4402f", "#8a8f98"
MOST_NAMED = 40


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


def literal(label: object) -> str:
    """Text that matplotlib will not read as mathematics."""
    text = "".join(c if c.isprintable() else " " for c in str(label))
    return (text if len(text) <= 24 else text[:23] + "…").replace("$", r"\$")


def name_ticks(axis: Any, labels: Sequence[Any] | pd.Index[Any], **style: Any) -> None:
    if len(labels) <= MOST_NAMED:
        size = 8 if len(labels) <= 25 else 6
        axis.set_ticks(range(len(labels)), [literal(x) for x in labels], fontsize=size, **style)


def time_ticks(ax: Axes, periods: pd.Index[Any]) -> None:
    ticks = np.unique(np.linspace(0, len(periods) - 1, 5).round().astype(int))
    ax.set_xticks(ticks, [literal(shown(periods[t]).strip("'")) for t in ticks], fontsize=8)
