"""The intervals and tests of FMOLS and DOLS."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import panelroots as pr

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
        found = estimator(*relation(rng, **DESIGNS[design]), pooled=pooled, threads=1)
        errors.append(abs(found.params.iloc[0] - 1))
        reaches.append(1.96 * found.std_errors.iloc[0])
    assert np.mean(np.less(errors, reaches)) >= 0.91
    for own in (slice(0, None, 2), slice(1, None, 2)):  # and not by being far too wide
        assert np.median(reaches[own]) < 1.6 * np.quantile(errors[own], 0.95)


def test_the_corrected_estimate_is_unbiased_and_its_interval_narrower():
    rng = np.random.default_rng(0)
    fits = [pr.fmols(*relation(rng, units=40), threads=1) for _ in range(40)]
    raw = np.mean([fit.params.iloc[0] - 1 for fit in fits])
    corrected = np.array([fit.conf_int(corrected=True).iloc[0] for fit in fits])
    assert abs(corrected.mean() - 1) < 0.15 * raw
    assert np.mean((corrected[:, 0] < 1) & (corrected[:, 1] > 1)) > 0.88
    assert np.diff(corrected).mean() < 0.7 * np.mean([np.diff(fit.conf_int()) for fit in fits])
    assert any("corrected=True" in note for fit in fits for note in fit.notes)


@pytest.mark.parametrize("method", ["auto", "asymptotic"])
@pytest.mark.parametrize(("estimator", "pooled"), ESTIMATORS)
def test_the_columns_agree(estimator, pooled, method):
    y, x = relation(np.random.default_rng(1))
    found = estimator(y - 0.8 * x, x, pooled=pooled, method=method)
    _, estimate, error, lower, upper, t, _ = str(found).splitlines()[2].split()
    estimate, error = float(estimate), float(error)
    assert float(t) == pytest.approx(estimate / error, abs=0.02)
    assert_allclose(
        np.float64([lower, upper]), estimate + np.array([-1.96, 1.96]) * error, atol=1e-3
    )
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
