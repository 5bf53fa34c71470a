"""Where we differ from R on purpose: each test shows the difference, and why ours is right."""

import numpy as np
import pytest

import panelroots as pr
from reference.laws import hansen_by_quadrature
from rlink import call, panel
from test_cadftest import cadf_pvalues, cadftest, series_and_covariate

PLM_PVALUE = """list(p = purtest(as.data.frame(m), test = test, exo = "intercept", lags = lags,
                              pmax = 5)$statistic$p.value)"""


@pytest.mark.parametrize(
    ("test", "ours", "lags"),
    [("levinlin", pr.llc, 0), ("ips", pr.ips, "aic"), ("madwu", pr.fisher, "aic")],
)
def test_plm_rejects_true_nulls_too_often(test, ours, lags):
    """Its tables ignore lag selection and its variance divisor. compat="plm" gives its p-values."""
    options = {"lags": lags, "max_lags": 5, **({"combine": "fisher"} if test == "madwu" else {})}
    for seed in range(3):
        y = pr.simulate.random_walks(20, 30, seed)
        theirs = call(PLM_PVALUE, m=y, test=test, lags=lags and "AIC")["p"][0]
        assert ours(y, compat="plm", **options).pvalue == pytest.approx(theirs, abs=0.01)

    def size(**more):
        return pr.simulate.experiment(
            ours, lambda seed: pr.simulate.random_walks(20, 30, seed), 2000, **options, **more
        ).rejection_rate()

    assert size(compat="plm") > 0.1
    assert 0.035 < size() < 0.065


def test_llc_text_contradicts_its_table():
    """With the paper's own table, and no simulation, only our long-run variance holds the size."""
    y = pr.simulate.random_walks(250, 51)
    theirs = call(PLM_PVALUE, m=y, test="levinlin", lags=0)["p"][0]
    assert pr.llc(y, lags=0, compat="plm").pvalue == pytest.approx(theirs, abs=1e-8)

    def size(compat):
        return pr.simulate.experiment(
            pr.llc,
            lambda seed: pr.simulate.random_walks(250, 51, seed),
            500,
            lags=0,
            method="asymptotic",
            compat=compat,
        ).rejection_rate()

    assert size("plm") > 0.9
    assert size(None) < 0.1


def test_cadftest_pvalues_drift_at_small_rho2(lupi):
    t = np.arange(-3, 2, 0.25)
    exact = hansen_by_quadrature(t, 0.01, "ct")
    assert np.abs(cadf_pvalues(lupi, t, 0.01, "ct") - exact).max() > 0.03
    assert np.abs(pr.distributions.hansen_pvalue(t, 0.01, "ct") - exact).max() < 0.002


def test_cadftest_rho2_depends_on_the_mean_of_a_covariate(lupi):
    y, first = series_and_covariate("3")
    x = np.column_stack([first, np.roll(first, 1)])
    (ours, theirs), (ours_shifted, theirs_shifted) = (
        cadftest(lupi, f"shift {shift}", y, x + [shift, 0], "c", 1) for shift in (0, 5)
    )
    assert abs(theirs["rho2"] - theirs_shifted["rho2"]) > 0.02
    assert ours.details["rho2"] == pytest.approx(ours_shifted.details["rho2"], abs=1e-10)


def test_urca_tail_is_not_monotone():
    t = np.array([-15.0, -8.0])
    theirs = call('list(p = punitroot(t, N = 100, trend = "c"))', t=t)["p"]
    ours = pr.distributions.adf_pvalue(t, "c", 100)
    assert theirs[0] > theirs[1]
    assert 0 < ours[0] < ours[1]


def test_punitroots_misaligns_ragged_residuals(lupi):
    """These units share a strong factor, and start two periods apart. With covariates, punitroots
    slides each unit's residuals to the first period, and so loses the correlation."""
    y, x = (
        pr.simulate.autoregressive(8, 90, seed, root=root, factor=2)
        for seed, root in ((1, 1), (2, 0))
    )
    for unit in range(8):
        y[: 2 * unit, unit] = np.nan
    code = """list(cd = pCADFtest(ts(y), ts(x), covariates = 1:8, type = "drift",
                                max.lag.y = 0)$Pesaran$statistic)"""
    theirs = lupi.call("pCADFtest staggered", code, y=y, x=x)["cd"][0]
    assert abs(theirs) < 3
    assert pr.pcadf(y, x, lags=0, compat="punitroots").details["cd"] == pytest.approx(theirs)
    assert pr.pcadf(y, x, lags=0, method="none", check_covariates=False).details["cd"] > 20


def test_plm_clips_the_cips_pvalue_and_refuses_small_designs():
    code = """list(found = tryCatch(cipstest(as_pseries(m), lags = lags, type = "drift")$p.value,
                                 error = function(e) NA))"""
    stationary = pr.simulate.autoregressive(12, 80, root=0.3)
    assert call(code, m=stationary, lags=1)["found"][0] == 0.01
    assert pr.cips(stationary, lags=1, compat="plm").pvalue == pytest.approx(0.01)
    assert pr.cips(stationary, lags=1).pvalue < 0.001
    assert np.isnan(call(code, m=stationary[:, :4], lags=1)["found"][0])
    assert pr.cips(stationary[:, :4], lags=0).pvalue < 0.001


def test_plm_joins_the_pieces_around_a_gap():
    """A jump in level during a gap is no one-period change, and does not enter our differences."""
    y = panel("balanced-2").to_numpy().copy()
    y[30:40, 0] = np.nan
    joined = y[~np.isnan(y[:, 0]), 0]
    code = """x <- purtest(as_pseries(m), test = "madwu", exo = "intercept", lags = 0)
              list(t = x$idres[[1]]$trho)"""
    as_plm = pr.adf(joined, lags=0, compat="plm")
    assert call(code, m=y)["t"][0] == pytest.approx(as_plm.statistic, abs=1e-8)
    ours = pr.adf(y[:, 0], lags=0, compat="plm")
    assert ours.details["nobs"] == as_plm.details["nobs"] - 1
    assert "gap" in ours.notes[0].lower()
