"""Outside references that need neither R nor files beyond the bundled ones."""

import numpy as np
import pytest
from scipy import stats

import panelroots as pr
from panelroots import _core
from reference.laws import hansen_by_quadrature

d = pr.distributions
TRENDS = ["n", "c", "ct"]


def test_bundled_panels():
    assert pr.Panel(pr.datasets.parity(), "q", unit="country", time="time").shape == (104, 17)
    assert pr.Panel(pr.datasets.grunfeld(), "inv", unit="firm", time="year").shape == (20, 10)


@pytest.mark.parametrize(
    ("trend", "nobs", "expected"),
    [  # MacKinnon (2010), Table 2
        ("n", None, [-2.56574, -1.94100, -1.61682]),
        ("c", None, [-3.43035, -2.86154, -2.56677]),
        ("ct", None, [-3.95877, -3.41049, -3.12705]),
        ("c", 25, [-3.7239, -2.9865, -2.6328]),
        ("ct", 25, [-4.3750, -3.6035, -3.2382]),
    ],
)
def test_dickey_fuller_quantiles(trend, nobs, expected):
    np.testing.assert_allclose(
        d.adf_quantile([0.01, 0.05, 0.10], trend, nobs), expected, atol=0.006
    )


def test_laws_of_df_gls_and_panic():
    # Elliott, Rothenberg and Stock (1996), Table 1; and -1 / (2 sqrt(w)) at the 5% point of
    # Cramer and von Mises's law, w = 0.03656.
    law = _core.UnitRootDistribution
    assert _core.unit_root_distribution([0.05], [0], law.gls_constant, True)[0] == pytest.approx(
        -1.95, abs=0.03
    )
    assert _core.unit_root_distribution([0.05], [100], law.gls_linear, True)[0] == pytest.approx(
        -3.03, abs=0.02
    )
    assert _core.unit_root_distribution([0.05], [0], law.bridge, True)[0] == pytest.approx(
        -0.5 / 0.03656**0.5, abs=0.01
    )


@pytest.mark.parametrize("trend", TRENDS)
def test_hansen_pvalues_match_quadrature(trend):
    t = np.arange(-5.5, 4, 0.1)
    for rho2 in [0.01, 0.02, 0.03, *np.arange(0.05, 0.99, 0.05), 0.98, 0.99, 0.999, 1]:
        assert (
            np.abs(d.hansen_pvalue(t, rho2, trend) - hansen_by_quadrature(t, rho2, trend)).max()
            < 0.002
        )
    np.testing.assert_allclose(d.hansen_pvalue(t, 0, trend), stats.norm.cdf(t), atol=1e-12)


@pytest.mark.parametrize("trend", TRENDS)
def test_pvalues_are_monotone_far_into_the_tails_and_invertible(trend):
    t, p = np.arange(-200, 200, 0.01), np.array([1e-30, 1e-5, 0.05, 0.5, 0.999999])
    laws = [(d.adf_pvalue, d.adf_quantile, {"nobs": n}) for n in (6, 12, 19, 20, 100, None)]
    laws += [(d.hansen_pvalue, d.hansen_quantile, {"rho2": r}) for r in (0.01, 0.5, 1)]
    for pvalue, quantile, options in laws:
        found = pvalue(t, trend=trend, **options)
        assert found[0] > 0 and found[-1] < 1
        assert (np.diff(found) >= 0).all() and (np.diff(found[t < 2]) > 0).all()
        np.testing.assert_allclose(
            pvalue(quantile(p, trend=trend, **options), trend=trend, **options), p, rtol=1e-8
        )


def test_distribution_functions_broadcast_and_check():
    assert type(d.adf_pvalue(-2)) is float
    assert d.hansen_pvalue([[-1], [-2]], [0.2, 0.5, 1]).shape == (2, 3)
    for call in (
        lambda: d.adf_pvalue(np.nan),
        lambda: d.adf_pvalue(0, "c", 3),
        lambda: d.hansen_pvalue(0, 1.1),
        lambda: d.adf_quantile(1),
    ):
        with pytest.raises(ValueError, match="must be"):
            call()


