"""The number of common factors that `n_factors` found."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

import pandas as pd

from .._errors import counted


@dataclass(frozen=True, eq=False)
class FactorCount:
    """What `n_factors` found.

    Attributes
    ----------
    n_factors : int
        The number that the criterion chose.
    criterion : str
        Its name.
    table : DataFrame
        The criterion and the share of variance explained, by number of factors.
    notes : tuple of str
        Cautions.
    dropped : dict
        The units that were left out, with the reasons.

    Examples
    --------
    >>> count = pr.n_factors(pr.simulate.autoregressive(50, 100, factor=1.0))
    >>> count.table.columns.tolist()
    ['criterion', 'variance_share']
    """

    __module__ = "panelroots"

    n_factors: int
    criterion: str
    table: pd.DataFrame
    notes: tuple[str, ...]
    dropped: dict[Hashable, str]

    def summary(self) -> str:
        """The choice and its table, as text."""
        head = f"Criterion {self.criterion}: {counted(self.n_factors, 'common factor')}"
        return "\n".join([head, self.table.round(4).to_string(), *self.notes])

    __str__ = summary
