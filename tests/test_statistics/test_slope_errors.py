"""The estimators' intervals and tests."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal, stats

import panelroots as pr
from error_kinds import error_correcting

ESTIMATORS = [(pr.fmols, False), (pr.dols, True)]


def relation(rng, units=12, periods=40, root=0.5, factor=0, fall=1, feedback=0, spread=0, holes=0):
    """The mean slope is 1, and the error moves with the changes in x."""
    shocks, own = rng.standard_normal((2, periods + 20, units))
    common = rng.standard_normal((2, periods + 20, 1)) * rng.uniform(0, 2, (2, 1, units))
    volatility = np.where(np.arange(periods + 20) < 20 + periods // 3, fall, 1)[:, None]
    dx = (shocks + factor * common[0]) * volatility
    u = 0.5 * dx + (own + factor * common[1]) * volatility
    for t in range(1, len(u)):
        u[t] += root * u[t - 1]
    dx[1:] += feedback * u[:-1]
    x = dx[20:].cumsum(axis=0)
    y = x * rng.normal(1, spread, units) + u[20:]
    for unit in range(0, units, 2) if holes else ():
        y[: rng.integers(periods // 3), unit] = y[periods // 2 + unit, unit] = np.nan
    return y, x


DESIGNS = {
    "endogenous": {},
    "wide and short": {"units": 40, "periods": 22},
    "common factors": {"factor": 1},
    "falling volatility, ragged": {"fall": 3, "holes": 1, "periods": 50},
    "feedback to x": {"feedback": 0.3},
    "slopes differ": {"spread": 0.3},
}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("design", DESIGNS)
def test_intervals_cover(design):
    rng, errors, reaches = np.random.default_rng(0), [], []
    for panel in range(120):
        estimator, pooled = ESTIMATORS[panel % 2]
        found = estimator(*relation(rng, **DESIGNS[design]), pooled=pooled, reps=99, threads=1)
        errors.append(abs(found.coefficients["estimate"].iloc[0] - 1))
        reaches.append(np.ptp(found.conf_int().to_numpy()) / 2)
    assert np.mean(np.less(errors, reaches)) >= 0.91
    for own in (slice(0, None, 2), slice(1, None, 2)):  # and not by being far too wide
        assert np.median(reaches[own]) < 1.6 * np.quantile(errors[own], 0.95)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("name", "options"),
    [
        *(("panel_ardl", {"estimator": kind}) for kind in ("pmg", "mg", "dfe")),
        *((name, {}) for name in ("cs_ardl", "cs_dl")),
    ],
)
def test_intervals_cover_under_a_factor_and_unequal_speeds(name, options):
    rng, run = np.random.default_rng(0), getattr(pr, name)
    fits = [run(*error_correcting(rng, 15, 40), reps=49, threads=1, **options) for _ in range(100)]
    low, high = np.array([fit.conf_int().iloc[0] for fit in fits]).T
    assert np.mean((low < 1) & (high > 1)) >= 0.88
    assert np.median(high - low) < 1.5 * 2 * np.quantile(abs((low + high) / 2 - 1), 0.95)
    assert np.mean([fit.details.get("hausman_pvalue", 1) <= 0.05 for fit in fits]) <= 0.1


@pytest.mark.parametrize("estimator", [pr.mean_group, pr.cce, pr.amg])
def test_static_intervals_cover_under_a_factor(estimator):
    rng, reached = np.random.default_rng(0), []
    for _ in range(100):
        common = rng.standard_normal((2, 40, 1)) * rng.normal(1, 0.5, (2, 1, 15))
        dx, shocks = rng.standard_normal((2, 40, 15)) + common
        x, errors = dx.cumsum(axis=0), signal.lfilter([1], [1, -0.6], shocks, axis=0)
        low, high = estimator(x + errors, x, reps=49, threads=1).conf_int().iloc[0]
        reached.append(low < 1 < high)
    assert np.mean(reached) >= 0.88


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_short_panel_with_several_regressors_has_intervals_of_use():
    """FMOLS hardly follows the true slope here, which must not multiply its error."""
    rng, errors, reaches = np.random.default_rng(0), [], []
    for _ in range(100):
        x = (rng.standard_normal((3, 19, 18)) + np.reshape([1, 0, 1], (3, 1, 1))).cumsum(axis=1)
        y = x.sum(axis=0) + signal.lfilter([1], [1, -0.6], rng.standard_normal((19, 18)), axis=0)
        found = pr.fmols(y, dict(zip("abc", x, strict=True)), reps=99, threads=1)
        errors.append(abs(found.coefficients["estimate"] - 1))
        reaches.append(np.ptp(found.conf_int().to_numpy(), axis=1) / 2)
    assert np.less(errors, reaches).mean() >= 0.88
    assert (np.median(reaches, axis=0) < 1.2 * np.quantile(errors, 0.95, axis=0)).all()


def test_volatile_periods_cost_degrees_of_freedom():
    """Kish's share is 0.37 if a third of the periods are six times as volatile as the rest."""

    def degrees(fall):
        panels = (relation(np.random.default_rng(s), periods=60, fall=fall) for s in range(9))
        return min(pr.mean_group(*panel, reps=49).degrees.iloc[0] for panel in panels)

    assert degrees(1) == pytest.approx(60 / 3, rel=0.1)
    assert degrees(6) == pytest.approx(0.37 * 60 / 3, rel=0.2)


