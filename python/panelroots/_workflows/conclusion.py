"""Weighs the tests that `diagnose` ran, and puts the outcome in plain words."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field

from .._results.result import Result

#: Below these, a root of 0.9 goes undetected too often for a non-rejection to say much.
_FEW_PERIODS, _FEW_VALUES = 30, 600


@dataclass
class Evidence:
    n_units: int
    n_periods: int
    trend: str
    level: float
    correlation: Result | None
    main: Result = field(init=False)
    """The unit-root test that suits the dependence found."""
    observed: Result | None = None
    """Under dependence, the test of the series as they are."""
    common: Result | None = None
    stationarity: list[Result] = field(default_factory=list)
    around_trends: Result | None = None
    """The stationarity test with trends, where the model has none."""
    differences: Result | None = None
    support: list[Result] = field(default_factory=list)
    cointegration: list[Result] = field(default_factory=list)
    stationary: list[Hashable] = field(default_factory=list)

    def add_support(self, result: Result | None) -> None:
        self.support += [result] if result else []

    @property
    def dependent(self) -> bool:
        """CD misses correlations that cancel; the LM test finds them where its p-value is sound."""
        if self.correlation is None:
            return False
        sound = self.correlation.method == "simulated"
        return self.correlation.reject(self.level) or (
            sound and self.correlation.rows["scaled_lm"][1] <= 0.01
        )

    @property
    def rejects_stationarity(self) -> bool:
        """The tests share the level between them."""
        return any(test.reject(self.level / len(self.stationarity)) for test in self.stationarity)

    @property
    def deciding(self) -> Result:
        return self.observed or self.main

    @property
    def rejects_unit_roots(self) -> bool:
        return self.deciding.reject(self.level)


def _named(result: Result) -> str:
    name = {
        "fisher": "Fisher",
        "hadri": "Hadri",
        "pcadf": "pCADF",
        "harris_tzavalis": "Harris-Tzavalis",
    }
    test = name.get(result.options["function"], result.options["function"].upper())
    return f"bootstrapped {test}" if result.method == "bootstrap" and test == "IPS" else test


def _order(e: Evidence) -> tuple[str, str]:
    around = " around a linear trend" if e.trend == "ct" else ""
    if e.rejects_unit_roots:
        if e.rejects_stationarity:
            return (
                "mixed",
                (
                    f"The panel looks mixed: some units are stationary{around} and others have a"
                    " unit root, since both nulls are rejected. Stationary series that revert very"
                    " slowly, or that have breaks, give the same pattern."
                ),
            )
        checked = ", and the null of stationarity is not" if e.stationarity else ""
        return (
            "I(0)",
            (
                f"The evidence favours stationarity{around}, I(0): the null that all units have a"
                f" unit root is rejected{checked}. A rejection shows only that some units are"
                " stationary; others may have a unit root."
            ),
        )
    if e.differences is not None and not e.differences.reject(e.level):
        if e.n_periods < 15:
            return (
                "inconclusive",
                (
                    "The tests cannot settle the order of integration: unit roots are rejected in"
                    " neither the levels nor the differences."
                ),
            )
        return (
            "I(2)",
            (
                "The series look I(2) or higher: unit roots are rejected in neither the levels nor"
                " the differences. Consider logs, or growth rates."
            ),
        )
    if e.rejects_stationarity:
        differences = ", and the differences reject unit roots" if e.differences else ""
        return (
            "I(1)",
            (
                "The series look I(1): unit roots are not rejected in the levels, stationarity is "
                f"rejected{differences}. Work with differences, or test for cointegration."
            ),
        )
    return (
        "inconclusive",
        (
            "The tests cannot tell I(0) from I(1): neither unit roots nor stationarity is rejected,"
            " so they have little power on these data."
        ),
    )


def _dependence(e: Evidence) -> str:
    if e.correlation is None:
        return "Dependence between the units could not be tested, and was assumed away."
    if not e.dependent:
        return "No cross-section dependence was found."
    mean = e.correlation.details["mean_correlation"]
    return (
        f"The units are dependent (mean residual correlation {mean:.2f}), so only tests that allow"
        " for that were used."
    )


def _disagreement(e: Evidence) -> list[str]:
    tests = list({id(r): r for r in [e.deciding, e.main, *e.support]}.values())
    sides = [[_named(r) for r in tests if r.reject(e.level) is side] for side in (True, False)]
    if not all(sides):
        return []
    yes, no = (" and ".join(side) for side in sides)
    sentences = [
        f"The tests disagree: unit roots are rejected by {yes}, but not by {no}, so treat this"
        " conclusion as tentative."
    ]
    if (
        e.observed is not None
        and e.main is not e.observed
        and e.main.reject(e.level) != e.observed.reject(e.level)
    ):
        sentences.append(
            "CIPS removes what the units share, and needs longer series; either may explain it."
            if e.observed.reject(e.level)
            else (
                "Some units seem to revert towards what they share, which may itself have a unit"
                " root."
            )
        )
    return sentences


def _cointegration(e: Evidence, order: str) -> list[str]:
    if not e.cointegration or order not in ("I(1)", "inconclusive", "mixed"):
        return []
    found = [result.reject(e.level) for result in e.cointegration]
    if all(found):
        return ["Some units appear cointegrated with x; fmols and dols estimate the relation."]
    return [
        "The tests disagree on cointegration with x."
        if any(found)
        else "No cointegration with x was found."
    ]


def conclude(e: Evidence) -> tuple[str, str]:
    """The order of integration, and the conclusion."""
    order, opening = _order(e)
    sentences = [opening, _dependence(e), *_disagreement(e)]
    if not e.rejects_stationarity and any(test.reject(e.level) for test in e.stationarity):
        sentences.append(
            "One of the two stationarity tests does reject, but too weakly to count alone."
        )
    if order == "I(1)" and e.around_trends is not None and not e.around_trends.reject(e.level):
        sentences.append("Stationarity around linear trends cannot be ruled out, though.")
    if e.level < e.deciding.pvalue <= 2 * e.level:
        sentences.append(
            f"Unit roots are close to being rejected (p = {e.deciding.pvalue:.2f}), so some units"
            " may be stationary."
        )
    if e.rejects_unit_roots:
        sentences.append(
            f"Taken one by one, {len(e.stationary):,} of the {e.n_units:,} units can be shown "
            f"stationary at a false discovery rate of {100 * e.level:g}%."
        )
        if e.common is not None and e.common.pvalue > 0.10:
            sentences.append(
                "The units' mean does not reject a unit root, so they may share a stochastic trend."
            )
    elif order != "inconclusive" and (
        e.n_periods < _FEW_PERIODS or e.n_units * e.n_periods < _FEW_VALUES
    ):
        sentences.append(
            "With so few observations the tests have little power against slow mean reversion."
        )
    return order, " ".join(sentences + _cointegration(e, order))
