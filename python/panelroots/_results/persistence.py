"""The roots and half-lives that `persistence` found."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from . import half_lives, html, storage, text
from .export import Exportable
from .sheet import Sheet, one_line
from .style import Words, styled
from .table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COUNTS = {"lags": "int64", "nobs": "int64"}


@dataclass(frozen=True, eq=False, repr=False)
class Persistence(Exportable):
    """Median-unbiased roots and half-lives, with their intervals.

    Attributes
    ----------
    root, root_interval : float, and a pair
        The root, if all units have the same one. For one series it is that series' own.
    half_life, half_life_interval : float, and a pair
        Of that root, in periods. An unbounded half-life is inf.
    units : DataFrame
        Each unit's root, root_low, root_high, half_life, half_life_low, half_life_high, lags and
        nobs. With a calendar it also has the half-lives in `time_unit`, such as years, years_low
        and years_high.
    common : Series
        The same roots and half-lives for the common root.
    stationary_share : float
        A lower confidence bound on the share of the units that are stationary. It is cautious, and
        is 0 for one series.
    level : float
        The coverage of the intervals, and the confidence of the bound.
    time_unit : str or None
        "years", "days" or "hours", or None if the periods are not dates.

    Examples
    --------
    >>> found = pr.persistence(pr.simulate.autoregressive(10, 80, root=0.5))
    >>> low, high = found.root_interval
    >>> bool(low < 0.5 < high)
    True
    """

    __module__ = "panelroots"

    units: pd.DataFrame
    common: pd.Series[float]
    stationary_share: float
    time_unit: str | None
    y_name: str | None
    options: dict[str, Any]
    notes: tuple[str, ...]
    dropped: dict[Hashable, str]

    @property
    def level(self) -> float:
        return float(self.options["level"])

    @property
    def root(self) -> float:
        return float(self.common["root"])

    @property
    def root_interval(self) -> tuple[float, float]:
        return float(self.common["root_low"]), float(self.common["root_high"])

    @property
    def half_life(self) -> float:
        return float(self.common["half_life"])

    @property
    def half_life_interval(self) -> tuple[float, float]:
        return float(self.common["half_life_low"]), float(self.common["half_life_high"])

    def _sheets(self) -> list[Sheet]:
        return [half_lives.sheet_of(self)]

    def summary(self) -> str:
        """The findings, each unit's row, and the notes, as text."""
        sheet = half_lives.sheet_of(self, half_lives.MOST_PRINTED)
        parts = [
            [one_line(sheet.title), *text.labelled(half_lives.findings(self))],
            text.bare_sheet(sheet),
            text.labelled(("Note", note) for note in (*half_lives.remarks(self), *self.notes)),
        ]
        return "\n\n".join("\n".join(part) for part in parts if part)

    __str__ = summary

    def __repr__(self) -> str:
        life = half_lives.in_words(self, self.common)
        return f"<Persistence: root {self.root:.3f}, half-life {life}>"

    def _repr_html_(self) -> str:
        sheet = half_lives.sheet_of(self, half_lives.MOST_PRINTED)
        return html.fragment([html.tag("h3", sheet.title), html.sheet_table(sheet)])

    def to_html(
        self,
        path: Any = None,
        *,
        caption: Words | None = None,
        notes: bool | Words = True,
        digits: int | None = None,
    ) -> str:
        """A self-contained page. The options are those of `to_latex`."""
        (sheet,) = styled(self._sheets(), caption, notes, digits)
        return html.page(sheet.title, [html.sheet_table(sheet)], path)

    def to_frame(self) -> pd.DataFrame:
        """A copy of `units`."""
        return self.units.copy()

    def _functions(self) -> list[str]:
        return ["persistence"]

    def unit_table(self) -> Table:
        """A `Table` of each unit's root and half-life, over the common ones."""
        return Table(half_lives.by_unit(self))

    def plot(self) -> Figure:
        """A matplotlib Figure of the units' roots and half-lives, each with its interval."""
        return half_lives.plot(self)

    def _stored(self, data: bool) -> dict[str, Any]:
        names = ("units", "common", "stationary_share", "time_unit", "y_name", "options")
        return {
            **storage.header("panelroots.persistence"),
            **{name: storage.plain(getattr(self, name)) for name in names},
            **storage.notes_to_dict(self.notes),
            "dropped": storage.dropped_to_list(self.dropped),
        }

    @classmethod
    def from_json(cls, source: str | bytes) -> Persistence:
        """Reads what `to_json` wrote."""
        return storage.loaded(source, "persistence", lambda stored: cls(**_fields(stored)))


def _fields(stored: dict[str, Any]) -> dict[str, Any]:
    """No number is ever missing, so JSON's null stands for an unbounded half-life."""
    return {
        "units": storage.table_from(stored["units"]).fillna(math.inf).astype(_COUNTS),
        "common": pd.Series(stored["common"], dtype=float).fillna(math.inf),
        "stationary_share": float(stored["stationary_share"]),
        "time_unit": stored["time_unit"],
        "y_name": stored["y_name"],
        "options": dict(stored["options"]),
        "notes": storage.notes_from(stored),
        "dropped": storage.dropped_from(stored["dropped"]),
    }