def test_the_printed_estimate_is_unbiased_and_its_interval_narrower():
    rng = np.random.default_rng(0)
    fits = [pr.fmols(*relation(rng, units=40), threads=1, reps=99) for _ in range(40)]
    raw = np.mean([fit.params.iloc[0] - 1 for fit in fits])
    corrected = np.array([fit.conf_int().iloc[0] for fit in fits])
    assert abs(corrected.mean() - 1) < 0.15 * raw
    assert np.mean((corrected[:, 0] < 1) & (corrected[:, 1] > 1)) > 0.88
    covering = [np.diff(fit.conf_int(corrected=False)) for fit in fits]
    assert np.diff(corrected).mean() < 0.7 * np.mean(covering)
    assert_allclose(np.ravel(covering), [3.92 * fit.std_errors.iloc[0] for fit in fits], rtol=1e-4)


@pytest.mark.parametrize("method", ["auto", "asymptotic"])
@pytest.mark.parametrize("estimator", [pr.fmols, pr.dols, pr.cce, pr.cs_dl])
def test_the_columns_agree(estimator, method):
    y, x = relation(np.random.default_rng(1))
    found = estimator(y - 0.8 * x, x, method=method)
    line = next(line for line in str(found).splitlines() if line.startswith("  x1"))
    estimate, error, lower, upper, t = np.float64(line.split()[1:6])
    law = stats.t(found.degrees.iloc[0])
    assert t == pytest.approx(estimate / error, abs=0.01, rel=0.005)
    assert_allclose([lower, upper], estimate + law.ppf([0.025, 0.975]) * error, atol=1e-3)
    tested = found.test(0.1)
    assert_allclose(tested["pvalue"], 2 * law.sf(abs(tested["statistic"])), rtol=1e-6)
    for level in (0.8, 0.95, 0.99):
        for corrected in (False, True):
            for end in found.conf_int(level, corrected=corrected).iloc[0]:
                assert_allclose(found.test(end, corrected=corrected)["pvalue"], 1 - level)


def test_the_papers_numbers_stay():
    y, x = relation(np.random.default_rng(2))
    found, papers = pr.fmols(y, x), pr.fmols(y, x, method="asymptotic")
    assert_allclose([found.params, found.tvalues], [papers.params, papers.tvalues], rtol=0)
    assert_allclose(found.tvalues, (found.units / found.unit_std_errors).sum() / np.sqrt(12))
    assert_allclose(papers.std_errors, np.sqrt((found.unit_std_errors**2).sum()) / 12)
    assert found.textbook_errors.equals(papers.std_errors)
    distance = abs(papers.params - 1) / papers.std_errors
    assert_allclose(papers.test(1)["pvalue"], 2 * stats.norm.sf(distance))
    assert pr.Estimate.from_json(found.to_json()).conf_int().equals(found.conf_int())


def test_the_errors_do_not_depend_on_the_true_slopes():
    y, x = relation(np.random.default_rng(3))
    assert_allclose(pr.fmols(y + 7 * x, x).std_errors, pr.fmols(y, x).std_errors, rtol=1e-7)


def test_a_spurious_regression_warns():
    y, x = np.random.default_rng(0).standard_normal((2, 60, 20)).cumsum(axis=1)
    with pytest.warns(UserWarning, match="may not be cointegrated"):
        assert "may not be cointegrated" in pr.dols(y, x).notes[-1]