@pytest.mark.parametrize(
    ("trend", "nobs", "lags"),
    [("c", 12, 1), ("ct", 31, 6), ("n", 70, 11), ("c", 130, 30), ("c", 700, 0)],
)
def test_ips_moments_at_designs_that_were_not_fitted(trend, nobs, lags):
    y = pr.simulate.random_walks(20_000, nobs + lags + 1, 5)
    result = pr.ips(y, trend=trend, lags=lags, method="none")
    mean, variance = d.adf_moments(nobs, lags, trend)
    assert result.units["statistic"].mean() == pytest.approx(mean, abs=0.025)
    assert result.units["statistic"].var() == pytest.approx(variance, rel=0.05)
    assert np.abs(result.statistics["statistic"]).max() < 3.5


def test_critical_values_of_pesaran_and_of_pesaran_smith_yamagata():
    assert pr.critical_values("cips", n_units=30, nobs=50)[0.05] == pytest.approx(-2.16, abs=0.025)
    options = {"n_units": 32, "nobs": 118, "lags": 4, "k": 1, "reps": 4000}
    assert pr.critical_values("cips", **options)[0.05] == pytest.approx(-2.335, abs=0.025)
    assert pr.critical_values("csb", **options)[0.05] == pytest.approx(0.304, rel=0.015)


def test_limit_moments_of_the_cointegration_tests():
    """Pedroni (2004), and McCoskey and Kao (1998), for one regressor and an intercept."""
    pedroni = [
        (-2.03, 0.66),
        (-2.03, 0.66),
        (-9.05, 35.98),
        (-1.73, 0.93),
        (-1.73, 0.93),
        (-6.02, 31.27),
        (8.62, 60.75),
    ]
    tests = _core.CointegrationTest
    for test, published in ((tests.pedroni, pedroni), (tests.mccoskey_kao, [(0.1162, 0.0109)])):
        ours = np.array(_core.simulate_limit_moments(test, _core.Trend.constant, 1, 4000, 1))
        np.testing.assert_allclose(ours[:, 0], np.array(published)[:, 0], rtol=0.04)
        np.testing.assert_allclose(ours[:, 1], np.array(published)[:, 1], rtol=0.2)


def test_fisher_as_stata_takes_the_p_values_of_mackinnon_1994():
    value = pr.Panel(pr.datasets.grunfeld(), "value")
    assert pr.fisher(value, lags=1, compat="stata").statistic == pytest.approx(-0.955, abs=5e-4)
    # Stata 17 scales the logit by 5N + 3, where Choi (2001) has 5N + 4.
    found = pr.fisher(value, lags=1, compat="stata")
    logits = np.log(found.units["pvalue"] / (1 - found.units["pvalue"])).sum()
    assert found.rows["logit"][0] == pytest.approx(logits * np.sqrt(3 * 53 / (10 * 52)) / np.pi)
    y = pr.simulate.autoregressive(200, 60, root=0.6, share=0.3)
    for trend in ("n", "c", "ct"):
        stata = pr.fisher(y, lags=0, trend=trend, compat="stata").units
        limit = pr.distributions.adf_pvalue(stata["statistic"], trend)
        np.testing.assert_allclose(stata["pvalue"], limit, atol=0.01)


def test_mackinnon_p_values_keep_their_order_beyond_his_range():
    roots = (-0.9, -0.5, 0, 0.5, 1.01, 1.02, 1.03)
    y = np.hstack([pr.simulate.autoregressive(1, 250, root=root) for root in roots])
    units = pr.fisher(y, lags=0, compat="stata").units.sort_values("statistic")
    assert units["statistic"].min() < -19 and units["statistic"].max() > 3
    assert units["pvalue"].is_monotonic_increasing
