"""The number of common factors that `n_factors` found."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

import pandas as pd

from .._errors import counted


@dataclass(frozen=True, eq=False)
class FactorCount:
    """`table` has the criterion and the share of variance explained, by number of factors."""

    __module__ = "panelroots"

    n_factors: int
    criterion: str
    table: pd.DataFrame
    notes: tuple[str, ...]
    dropped: dict[Hashable, str]

    def summary(self) -> str:
        head = f"Bai-Ng criterion {self.criterion}: {counted(self.n_factors, 'common factor')}"
        return "\n".join([head, self.table.round(4).to_string(), *self.notes])

    __str__ = summary
