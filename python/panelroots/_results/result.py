"""The result of a test."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .._options import probability
from . import html, listing, plots, storage, text
from .export import Exportable
from .record import Record
from .sheet import Sheet
from .style import Words, styled
from .table import Table
from .unit_rows import unit_rows
from .writing import written

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LEVELS = (0.01, 0.05, 0.10)


@dataclass(frozen=True, eq=False, repr=False)
class Result(Record, Exportable):
    """What a test found. ``print(result)`` states both hypotheses and the verdict.

    Attributes
    ----------
    name, null, alternative : str
        The test and its hypotheses, in words.
    statistic, pvalue : float
        Of the first row of `statistics`. With ``method="none"`` the p-value is NaN.
    critical_values : dict
        By level: 0.01, 0.05 and 0.10, as far as the replications resolve them.
    tail : str
        Whether "lower", "upper" or "both" values of the statistic reject.
    method : str
        How the p-value was got: "bootstrap", "simulated", "asymptotic" or "none".
    options : dict
        Every option as it was resolved, with the seed and the version.
    details : dict
        The test's own numbers and tables. After replications, "pvalue_se" is the p-value's Monte
        Carlo error, and "null_model" tells what was fitted. "pvalue_held" is the p-value with the
        common part held, and "pvalue_textbook" that of ``method="asymptotic"``; where its verdict
        at 5% is another, "disagreement" says why.
    notes : tuple of str
        Remarks on the data and the options. Each has a `kind`, an `audience` ("reader" or
        "analyst"), and `for_reader`, the words that exports print.
    dropped : dict
        Why each unit was left out, under ``bad_units="drop"``.
    n_periods : int
        The length of the panel that was tested.
    y_name : str or None
        The name of the dependent variable, in a test that has an x.
    withheld : tuple of str
        The details that are absent because the result was read from JSON that held no data.

    Examples
    --------
    >>> result = pr.ips(pr.datasets.parity(), value="q", lags=2, method="asymptotic")
    >>> list(result.statistics.index), result.n_units
    (['w_t_bar', 'lm_bar'], 17)
    >>> pr.Result.from_json(result.to_json()) == result
    True
    """

    __module__ = "panelroots"

    def summary(self, level: float = 0.05) -> str:
        """Both hypotheses, the statistics, and the verdict at `level`, as text."""
        return text.result_summary(self, probability("level", level))

    def __str__(self) -> str:
        return self.summary()

    def __repr__(self) -> str:
        bound = "<" * text.at_floor(self.pvalue, self)
        pvalue = f", p-value {bound}{self.pvalue:.4g} ({self.method})" * (self.method != "none")
        return f"<{self.name}: statistic {self.statistic:.4f}{pvalue}>"

    def __eq__(self, other: object) -> bool:
        """The data are not compared, so a result equals what its JSON gives back."""
        return isinstance(other, Result) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.name, self.statistic))

    def _repr_html_(self) -> str:
        return html.fragment([html.result_section(self)])

    def _sheets(self) -> list[Sheet]:
        return [listing.results_sheet([(self.name, self)], self.name)]

    def _functions(self) -> list[str]:
        return [self.options["function"]]

    def unit_table(self) -> Table:
        """A `Table` of each unit's statistic, autoregressive coefficient, lags and break dates.

        Its `to_frame` has every column of `units`.
        """
        return Table(unit_rows(self))

    def _stored(self, data: bool) -> dict[str, Any]:
        return storage.result_to_dict(self, data)

    @classmethod
    def from_json(cls, source: str | bytes) -> Result:
        """Reads what `to_json` wrote."""
        return storage.loaded(source, "result", lambda stored: cls(**storage.result_fields(stored)))

    def to_html(
        self,
        path: Any = None,
        *,
        caption: Words | None = None,
        notes: bool | Words = True,
        digits: int | None = None,
    ) -> str:
        """A self-contained page with plots. The options are those of `to_latex`."""
        (sheet,) = styled([text.statistics_sheet(self)], caption, notes, digits)
        return html.page(sheet.title, [html.result_section(self, "Result", True, sheet)], path)

    def to_markdown(
        self,
        path: Any = None,
        *,
        caption: Words | None = None,
        notes: bool | Words = True,
        digits: int | None = None,
    ) -> str:
        """A pipe table, with the notes as its last rows. The options are those of `to_latex`."""
        (sheet,) = styled([listing.with_nulls([(self.name, self)])], caption, notes, digits)
        return written(listing.one_table(sheet), path)

    def plot(self, kind: str | None = None) -> Figure:
        """A matplotlib Figure, by default of the usual kinds for this test.

        `kind` is "units", "null", "correlations", "factors", "trends", "breaks" or "episodes".
        """
        return plots.result(self, kind)
