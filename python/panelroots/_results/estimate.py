"""The long-run coefficients that an estimator found."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

import pandas as pd

from . import coefficients, html, migration, storage, text
from .export import Exportable
from .sheet import Sheet, one_line
from .slopes import Slopes
from .style import Words, styled
from .table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Estimate(Slopes, Exportable):
    """Slopes of y on x, with their intervals and tests.

    `coefficients` holds the rows that are printed, which are the ones to report. `params` and
    `tvalues` are the papers' own numbers, as other programs give them.

    Attributes
    ----------
    params : Series
        The estimates as the papers define them, by regressor, with no correction for `bias`.
    std_errors : Series
        Of `params`. For `fmols`, `dols` and `panel_ardl` they come from the bootstrap and allow for
        `bias`. The other estimators take them from the spread of the units' slopes.
    textbook_errors : Series
        The standard errors of the papers, which take the units to be independent.
    tvalues : Series
        The t-ratios of the papers, which are often too large. For a group mean of `fmols` or
        `dols` this is Pedroni's (2001) sum of the units' own over sqrt(N).
    ratios : Series
        The t-ratios that are printed, and that `pvalues` go with.
    units, unit_std_errors : DataFrame
        Each unit's own slopes and their textbook errors, a column for each regressor. They are NaN
        where a pooled estimator meets a regressor that does not vary in that unit.
    residuals : Panel or None
        The residuals of the estimator's regression. JSON holds them only with ``data=True``.
    details : dict
        The residuals' `cd` and `cips` statistics, the orders that were used and, for a dynamic
        model, the speed of adjustment and the short run.
    y_name : str or None
        The name of the dependent variable.
    bias, noise, degrees : Series
        Intervals and tests take `params` less the true slope to be `bias` plus `noise` times
        Student's t with these degrees of freedom.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(20, 60, beta=2)
    >>> found = pr.dols(y, x)
    >>> low, high = found.conf_int().loc["x1"]
    >>> bool(low < 2 < high), bool(found.test(1).loc["x1", "pvalue"] < 0.01)
    (True, True)
    """

    __module__ = "panelroots"

    @property
    def model(self) -> str:
        """The deterministic terms and the dynamics, in words."""
        return coefficients.model_of(self)

    def _sheets(self) -> list[Sheet]:
        return [coefficients.sheet_of(self)]

    def summary(self) -> str:
        """The coefficients and the notes, as text."""
        notes = text.labelled(("Note", n) for n in (*coefficients.remarks(self), *self.notes))
        head = text.wrapped(
            f"{self.name}: {coefficients.size_of(self)}; {self.model}", "", "  ", text.TABLE_WIDTH
        )
        return "\n".join([head, *text.bare_sheet(self._sheets()[0]), *notes])

    __str__ = summary

    def __repr__(self) -> str:
        estimates = (f"{name} {value:.4f}" for name, value in self._errors(None)[0].items())
        return one_line(f"<{self.name}: {', '.join(estimates)}>")

    def _html(self, sheet: Sheet) -> list[str]:
        return [html.sheet_table(sheet), html.unit_table(self.units)]

    def _repr_html_(self) -> str:
        return html.fragment([html.tag("h3", self.name), *self._html(self._sheets()[0])])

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
        return html.page(sheet.title, self._html(sheet), path)

    def _functions(self) -> list[str]:
        return [self._function]

    def unit_table(self) -> Table:
        """A `Table` of each unit's own slopes, over the panel's.

        Its `to_frame` has the columns unit, regressor, estimate and std_error.
        """
        return Table(coefficients.by_unit(self))

    def plot(self) -> Figure:
        """A matplotlib Figure of the units' own slopes, with the panel's estimate and interval."""
        return coefficients.plot(self)

    def _stored(self, data: bool) -> dict[str, Any]:
        content = {own.name.lstrip("_"): getattr(self, own.name) for own in fields(self)}
        kept = storage.panel_to_dict(self.residuals) if data and self.residuals else None
        content |= {"pvalues": self.pvalues, "nobs": self.nobs.tolist(), "residuals": kept}
        if self.ratios.equals(self.params / self.std_errors):
            del content["ratios"]
        return {
            **storage.header("panelroots.estimate"),
            **storage.plain(content),
            **storage.notes_to_dict(self.notes),
            "dropped": storage.dropped_to_list(self.dropped),
        }

    @classmethod
    def from_json(cls, source: str | bytes) -> Estimate:
        """Reads what `to_json` wrote."""
        return storage.loaded(source, "estimate", lambda stored: cls(**estimate_fields(stored)))


def estimate_fields(stored: dict[str, Any]) -> dict[str, Any]:
    """The arguments of Estimate, from what `to_dict` gave."""
    stored = migration.stored(stored)
    units, errors = (storage.table_from(stored[name]) for name in ("units", "unit_std_errors"))
    nobs = stored["nobs"]
    details = {key: storage.table_from(item) for key, item in stored["details"].items()}
    for key, item in details.items():
        if isinstance(item, dict):
            labels = units.index if key == "unit_adjustment" else list(item)
            details[key] = pd.Series(list(item.values()), labels, float)
    found = {
        "details": details,
        "residuals": stored["residuals"] and storage.panel_from(stored["residuals"], "residuals"),
        "name": stored["name"],
        "_function": stored["function"],
        "y_name": stored["y_name"],
        "units": units,
        "unit_std_errors": errors,
        "nobs": pd.Series(nobs, units.index[: len(nobs)], dtype="int64"),
        "options": dict(stored["options"]),
        "notes": storage.notes_from(stored),
        "dropped": storage.dropped_from(stored["dropped"]),
    }
    for name in (own.name for own in fields(Estimate)):
        if name not in found:  # the others have a number for each regressor
            numbers = stored[name.lstrip("_")].values()
            found[name] = pd.Series(list(numbers), units.columns, dtype=float)
    return found
