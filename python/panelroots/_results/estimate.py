"""The long-run coefficients that an estimator found."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any

import pandas as pd

from .. import _core
from .._errors import OptionError, counted
from .._options import (
    flag,
    is_per_unit,
    number,
    per_unit,
    probability,
)
from . import footnotes, html, migration, storage, text
from .export import Exportable
from .sheet import Block, Entry, Number, Row, Sheet, decimal, one_line, stars
from .style import Words, styled
from .table import Table
from .tabulated import Tabulated

#: Degrees of freedom at which Student's t is the normal distribution.
NORMAL_DEGREES = 1e9


@dataclass(frozen=True, eq=False, repr=False)
class Estimate(Exportable):
    """Slopes of y on x, with their intervals and tests.

    Attributes
    ----------
    params : Series
        The estimates, by regressor.
    std_errors : Series
        For `fmols` and `dols` these allow for `bias`, so that the 95% interval is the estimate
        plus or minus 1.96 of them.
    tvalues : Series
        The t-ratios of the papers, which take units to be independent and are often too large. For
        a group mean this is Pedroni's (2001) sum of the units' own over sqrt(N).
    ratios : Series
        The t-ratios that are printed, and that `pvalues` go with: the estimate over its error.
    units, unit_std_errors : DataFrame
        Each unit's own slopes and their textbook errors, a column for each regressor.
    y_name : str or None
        The name of the dependent variable.
    bias, noise, degrees : Series
        Intervals and tests take the estimate less the true slope to be `bias` plus `noise` times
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

    name: str
    params: pd.Series[float]
    std_errors: pd.Series[float]
    tvalues: pd.Series[float]
    units: pd.DataFrame
    unit_std_errors: pd.DataFrame
    nobs: pd.Series[int]
    options: dict[str, Any]
    notes: tuple[str, ...]
    dropped: dict[Hashable, str]
    _t_per_unit: pd.Series[float]
    bias: pd.Series[float]
    noise: pd.Series[float]
    degrees: pd.Series[float]
    ratios: pd.Series[float]
    _pvalues: pd.Series[float] | None = None  # as stored, since systems differ in the last digit
    _function: str = ""
    y_name: str | None = None

    @property
    def pvalues(self) -> pd.Series[float]:
        """Two-sided, for coefficients of zero."""
        if self._pvalues is not None:
            return self._pvalues.rename("pvalue")
        return self.test(0.0)["pvalue"]

    def test(
        self, value: float | Sequence[float] | Mapping[str, float] = 1.0, *, corrected: bool = False
    ) -> pd.DataFrame:
        """Two-sided tests that each coefficient is `value`.

        Parameters
        ----------
        value : float, sequence or mapping
            One number, or one for each regressor.
        corrected : bool
            Test the estimates less their `bias`, which is sharper where the bias is large.

        Returns
        -------
        DataFrame
            `pvalue` is below 0.05 exactly when `value` lies outside the 95% interval. `statistic`
            is the papers' t-ratio for `value`, as in `tvalues`; the p-value does not come from it.
        """
        names = self.params.index
        given = value if is_per_unit(value) else [value] * len(names)
        try:
            values = per_unit("value", given, names, partial(number, "value"), "regressors")
        except ValueError as error:
            raise OptionError(str(error)) from None
        t = self.tvalues - self._t_per_unit * values
        centre, errors = self._errors(corrected)
        pvalues = [
            _core.slope_pvalue(*error, d) for error, d in zip(errors, centre - values, strict=True)
        ]
        return pd.DataFrame({"value": values, "statistic": t, "pvalue": pvalues})

    def conf_int(self, level: float = 0.95, *, corrected: bool = False) -> pd.DataFrame:
        """Confidence intervals, centred on the estimates.

        Parameters
        ----------
        level : float
            The coverage.
        corrected : bool
            Centre them on the estimates less their `bias`, which makes them narrower.

        Returns
        -------
        DataFrame
            Columns lower and upper.
        """
        if probability("level", level) < 0.5:
            raise OptionError(f"level is the coverage, like 0.95; got {level!r}")
        centre, errors = self._errors(corrected)
        widths = [_core.slope_half_width(*error, level) for error in errors]
        return pd.DataFrame({"lower": centre - widths, "upper": centre + widths})

    def _errors(self, corrected: bool) -> tuple[pd.Series[float], list[tuple[float, float, float]]]:
        """Where intervals are centred, and the bias, noise and degrees of each centre."""
        removed = self.bias * flag("corrected", corrected)
        errors = zip(self.bias - removed, self.noise, self.degrees, strict=True)
        return self.params - removed, list(errors)

    @property
    def model(self) -> str:
        """The deterministic terms and the dynamics, in words."""
        options, trend = self.options, self.options.get("trend")
        parts = [text.TREND_WORDS[trend] if isinstance(trend, str) else "deterministics by unit"]
        if "leads" in options:
            parts.append(f"{counted(options['lags'], 'lag')}, {counted(options['leads'], 'lead')}")
        return "; ".join(parts + ["period means removed"] * bool(options.get("demean")))

    def _size(self) -> str:
        rows = f", {counted(self.nobs.sum(), 'row')}" if len(self.nobs) else ""
        return counted(len(self.units), "unit") + rows

    def _sheets(self) -> list[Sheet]:
        columns = pd.concat([self.params, self.std_errors, self.conf_int()], axis=1)
        rows: list[Row] = []
        for (name, *numbers), t, p in zip(
            columns.itertuples(), self.ratios, self.pvalues, strict=True
        ):
            shown = [*map(text.coefficient, numbers), decimal(t, 2), Number(text.pvalue_text(p), p)]
            rows.append([str(name), *map(Entry, shown)])
        head = ["", "estimate", "std. error", "95% lower", "95% upper", "t", "p-value"]
        model = f"{dependent_note(self)}{self.name}: {self._size()}; {self.model}."
        notes = [model, *footnotes.of(self)]
        return [Sheet(self.name, head, [Block(rows)], notes)]

    def summary(self) -> str:
        """The coefficients and the notes, as text."""
        notes = text.labelled(("Note", note) for note in self.notes)
        head = f"{self.name}: {self._size()}; {self.model}"
        return "\n".join([head, *text.bare_sheet(self._sheets()[0]), *notes])

    __str__ = summary

    def __repr__(self) -> str:
        return one_line(
            f"<{self.name}: {', '.join(f'{k} {v:.4f}' for k, v in self.params.items())}>"
        )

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
        pairs = zip(self.units.to_numpy(), self.unit_std_errors.to_numpy(), strict=True)
        names, records, rows = list(self.params.index), [], list[Row]()
        for label, (slopes, errors) in zip(self.units.index.tolist(), pairs, strict=True):
            own = list(zip(names, slopes.tolist(), errors.tolist(), strict=True))
            records += [
                {"unit": label, "regressor": x, "estimate": b, "std_error": se} for x, b, se in own
            ]
            entries = (Entry(text.coefficient(b), aside=text.coefficient(se)) for _, b, se in own)
            rows.append([str(label), *entries])
        panel: Row = ["Panel", *(replace(starred(self, x), stars="") for x in names)]
        notes = [
            f"{dependent_note(self)}Model: {self.model}. Standard errors in brackets. Those of the "
            "units are asymptotic, and too small in a short sample.",
            *(note.after("Panel: " * (note.kind == "method")) for note in footnotes.of(self)),
        ]
        head, blocks = ["Unit", *map(str, names)], [Block(rows), Block([panel])]
        sheet = Sheet(f"{self.name}, unit by unit", head, blocks, notes, aside="std. error")
        return Table(Tabulated(sheet, records))

    def _stored(self, data: bool) -> dict[str, Any]:
        """An estimate holds no series, so `data` adds nothing."""
        content = {field.name.lstrip("_"): getattr(self, field.name) for field in fields(self)}
        content |= {"pvalues": self.pvalues, "nobs": self.nobs.tolist()}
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


def starred(estimate: Estimate, name: Any) -> Entry:
    """A coefficient as a paper prints it."""
    value, error = (text.coefficient(s[name]) for s in (estimate.params, estimate.std_errors))
    return Entry(value, stars(estimate.pvalues[name]), aside=error)


def dependent_note(estimate: Estimate) -> str:
    return "" if estimate.y_name is None else f"Dependent variable: {estimate.y_name}. "


def estimate_fields(stored: dict[str, Any]) -> dict[str, Any]:
    """The arguments of Estimate, from what `to_dict` gave."""
    stored = migration.stored(stored)
    units, errors = (storage.table_from(stored[name]) for name in ("units", "unit_std_errors"))
    nobs = stored["nobs"]
    found = {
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
    for field in fields(Estimate):  # the others have a number for each regressor
        if field.name not in found:
            numbers = stored[field.name.lstrip("_")].values()
            found[field.name] = pd.Series(list(numbers), units.columns, dtype=float)
    return found
