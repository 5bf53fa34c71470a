"""Stata's conventions, from its commands' formulas. Those of R are in validation/."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import panelroots as pr
from panelroots._statistics.catalogue import CATALOGUE
from panelroots._statistics.programs import COMMANDS
from panels import panel

STATA = {"compat": "stata"}


def regression(dy, columns):
    """The first column's t-ratio, the RSS and its degrees of freedom."""
    rows = pd.concat([dy, *columns], axis=1).dropna().to_numpy()
    z = np.c_[rows[:, 1:], np.ones(len(rows))]
    b, (rss,), *_ = np.linalg.lstsq(z, rows[:, 0], rcond=None)
    left = len(z) - z.shape[1]
    return b[0] / np.sqrt(rss / left * np.linalg.inv(z.T @ z)[0, 0]), rss, left


def cadf(y, mean, lags, rows_of=0):
    past = [s.diff().shift(j) for j in range(1, lags + 1) for s in (y, mean)]
    dy = y.diff() + 0 * y.diff().shift(rows_of)
    return regression(dy, [y.shift(), mean.shift(), mean.diff(), *past])


@pytest.mark.parametrize("shape", ["balanced", "ragged", "gapped"])
@pytest.mark.parametrize("lags", [0, 2])
def test_pescadf(shape, lags):
    """From 51 to 70 periods and 11 to 15 units, Pesaran's moments are -1.78 and 0.92."""
    y = pd.DataFrame(panel(shape, n_periods=70))
    y[0] = np.random.default_rng(0).standard_normal(70)  # so that it is truncated
    ratios = [cadf(y[i], y.mean(axis=1), lags)[0] for i in y]
    found = pr.cips(y, lags=lags, **STATA)
    z = (np.clip(ratios, -6.19, 2.61).mean() + 1.78) * np.sqrt(11) / 0.92
    assert_allclose(found.units["statistic"], ratios, rtol=1e-7)
    assert_allclose([found.rows["z_t_bar"][0], found.pvalue], [z, stats.norm.cdf(z)], rtol=1e-7)
    assert found.critical_values == pytest.approx({0.01: -2.43, 0.05: -2.25, 0.1: -2.15})
    assert pr.cips(y, lags=lags, truncate=False, **STATA).statistic == pytest.approx(
        np.mean(ratios)
    )


def test_xtcips_chooses_lags_by_joint_tests():
    y = pd.DataFrame(panel(n_periods=90))
    expected = []
    for i in y:
        fits = [cadf(y[i], y.mean(axis=1), p, rows_of=3)[1:] for p in range(4)]
        (least, left), kept = fits[3], []
        for p, (rss, _) in enumerate(fits[:3]):
            kept.append(stats.f.sf((rss / least - 1) * left / (6 - 2 * p), 6 - 2 * p, left) < 0.05)
        expected.append([*kept, False].index(False))
    found = pr.cips(y, lags="f-test", max_lags=3, **STATA)
    assert found.units["lags"].tolist() == expected and len(set(expected)) > 1
    assert found.statistic == pytest.approx(pr.cips(y, lags=expected, **STATA).statistic)


@pytest.mark.parametrize("options", [{"lags": "f-test"}, {"model": "mg"}, {"model": "dmg"}])
def test_the_variants_of_cips_hold_their_size(options):
    def rejected(root):
        panels = (pr.simulate.autoregressive(8, 50, k, root=root, factor=1) for k in range(60))
        return np.mean([pr.cips(y, reps=39, threads=1, **options).pvalue <= 0.05 for y in panels])

    assert rejected(1) <= 0.1 and rejected(0.5) > 0.8


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_z_t_tilde_bar(trend):
    """Halfway between 30 and 40 periods, with the moments that have no trend in either case."""
    y, ratios = pd.DataFrame(panel(n_periods=35)), []
    for i in y:
        line = [pd.Series(y.index * 1.0)] * (trend == "ct")
        t, rss, left = regression(y[i].diff(), [y[i].shift(), *line])
        ratios.append(t * np.sqrt(rss / left) / y[i].diff().std())
    expected = np.sqrt(11) * (np.mean(ratios) + 1.451) / np.sqrt(0.631)
    found = pr.ips(y, lags=0, trend=trend, **STATA).rows["z_t_tilde_bar"]
    assert_allclose(found, [expected, stats.norm.cdf(expected)], rtol=1e-8)


def test_fishers_tails():
    y = panel(n_periods=400)
    y[:, 0] = np.random.default_rng(0).standard_normal(400)
    y[:, 1] += 1.02 ** np.arange(400)
    found = pr.fisher(y, lags=0, **STATA)
    p = found.units["pvalue"].to_numpy()
    assert_allclose(p[:2], [np.finfo(float).eps, 1], rtol=1e-9)
    assert found.rows["fisher"][0] == pytest.approx(-2 * np.log(p).sum())
    assert found.statistic == pytest.approx(stats.norm.ppf(p[p < 1]).sum() / np.sqrt(10))
    assert "whose p-value is 1" in found.notes[-1]


def test_statas_llc_table_has_a_misprint_at_40_rows():
    found = pr.llc(panel(n_periods=42), lags=1, trend="ct", **STATA)
    t, d = found.details["unadjusted_t"], found.details
    bias = 11 * 40 * d["deviation_ratio"] / d["variance"] * d["delta"] / t * -0.637
    assert found.statistic == pytest.approx((t - bias) / 0.971)


def test_xtwests_z_values():
    found = pr.westerlund(panel(), panel(seed=1), lags=1, **STATA)
    gt, pt = found.details["gt"], found.details["pt"]
    expected = (
        np.sqrt(11) * (gt + 1.7776) / np.sqrt(0.8071),
        (pt + 1.4476 * np.sqrt(11)) / 0.9885**0.5,
    )
    assert_allclose([found.rows["gt"][0], found.rows["pt"][0]], expected)
    assert found.options["bandwidth"] == 2


def test_a_result_says_what_it_follows_and_what_it_does_not():
    y = panel()
    assert pr.llc(y, **STATA).notes[-1] == "This follows xtunitroot llc in Stata."
    assert "The p-value is ours" in pr.llc(y, method="bootstrap", reps=19, **STATA).notes[-1]
    assert "these are not its numbers" in " ".join(pr.panic(y, **STATA).notes)
    noise = np.diff(y, axis=0)
    assert "can differ by a tenth" in pr.fisher(noise, compat="plm").notes[-1]
    assert {name for _, name in COMMANDS} <= CATALOGUE.keys()
