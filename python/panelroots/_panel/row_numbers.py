"""The index of a frame that was sorted or shuffled, and kept its old row numbers."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._errors import listed
from .calendar import Calendar, Placement


def are_out_of_order(index: pd.Index[Any]) -> bool:
    """Unnamed whole numbers, unlike years or dates, that do not rise."""
    if index.name is not None or index.dtype.kind not in "iu" or index.is_monotonic_increasing:
        return False
    if index.hasnans or not index.is_unique or index.min() < 0:
        return False
    return not all("1500" <= str(end) < "2300" and end > 999 for end in (index.min(), index.max()))


def in_given_order(index: pd.Index[Any], values: Any) -> Placement | None:
    """The rows as they stand, if the series are plainly smoother so than sorted by the index."""
    values = values[:, :50]
    with np.errstate(all="ignore"):
        given, by_index = (
            np.nansum(np.diff(rows, axis=0) ** 2, axis=0)
            for rows in (values, values[np.argsort(index.to_numpy())])
        )
        ratios = (given / by_index)[by_index > 0]
    if not len(ratios) or np.median(ratios) > 0.6:
        return None
    note = (
        f"The index ({listed(index, 3)}) looks like row numbers left over from a sort, so the rows "
        "were taken in the order given. If it is the time, call sort_index() first."
    )
    return Placement(Calendar(index, "number", index.to_numpy()), np.arange(len(index)), note)


def sorted_note(index: pd.Index[Any]) -> str:
    return (
        f"The rows were sorted by their index ({listed(index, 3)}). If that only holds old row "
        "numbers, and the rows were in order of time, call reset_index(drop=True) first."
    )
