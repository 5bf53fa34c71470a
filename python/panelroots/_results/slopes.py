"""What an estimate holds, and the intervals and tests that follow from it."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._errors import OptionError
from .._options import flag, is_per_unit, number, per_unit, probability
from .._panel.panel import Panel
from .deferred import deferred


@dataclass(frozen=True, eq=False, repr=False)
class Slopes:
    """`Estimate` describes the fields."""

    name: str
    options: dict[str, Any]
    notes: tuple[str, ...]
    dropped: dict[Hashable, str]
    params: pd.Series[float] = deferred()
    std_errors: pd.Series[float] = deferred()
    textbook_errors: pd.Series[float] = deferred()
    tvalues: pd.Series[float] = deferred()
    units: pd.DataFrame = deferred()
    unit_std_errors: pd.DataFrame = deferred()
    nobs: pd.Series[int] = deferred()
    _t_per_unit: pd.Series[float] = deferred()
    bias: pd.Series[float] = deferred()
    noise: pd.Series[float] = deferred()
    degrees: pd.Series[float] = deferred()
    ratios: pd.Series[float] = deferred()
    details: dict[str, Any] = deferred()
    _pvalues: pd.Series[float] | None = None  # as stored, since systems differ in the last digit
    _function: str = ""
    y_name: str | None = None
    residuals: Panel | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {own.name: getattr(self, own.name) for own in fields(self)}

    @property
    def method(self) -> str:
        """ "bootstrap" if replications gave the errors, and "asymptotic" if a formula did."""
        return "bootstrap" if self.options.get("reps") else "asymptotic"

    @property
    def coefficients(self) -> pd.DataFrame:
        """The printed rows: estimate, std_error, statistic, pvalue, lower and upper (95%), which
        belong together, and beside them textbook_estimate and textbook_error."""
        centre, errors, _ = self._errors(None)
        own = {"estimate": centre, "std_error": errors, "statistic": self.ratios}
        textbook = {"textbook_estimate": self.params, "textbook_error": self.textbook_errors}
        return pd.DataFrame({**own, "pvalue": self.pvalues, **self.conf_int(), **textbook})

    @property
    def pvalues(self) -> pd.Series[float]:
        """Two-sided, for coefficients of zero."""
        if self._pvalues is not None:
            return self._pvalues.rename("pvalue")
        return self.test(0.0)["pvalue"]

    def test(
        self,
        value: float | Sequence[float] | Mapping[str, float] = 1.0,
        *,
        corrected: bool | None = None,
    ) -> pd.DataFrame:
        """Two-sided tests that each coefficient is `value`.

        Parameters
        ----------
        value : float, sequence or mapping
            One number, or one for each regressor.
        corrected : bool, optional
            Whether to test `params` less their `bias`. The default tests the printed estimates.

        Returns
        -------
        DataFrame
            `statistic` is the distance from `value` in standard errors, and `pvalue` is below 0.05
            exactly when `value` lies outside the 95% interval. `textbook_statistic` is the papers'
            t-ratio for `value`, as in `tvalues`.
        """
        names = self.params.index
        given = value if is_per_unit(value) else [value] * len(names)
        try:
            values = per_unit("value", given, names, partial(number, "value"), "regressors")
        except ValueError as error:
            raise OptionError(str(error)) from None
        centre, scales, errors = self._errors(corrected)
        gaps = centre - values
        return pd.DataFrame(
            {
                "value": values,
                "statistic": gaps / scales,
                "pvalue": [
                    _core.slope_pvalue(*error, d) for error, d in zip(errors, gaps, strict=True)
                ],
                "textbook_statistic": self.tvalues - self._t_per_unit * values,
            }
        )

    def conf_int(self, level: float = 0.95, *, corrected: bool | None = None) -> pd.DataFrame:
        """Confidence intervals, centred on the printed estimates.

        Parameters
        ----------
        level : float
            The coverage.
        corrected : bool, optional
            True centres them on `params` less their `bias`. False centres them on `params`, and
            widens them to cover the bias.

        Returns
        -------
        DataFrame
            Columns lower and upper.
        """
        if probability("level", level) < 0.5:
            raise OptionError(f"level is the coverage, like 0.95; got {level!r}")
        centre, _, errors = self._errors(corrected)
        widths = [_core.slope_half_width(*error, level) for error in errors]
        return pd.DataFrame({"lower": centre - widths, "upper": centre + widths})

    def cov_params(self) -> pd.DataFrame:
        """The covariance of the printed estimates: their errors, with the textbook's correlations.

        An estimate that was stored by release 0.2.0 or before has NaN off the diagonal.
        """
        errors = self._errors(None)[1]
        unknown = np.where(np.eye(len(errors)), 1.0, np.nan)
        covariance = np.outer(errors, errors) * np.asarray(
            self.details.get("correlations", unknown)
        )
        return pd.DataFrame(covariance, errors.index, errors.index)

    def _errors(
        self, corrected: bool | None
    ) -> tuple[pd.Series[float], pd.Series[float], list[tuple[float, float, float]]]:
        """Where intervals are centred, the centres' errors, and their bias, noise and degrees."""
        removes = self.method == "bootstrap" if corrected is None else flag("corrected", corrected)
        removed = self.bias * removes
        errors = list(zip(self.bias - removed, self.noise, self.degrees, strict=True))
        scales = [_core.slope_std_error(*error) if error[0] else error[1] for error in errors]
        return self.params - removed, pd.Series(scales, self.params.index), errors
