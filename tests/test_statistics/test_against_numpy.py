"""Every statistic against its independent plain-numpy version."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import panelroots as pr
from panels import SHAPES, panel, values, with_holes
from reference import cointegration, dependent, factors, first_generation, tools

NONE = {"method": "none"}
every_trend = pytest.mark.parametrize("trend", ["n", "c", "ct"])
with_intercept = pytest.mark.parametrize("trend", ["c", "ct"])
every_shape = pytest.mark.parametrize("shape", SHAPES)


def close(ours, theirs):
    assert_allclose(np.asarray(ours, dtype=float), theirs, rtol=1e-8, atol=1e-9)


@every_trend
@every_shape
@pytest.mark.parametrize("lags", [0, 3, "aic", "bic", "hqic", "maic", "t-stat"])
def test_unit_regressions(shape, trend, lags):
    y = panel(shape)
    fits = [tools.adf(c, trend, lags, 5) for c in y.T]
    units = pr.ips(y, trend=trend, lags=lags, max_lags=5, **NONE).units
    close(units[["statistic", "lags", "nobs"]], [[f.t[0], f.lags, f.n] for f in fits])
    close(units["pvalue"], [pr.distributions.adf_pvalue(f.t[0], trend, f.n) for f in fits])


def test_options_for_each_unit():
    y, trends, lags = panel("gapped"), ["n", "c", "ct"] * 3 + ["c", "c"], [*range(6), *range(5)]
    expected = [tools.adf(c, t, p).t[0] for c, t, p in zip(y.T, trends, lags, strict=True)]
    close(pr.ips(y, trend=trends, lags=lags, **NONE).units["statistic"], expected)
    expected = [
        dependent.cadf_fits(y, t, p)[i].t[0]
        for i, (t, p) in enumerate(zip(trends, lags, strict=True))
    ]
    close(pr.cips(y, trend=trends, lags=lags, **NONE).units["statistic"], expected)


@every_shape
@pytest.mark.parametrize("lags", [0, 2])
def test_serial_correlation_lm(shape, lags):
    y = panel(shape)
    lm = [first_generation.serial_lm(c, lags) for c in y.T]
    units = pr.ips(y, lags=lags, **NONE).units
    close(units["serial_lm"], lm)
    close(units["serial_pvalue"], stats.chi2.sf(lm, 3))


@every_trend
@pytest.mark.parametrize("truncate", [False, True])
def test_ips(trend, truncate):
    y = panel("gapped")
    y[:, 1] = np.random.default_rng(0).normal(size=len(y))
    fits = [tools.adf(c, trend, 0) for c in y.T]
    low, high = {"n": (-6.12, 4.16), "c": (-6.19, 2.61), "ct": (-6.42, 1.70)}[trend]
    t = np.array([np.clip(f.t[0], low, high) if truncate else f.t[0] for f in fits])
    mean, variance = np.sum(
        [pr.distributions.adf_moments(int(f.n), 0, trend) for f in fits], axis=0
    )
    result = pr.ips(y, trend=trend, lags=0, truncate=truncate, **NONE)
    close(
        [result.statistic, result.details["t_bar"]],
        [(t.sum() - mean) / np.sqrt(variance), t.mean()],
    )
    close(
        result.details["mean_lm"],
        np.mean([first_generation.lm_statistic(c, trend, 0) for c in y.T]),
    )


@pytest.mark.parametrize(
    ("trend", "mu", "sigma"), [("n", 0.001, 1.011), ("c", -0.527, 0.810), ("ct", -0.598, 0.780)]
)
def test_llc(trend, mu, sigma):
    y = panel(n_periods=63)
    close(
        pr.llc(y, trend=trend, lags=2, **NONE).statistic,
        first_generation.llc(y, trend, 2, mu, sigma),
    )


@pytest.mark.parametrize("test", ["adf", "pp", "dfgls"])
def test_fisher_combinations(test):
    result = pr.fisher(panel("ragged"), test=test, method="asymptotic")
    expected = first_generation.combinations(result.units["pvalue"].to_numpy())
    close(values(result), list(expected.values()))
    n = result.n_units
    laws = [
        stats.norm.cdf,
        stats.chi2(2 * n).sf,
        stats.norm.sf,
        stats.t(5 * n + 4).cdf,
        stats.norm.cdf,
        float,
    ]
    close(
        result.statistics["pvalue"],
        [law(v) for law, v in zip(laws, expected.values(), strict=True)],
    )


@with_intercept
def test_phillips_perron_and_df_gls(trend):
    y = panel("ragged")
    close(
        pr.fisher(y, test="pp", trend=trend, bandwidth=3, **NONE).units["statistic"],
        [first_generation.phillips_perron(c, trend, 3) for c in y.T],
    )
    close(
        pr.fisher(y, test="dfgls", trend=trend, lags=2, **NONE).units["statistic"],
        [first_generation.df_gls(c, trend, 2) for c in y.T],
    )


@with_intercept
@every_shape
@pytest.mark.parametrize(
    ("kernel", "heteroskedastic"), [("bartlett", True), ("parzen", False), ("qs", True)]
)
def test_hadri(shape, trend, kernel, heteroskedastic):
    result = pr.hadri(
        panel(shape),
        trend=trend,
        kernel=kernel,
        bandwidth=3.5,
        heteroskedastic=heteroskedastic,
        **NONE,
    )
    close(
        result.statistic, first_generation.hadri(panel(shape), trend, 3.5, kernel, heteroskedastic)
    )


@every_trend
@pytest.mark.parametrize("lags", [0, 2])
@pytest.mark.parametrize(
    ("shape", "n_units", "robust"),
    [("gapped", 11, False), ("balanced", 11, True), ("balanced", 80, True)],
)
def test_breitung(shape, n_units, robust, trend, lags):
    y = panel(shape, n_units=n_units)
    close(
        pr.breitung(y, trend=trend, lags=lags, robust=robust, **NONE).statistic,
        first_generation.breitung(y, trend, lags, robust),
    )


@every_trend
def test_harris_tzavalis_and_demean(trend):
    y = panel()
    close(
        pr.harris_tzavalis(y, trend=trend, demean=True, **NONE).statistic,
        first_generation.harris_tzavalis(y - y.mean(axis=1, keepdims=True), trend),
    )


@every_trend
@every_shape
@pytest.mark.parametrize("lags", [0, 2])
def test_cips_and_csb(shape, trend, lags):
    y, extra = panel(shape), [panel(shape, 1, n_units=5), panel(seed=2, n_units=1)]
    for x in ([], extra):
        close(
            pr.cips(y, x, trend=trend, lags=lags, **NONE).units["statistic"],
            [f.t[0] for f in dependent.cadf_fits(y, trend, lags, x)],
        )
        close(
            pr.csb(y, x, trend=trend, lags=lags, **NONE).units["statistic"],
            dependent.csb(y, trend, lags, x),
        )


@every_shape
def test_cips_weights_detrending_and_lag_rule(shape):
    y, x, weights = panel(shape), panel(seed=1), np.arange(1.0, 12)
    close(
        pr.cips(y, lags=1, weights=weights, **NONE).units["statistic"],
        [f.t[0] for f in dependent.cadf_fits(y, "c", 1, (), weights)],
    )
    flat = np.column_stack([tools.detrend(c, 2) for c in x.T])
    close(pr.cips(y, x, detrend_x=True, **NONE).statistic, pr.cips(y, flat, **NONE).statistic)
    scores = [
        [tools.score("aic", f) for f in dependent.cadf_fits(y, "c", p, sample_lags=3)]
        for p in range(4)
    ]
    close(pr.cips(y, lags="aic", max_lags=3, **NONE).units["lags"], np.argmin(scores, axis=0))


def test_cp_and_cz_combine_the_unit_pvalues():
    result = pr.cips(panel(), method="asymptotic")
    close(values(pr.cips(panel(), reps=99)), values(result))
    expected = first_generation.combinations(result.units["pvalue"].to_numpy())
    close(values(result)[1:], [expected["fisher"], expected["normal"]])


@every_shape
@pytest.mark.parametrize(("n_units", "n_periods"), [(11, 64), (130, 48)])
def test_cd(shape, n_units, n_periods):
    y = panel(shape, n_units=n_units, n_periods=n_periods)
    residuals = np.column_stack([tools.adf(c, "c", "bic", 2).e for c in y.T])
    for result in (pr.cd(y, max_lags=2, **NONE), pr.cd(residuals, residuals=True, **NONE)):
        close(
            [*values(result)[:3], result.details["mean_correlation"]],
            dependent.dependence(residuals),
        )
    close(values(pr.cd(y, max_lags=2, lm=False, **NONE))[:1], dependent.dependence(residuals)[:1])


@pytest.mark.parametrize(("factor", "low", "high"), [(0, 0, 0.55), (1, 0.98, 1)])
def test_exponent_of_dependence(factor, low, high):
    e = pr.simulate.autoregressive(100, 200, 1, root=0, factor=factor)
    found = pr.cd(e, residuals=True, **NONE).details["exponent"]
    close(found, dependent.exponent(e))
    assert low < found <= high


def test_exponent_recovers_a_semi_strong_factor():
    rng = np.random.default_rng(0)
    e = rng.normal(size=(300, 625)) + rng.normal(size=(300, 1)) * (np.arange(625) < 625**0.75)
    assert pr.cd(e, residuals=True, **NONE).details["exponent"] == pytest.approx(0.75, abs=0.03)


def test_granger():
    y = panel("gapped", n_units=4)
    details = pr.granger(y, lags=2, **NONE).details
    expected = [
        [np.nan if a == b else dependent.granger_f(y[:, a], y[:, b], 2) for b in range(4)]
        for a in range(4)
    ]
    close(details["f_statistics"], expected)
    close(
        details["pvalues"].loc[1, 2], stats.f.sf(expected[1][2], 2, np.isfinite(y[:, 2]).sum() - 7)
    )


@every_trend
@pytest.mark.parametrize("rule", [None, "aic", "bic"])
def test_hansen(trend, rule):
    y, x, _ = pr.simulate.costantini_lupi(1, 90, 3, experiment=3)
    xs = [x, np.random.default_rng(0).normal(5, 1, 90)]
    orders = {"lags": rule or 3, "max_lags": 3, "x_lags": 2, "x_leads": 1}
    result = pr.hansen_cadf(y, xs, trend=trend, method="asymptotic", **orders)
    t, rho2, orders = dependent.hansen(y[:, 0], xs, trend, rule, (3, 2, 1))
    close(
        [result.statistic, *(result.details[k] for k in ("rho2", "lags", "x_lags", "x_leads"))],
        [t, rho2, *orders],
    )
    close(result.pvalue, pr.distributions.hansen_pvalue(t, rho2, trend))


@pytest.mark.parametrize("seed", range(8))
def test_hansen_chooses_the_covariates_orders_where_y_may_have_no_lags(seed):
    y, x = np.random.default_rng(seed).normal(size=(2, 60))
    y = (y + 0.3 * np.roll(x, 1)).cumsum()
    result = pr.hansen_cadf(y, x, lags="aic", max_lags=0, x_lags=2, x_leads=1, **NONE)
    t, _, orders = dependent.hansen(y, [x], "c", "aic", (0, 2, 1))
    close(
        [result.statistic, *(result.details[k] for k in ("lags", "x_lags", "x_leads"))],
        [t, *orders],
    )


@pytest.mark.parametrize("source", ["pc", "mean"])
@pytest.mark.parametrize(("cd_level", "row"), [(0, "normal"), (1, "hartung")])
def test_pcadf(source, cd_level, row):
    y = panel()
    component = np.linalg.svd(stats.zscore(y), full_matrices=False)[0][:, 0]
    xs = [component if source == "pc" else np.delete(y, i, axis=1).mean(axis=1) for i in range(11)]
    fits = [
        dependent.hansen(c, [tools.diff(x)], "c", None, (1, 0, 0))[:2]
        for c, x in zip(y.T, xs, strict=True)
    ]
    result = pr.pcadf(y, source, lags=1, cd_level=cd_level, **NONE)
    close(result.units[["statistic", "rho2"]], fits)
    close(
        result.statistic,
        first_generation.combinations(pr.distributions.hansen_pvalue(*np.transpose(fits)))[row],
    )


@every_trend
def test_chang_and_chang_song(trend):
    y, x = panel(n_units=6), np.random.default_rng(1).normal(1, 1, 64)
    t = np.array([dependent.chang(c, trend, 2) for c in y.T])
    close(pr.chang_iv(y, trend=trend, lags=2, **NONE).statistic, t.sum() / np.sqrt(6))
    orders = 2 * stats.rankdata(stats.kurtosis(np.diff(y, axis=0))).astype(int) - 1
    t = np.array(
        [dependent.chang(c, trend, 1, int(k), [x]) for c, k in zip(y.T, orders, strict=True)]
    )
    result = pr.chang_song(y, x, trend=trend, lags=1, method="asymptotic")
    close(values(result), [t.sum() / np.sqrt(6), t.min(), t.max()])
    close(
        result.statistics["pvalue"][1:],
        [1 - stats.norm.sf(t.min()) ** 6, stats.norm.cdf(t.max()) ** 6],
    )


def test_suradf():
    y = panel(n_units=5)
    close(pr.suradf(y, lags=2, **NONE).units["statistic"], dependent.suradf(y, 2))


@every_trend
def test_smith(trend):
    y = panel("ragged")
    series = [c[~np.isnan(c)] for c in y.T]
    forward, backward = ([tools.adf(c[::step], trend, 2).t[0] for c in series] for step in (1, -1))
    symmetric = [dependent.weighted_symmetric(c, trend, 2) for c in series]
    close(
        values(pr.smith_bootstrap(y, trend=trend, lags=2, **NONE)),
        np.mean([forward, np.maximum(forward, backward), symmetric], axis=1),
    )


@pytest.mark.parametrize("criterion", ["ic1", "ic2", "ic3", "pc1", "pc2", "pc3", "bic3"])
@pytest.mark.parametrize("n_units", [30, 90])
def test_number_of_factors(criterion, n_units):
    y = panel(n_units=n_units)
    found, expected = pr.n_factors(y, criterion=criterion), factors.criteria(y, criterion, 8)
    close(found.table["criterion"], expected)
    assert found.n_factors == expected.argmin()


@pytest.mark.parametrize("n_units", [7, 30, 90])
def test_growth_ratio(n_units):
    y = panel(n_units=n_units)
    found, expected = pr.n_factors(y), factors.growth_ratios(y, min(8, n_units // 2))
    close(found.table["criterion"], expected)
    assert found.n_factors == expected.argmax()


@with_intercept
@pytest.mark.parametrize(("n_units", "count"), [(11, 0), (11, 2), (40, 1), (90, 2)])
def test_factor_tests(trend, n_units, count):
    y, options = panel(n_units=n_units), {"trend": trend, "n_factors": count, **NONE}
    result = pr.panic(y, lags=1, **options)
    e, pooled = factors.panic(y, trend, count)
    pe = (-2 * np.log(result.units["pvalue"]).sum() - 2 * n_units) / np.sqrt(4 * n_units)
    close(values(result), [pe, *pooled])
    close(result.units["statistic"], [tools.adf(c, "n", 1).t[0] for c in e.T])
    details = result.details
    close(
        details["factors"] @ details["loadings"].T + details["idiosyncratic"],
        factors.changes(y, trend).cumsum(axis=0),
    )
    published = pr.moon_perron(y, from_first=False, **options)
    close(values(published), factors.moon_perron(y, trend, count))
    close(values(pr.moon_perron(y, **options)), factors.moon_perron(y - y[0], trend, count))
    close(
        pr.ploberger_phillips(y, **options).statistic, factors.ploberger_phillips(y, trend, count)
    )
    close(pr.cpo(y, **options).statistic, factors.cpo(y, trend, count))


def test_tests_on_the_factors():
    details = pr.panic(panel(n_units=30), n_factors=3, lags=1, **NONE).details
    common = details["factors"].to_numpy()
    close(details["factor_tests"]["statistic"], [tools.adf(c, "c", 1).t[0] for c in common.T])
    close(details["mq"][["mqc", "mqf"]], [factors.mq(common, m, 4) for m in (3, 2, 1)])


def system(shape):
    y, xs, _ = pr.simulate.cointegrated(7, 64, 1, k=2, root=0.7, endogeneity=0.5)
    return with_holes(y, shape), [with_holes(x, shape) for x in xs]


@pytest.mark.parametrize("shape", ["balanced", "ragged"])
@pytest.mark.parametrize("lags", [0, 2])
def test_kao(shape, lags):
    y, xs = system(shape)
    close(values(pr.kao(y, xs, lags=lags, bandwidth=3, **NONE)), cointegration.kao(y, xs, lags, 3))


@every_trend
@every_shape
def test_pedroni_westerlund_and_mccoskey_kao(shape, trend):
    (y, xs), options = system(shape), {"trend": trend, "bandwidth": 3, **NONE}
    assert pr.pedroni(y, xs, lags=2, **options).details == pytest.approx(
        cointegration.pedroni(y, xs, trend, 2, 3), rel=1e-8
    )
    assert pr.westerlund(y, xs, lags=2, leads=1, **options).details == pytest.approx(
        cointegration.westerlund(y, xs, trend, 2, 1, 3), rel=1e-8
    )
    close(
        pr.mccoskey_kao(y, xs, **options).details["lm"], cointegration.mccoskey_kao(y, xs, trend, 3)
    )


def test_westerlund_selects_lags_and_leads():
    y, xs = system("ragged")
    expected = []
    for yi, xi in cointegration.units(y, xs):
        rows = cointegration.error_correction(yi, xi, "c", 2, 2).columns
        scores = [
            [
                tools.score("aic", cointegration.error_correction(yi, xi, "c", p, q, rows))
                for q in range(3)
            ]
            for p in range(3)
        ]
        expected.append(np.unravel_index(np.argmin(scores), (3, 3)))
    close(
        pr.westerlund(y, xs, lags="aic", max_lags=2, leads=2, **NONE).units[["lags", "leads"]],
        expected,
    )


@every_trend
@every_shape
@pytest.mark.parametrize("pooled", [False, True])
def test_fmols_and_dols(shape, trend, pooled):
    (y, xs), options = system(shape), {"trend": trend, "bandwidth": 3, "pooled": pooled}
    options["method"] = "asymptotic"
    for found, one_unit in (
        (pr.fmols(y, xs, **options), cointegration.fully_modified),
        (pr.dols(y, xs, leads=1, **options), cointegration.dynamic),
    ):
        close(
            [found.params, found.std_errors, found.tvalues],
            cointegration.estimate(one_unit, y, xs, trend, 3, pooled),
        )


@pytest.mark.parametrize("test", [pr.ips, pr.llc, pr.fisher, pr.cips])
def test_each_units_root_is_that_of_its_regression(test):
    y = pr.simulate.autoregressive(5, 60, root=0.7) * [1, 1e3, 1e-3, 5, 1]
    dy, mean = np.diff(y, axis=0), y.mean(axis=1)
    common = [mean[1:-1], np.diff(mean)[1:], np.diff(mean)[:-1]] * (test is pr.cips)
    expected = [
        np.linalg.lstsq(np.c_[(y[1:-1, i], dy[:-1, i], np.ones(58), *common)], y[2:, i], None)[0][0]
        for i in range(5)
    ]
    np.testing.assert_allclose(test(y, lags=1, method="none").units["root"], expected, rtol=1e-6)
