"""The result of a test."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .._options import probability
from . import html, latex, listing, plots, storage, text
from .export import Exportable, written
from .record import Record
from .sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LEVELS = (0.01, 0.05, 0.10)


@dataclass(frozen=True, eq=False, repr=False)
class Result(Record, Exportable):
    """What a test found. `print(result)` states both hypotheses and the verdict.

    `statistic`, `pvalue` and `critical_values` belong to the first row of `statistics`. `tail`
    says whether "lower", "upper" or "both" values of it reject. With method="none" the p-values
    are NaN and there are no critical values.
    """

    __module__ = "panelroots"

    def summary(self, level: float = 0.05) -> str:
        return text.result_summary(self, probability("level", level))

    def __str__(self) -> str:
        return self.summary()

    def __repr__(self) -> str:
        bound = "<" * text.at_floor(self.pvalue, self)
        pvalue = f", p-value {bound}{self.pvalue:.4g} ({self.method})" * (self.method != "none")
        return f"<{self.name}: statistic {self.statistic:.4f}{pvalue}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.name, self.statistic))

    def _repr_html_(self) -> str:
        return html.fragment([html.result_section(self)])

    def _sheets(self) -> list[Sheet]:
        return [listing.results_sheet([(self.name, self)], self.name)]

    def to_dict(self) -> dict[str, Any]:
        """Everything, as plain Python types, with None for NaN."""
        return storage.result_to_dict(self)

    def to_json(self) -> str:
        """Strict JSON with a format version. Every later release reads it."""
        return storage.dumps(self.to_dict())

    @classmethod
    def from_json(cls, source: str | bytes) -> Result:
        """Reads what `to_json` wrote."""
        return storage.loaded(source, "result", lambda stored: cls(**storage.result_fields(stored)))

    def to_html(self, path: Any = None) -> str:
        """A self-contained page, also written to `path` if one is given."""
        return html.result_page(self, path)

    def to_latex(self, path: Any = None) -> str:
        """A tabular that needs no package, also written to `path` if one is given."""
        return written(latex.tabular(self._sheets()[0]), path)

    def to_markdown(self, path: Any = None) -> str:
        """A pipe table, also written to `path` if one is given."""
        return written(listing.results_markdown([(self.name, self)]), path)

    def plot(self, kind: str | None = None) -> Figure:
        """One of "units", "null", "correlations", "factors", "trends", "breaks"; or the usual ones."""
        return plots.result(self, kind)
