"""The table that `rolling` returns, which draws itself."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from pandas.plotting import PlotAccessor

from .._figures import BLUE, GREY, RED, figure, fit_fonts, literal, time_ticks

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ORDERS = ["I(0)", "mixed", "inconclusive", "I(1)", "I(2)", "explosive"]


def _line(ax: Axes, values: Any, label: str) -> None:
    ax.plot(np.asarray(values), color=BLUE, linewidth=1.3, marker="." if len(values) < 60 else "")
    ax.set_ylabel(literal(label))


def _draw(frame: pd.DataFrame) -> Axes:
    names = [c.removeprefix("estimate_") for c in frame.columns if c.startswith("estimate_")]
    tested = "pvalue" in frame and bool(frame["pvalue"].notna().any())
    rows = len(names) or 1 + tested
    made, (blank,) = figure(1, width=8, height=1 + 2 * rows)
    blank.remove()
    axes: list[Axes] = list(made.subplots(rows, 1, sharex=True, squeeze=False)[:, 0])
    steps = np.arange(len(frame))
    for ax, name in zip(axes, names, strict=False):
        _line(ax, frame[f"estimate_{name}"], name)
        band = frame[f"lower_{name}"], frame[f"upper_{name}"]
        ax.fill_between(steps, *band, color=BLUE, alpha=0.15, linewidth=0, label="95% interval")
        ax.legend(fontsize=8, frameon=False)
    if "order" in frame:
        axes[0].plot([_ORDERS.index(order) for order in frame["order"]], "s", color=BLUE, ms=4)
        axes[0].set_yticks(range(len(_ORDERS)), _ORDERS)
    elif not names:
        _line(axes[0], frame["statistic"], "statistic")
    if tested:
        _line(axes[1], frame["pvalue"], "p-value")
        axes[1].axhline(0.05, color=RED, linestyle="--", linewidth=1, label="5%")
        axes[1].set_yscale("log")
        axes[1].yaxis.set_major_formatter("{x:g}")
        axes[1].tick_params(axis="y", which="minor", labelleft=False)
        axes[1].legend(fontsize=8, frameon=False)
    for ax in axes:
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(axis="y", color=GREY, alpha=0.2)
    time_ticks(axes[-1], frame.index)
    axes[-1].set_xlabel("last period of the window")
    axes[0].set_title(frame.attrs.get("title", ""))
    fit_fonts(made)
    return axes[0]


class _Plot(PlotAccessor):
    def __init__(self, frame: pd.DataFrame) -> None:
        super().__init__(frame)
        self._frame = frame

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        whole = self._frame.attrs.get("columns") == list(self._frame.columns)
        if arguments or options or not whole:
            return super().__call__(*arguments, **options)
        return _draw(self._frame)


class Windows(pd.DataFrame):
    """A DataFrame whose `plot()`, called with no arguments, suits a test run on windows."""

    @property
    def plot(self) -> Any:
        return _Plot(self)


def windows(frame: pd.DataFrame, title: str) -> pd.DataFrame:
    made: pd.DataFrame = Windows(frame)
    made.attrs = {"title": title, "columns": list(frame.columns)}
    return made
