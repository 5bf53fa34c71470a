"""Explosive episodes, in words and in a plot."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from .._errors import first_few
from .._figures import BLUE, RED, time_ticks
from .break_dates import date_text
from .record import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_TOLD = 8


def episodes_text(episodes: pd.DataFrame) -> str:
    rows = zip(episodes["start"], episodes["end"], episodes["direction"], strict=True)
    spans = [f"{date_text(start)} to {date_text(end)} ({way})" for start, end, way in rows]
    return first_few(spans, len(spans), _MOST_TOLD) if spans else "none"


def plot_sequence(ax: Axes, result: Record) -> None:
    """BSADF against its threshold, with the episodes shaded."""
    details = result.details
    periods = details["bsadf"].index
    name = "mean BSADF" if result.n_units > 1 else "BSADF"
    ax.plot(details["bsadf"].to_numpy(), color=BLUE, linewidth=1.1, label=name)
    if "threshold" in details:
        ax.plot(details["threshold"].to_numpy(), "k--", linewidth=1, label="95% threshold")
        labels, episodes = periods.to_flat_index(), details["episodes"]
        starts, ends = (labels.get_indexer(episodes[edge]) for edge in ("start", "end"))
        for k, (start, end) in enumerate(zip(starts, ends, strict=True)):
            label = None if k else "episode"
            ax.axvspan(start - 0.5, end + 0.5, color=RED, alpha=0.2, linewidth=0, label=label)
    time_ticks(ax, periods)
    ax.set_title("Evidence of explosive growth")
    ax.legend(fontsize=8)
