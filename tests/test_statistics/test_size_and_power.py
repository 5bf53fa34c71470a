"""Seeded checks of the Gaussian null, the named bootstraps and the limit laws."""

from functools import partial

import numpy as np
import pytest

import panelroots as pr
from monte_carlo import at_most_five_percent, near_five_percent
from panels import BALANCED_ONLY, BREAKS, COINTEGRATION, FACTOR, TESTS, call, with_holes

sim = pr.simulate
# The other tests have checks of their own, beside their numpy versions.
SYSTEMS = ["union", "panicca", "dumitrescu_hurlin", "westerlund_vr", "johansen_fisher"]
SYSTEMS += ["slope_homogeneity", "kpss", "engle_granger", "gsadf"]
NAMES = [n for n in TESTS if n not in BREAKS + SYSTEMS]


def draw(name, seed, null=True, n_units=8, n_periods=50, **errors):
    if name in COINTEGRATION:
        root = 0 if (name == "mccoskey_kao") == null else 1
        return sim.cointegrated(n_units, n_periods, seed, root=root, **errors)[:2]
    if name in ("cd", "granger"):
        y = sim.autoregressive(n_units, n_periods, seed, factor=0 if null else 1, **errors)
        if name == "granger" and not null:  # half the units follow the factor a period late
            y = np.hstack([y[1:, ::2], y[:-1, 1::2]])
        return (y,)
    root = (0 if null else 1) if name == "hadri" else 1 if null else 0.4
    y = sim.autoregressive(
        1 if name in ("adf", "hansen_cadf") else n_units,
        n_periods,
        seed,
        root=root,
        **{"factor": float(name in FACTOR), **errors},
    )
    return (
        (y, sim.autoregressive(1, n_periods, seed + 10**6, root=0))
        if name == "hansen_cadf"
        else (y,)
    )


def rejections(name, reps, process, **options):
    options.update({"n_factors": 1} if name in FACTOR else {})
    fresh = name == "suradf" or "bootstrap" in options  # their null belongs to one panel
    options.update({} if "bootstrap" in options else {"method": "simulated"})
    results = (
        TESTS[name](
            *process(seed), threads=1, reps=39 if fresh else 999, seed=seed * fresh, **options
        )
        for seed in range(reps)
    )
    return np.mean([[p <= 0.05 for _, p in result._rows.values()] for result in results], axis=0)


@pytest.mark.parametrize("name", NAMES)
def test_every_row_holds_its_size_and_the_headline_has_power(name):
    reps = 300 if name == "suradf" else 600

    def null(seed):
        data = draw(name, seed, n_units=4 if name in ("granger", "suradf") else 8)
        return data if name in BALANCED_ONLY else (with_holes(data[0], "gapped"), *data[1:])

    assert near_five_percent(rejections(name, reps, null), reps, shared_draws=999)
    assert rejections(name, 30, partial(draw, name, null=False, n_periods=80))[0] > 0.75


@pytest.mark.parametrize(
    "options", [{"test": "pp"}, {"test": "dfgls", "trend": "ct"}, {"test": "dfgls", "demean": True}]
)
def test_other_fisher_tests(options):
    rates = rejections("fisher", 600, partial(draw, "fisher"), **options)
    assert near_five_percent(rates, 600, shared_draws=999)
    assert rejections("fisher", 30, partial(draw, "fisher", null=False), **options)[0] > 0.75


OWN = np.random.default_rng(1).normal(size=12)
TIME = np.arange(40)[:, None]


def walks(seed):
    return sim.random_walks(12, 40, seed)


def ragged(y):
    return with_holes(y, "ragged")


NUISANCES = {
    "cips, levels": ("cips", lambda s: [ragged(walks(s) + 30 * OWN)], {}),
    "csb, drifts": ("csb", lambda s: [ragged(walks(s) + 4 * OWN * TIME)], {"trend": "ct"}),
    "ips, levels": ("ips", lambda s: [ragged(walks(s) + 30 * OWN)], {"demean": True}),
    "ips, drifts": (
        "ips",
        lambda s: [with_holes(walks(s) + 2 * OWN * TIME, "gapped")],
        {"demean": True, "trend": "ct"},
    ),
    "hadri, levels": (
        "hadri",
        lambda s: [ragged(sim.autoregressive(12, 40, s, root=0) + 5 * OWN)],
        {"demean": True},
    ),
    "pedroni, drifts": ("pedroni", lambda s: [walks(s), walks(s + 999) + TIME], {}),
    "westerlund, drifts": ("westerlund", lambda s: [walks(s), walks(s + 999) + TIME], {}),
    "westerlund, scales": ("westerlund", lambda s: [walks(s) * 4**OWN, walks(s + 999)], {}),
    "kao, scales under x": (
        "kao",
        lambda s: [walks(s) * 4**OWN + 30 * walks(s + 999), walks(s + 999)],
        {},
    ),
    "harris_tzavalis, scales": ("harris_tzavalis", lambda s: [walks(s) * 4**OWN], {}),
}


@pytest.mark.slow
@pytest.mark.parametrize("method", ["simulated", "auto"])
@pytest.mark.parametrize(("name", "process", "options"), NUISANCES.values(), ids=NUISANCES)
def test_the_null_keeps_what_the_statistic_is_not_invariant_to(name, process, options, method):
    results = (
        TESTS[name](*process(seed), method=method, reps=19, threads=1, seed=seed, **options)
        for seed in range(220)
    )
    rates = np.mean([[p <= 0.05 for _, p in result.rows.values()] for result in results], axis=0)
    assert at_most_five_percent(rates, 220)


@pytest.mark.parametrize("demean", [False, True])
@pytest.mark.parametrize("test", [pr.kao, pr.westerlund, pr.westerlund_vr])
def test_the_gaussian_null_takes_its_scales_from_what_x_leaves_of_y(test, demean):
    y, x = walks(0) * 4**OWN, walks(1)
    plain, tied = (
        test(y + slope * x, x, demean=demean, method="simulated", reps=99).critical_values
        for slope in (0, 30)
    )
    assert tied == pytest.approx(plain, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "x"),
    [("westerlund", walks(1)), ("pcadf", "pc"), ("pcadf", "mean"), ("chang_song", "pc")],
)
def test_the_null_keeps_drifts_that_a_trend_does_not_remove(name, x):
    y, lines = ragged(walks(0)), 4 * OWN * TIME
    plain = TESTS[name](y, x=x, trend="ct", reps=19)
    x = x if isinstance(x, str) else x + lines
    tilted = TESTS[name](y + lines, x=x, trend="ct", reps=19)
    assert not np.allclose(plain.statistics["statistic"], tilted.statistics["statistic"])
    assert tilted.details["null_model"]["drifts"]


def test_every_row_of_westerlund_has_size_and_power_beside_a_drifting_regressor():
    """Its estimate of alpha(1) depends on the drift, even with a trend."""

    def rates(root, panels):
        found = []
        for seed in range(panels):
            x, errors = walks(seed + 999) + TIME, sim.autoregressive(12, 40, seed, root=root)
            result = pr.westerlund(x + errors, x, trend="ct", reps=39, threads=1)
            found.append(result.statistics["pvalue"] <= 0.05)
        return np.mean(found, axis=0)

    assert at_most_five_percent(rates(1, 220), 220)
    assert rates(0.5, 30).min() > 0.8


@pytest.mark.slow
def test_a_shared_covariate_does_not_inflate_pcadf_in_a_wide_panel():
    found = sim.experiment(
        pr.pcadf, partial(sim.random_walks, 1000, 20), 250, x="mean", trend="ct", method="simulated"
    )
    assert at_most_five_percent(found.rejection_rate(), 250)


@pytest.mark.parametrize("test", [pr.cips, pr.csb])
def test_units_with_different_trends_have_their_own_laws(test):
    trend = ["c"] * 9 + ["ct"] * 3
    rates = np.mean(
        [
            test(walks(s), trend=trend, method="simulated", reps=99).units["pvalue"] <= 0.05
            for s in range(600)
        ],
        0,
    )
    assert near_five_percent(np.array([rates[:9].mean(), rates[9:].mean()]), 1800)


def test_pooled_draws_hold_the_size_of_a_wide_ragged_panel():
    def process(seed):
        return with_holes(sim.random_walks(400, 30, seed), "ragged")

    assert pr.ips(process(0), method="simulated").details["pooled_panels"] >= 1000
    assert near_five_percent(
        sim.experiment(pr.ips, process, 800, method="simulated").rejection_rate(), 800, 1000
    )


@pytest.mark.parametrize("scheme", ["sieve", "block", "wild"])
def test_bootstraps_survive_a_strong_factor(scheme):
    process = partial(draw, "ips", n_units=12, n_periods=80, factor=2, ar=0.3)
    assert rejections("ips", 300, process)[0] > 0.15
    assert at_most_five_percent(rejections("ips", 300, process, bootstrap=scheme)[0], 300)
    assert rejections("ips", 20, partial(process, null=False), bootstrap=scheme)[0] > 0.8


def test_wild_bootstrap_survives_gaps_and_a_fall_in_volatility():
    def process(seed):
        return (with_holes(sim.autoregressive(12, 80, seed, late_scale=0.2), "gapped"),)

    assert rejections("ips", 300, process)[0] > 0.3
    assert at_most_five_percent(rejections("ips", 300, process, bootstrap="wild")[0], 300)


@pytest.mark.parametrize("name", ["hadri", "cd", "westerlund", "mccoskey_kao", "pcadf", "cips"])
def test_bootstraps_impose_each_kind_of_null(name):
    errors = {} if name == "cd" else {"factor": 1.5}
    assert at_most_five_percent(
        rejections(name, 200, partial(draw, name, **errors), bootstrap="sieve")[0], 200
    )
    assert (
        rejections(name, 20, partial(draw, name, null=False, n_periods=150), bootstrap="sieve")[0]
        > 0.6
    )


@pytest.mark.parametrize(
    ("name", "options"),
    [(name, {"trend": trend, "n_factors": 1}) for name in FACTOR for trend in ("c", "ct")]
    + [
        (name, {"lags": 0, "trend": trend})
        for name in ("chang_iv", "chang_song", "westerlund", "pedroni")
        for trend in ("c", "ct")
    ]
    + [("mccoskey_kao", {"bandwidth": 0}), ("kao", {"lags": 0}), ("ips", {"lags": 0})],
)
def test_statistics_are_near_standard_normal_in_a_large_panel(name, options):
    results = [
        TESTS[name](*draw(name, seed, n_units=40, n_periods=400), method="none", **options)
        for seed in range(80)
    ]
    z = np.array(
        [
            result.statistics["statistic"][: 1 if name == "chang_song" else None]
            for result in results
        ]
    )
    assert np.abs(z.mean(axis=0)).max() < 0.6
    assert z.std(axis=0).min() > 0.7 and z.std(axis=0).max() < 1.35


def test_more_regressors_than_any_table_has():
    y, x, _ = sim.cointegrated(10, 500, 3, k=9, root=1)
    assert np.abs(call("pedroni", y, x, lags=0, method="none").statistics["statistic"]).max() < 3.5


@pytest.mark.parametrize("trends", [0, 2])
def test_mq_counts_the_common_stochastic_trends(trends):
    def found(seed):
        rng = np.random.default_rng(seed)
        factors = np.hstack(
            [sim.random_walks(2, 200, seed)[:, :trends], rng.normal(size=(200, 3 - trends))]
        )
        details = pr.panic(
            factors @ rng.normal(size=(3, 40)) + rng.normal(size=(200, 40)), method="none"
        ).details
        return details["n_factors"], details["mqc_trends"], details["mqf_trends"]

    assert (
        np.mean([np.equal(found(seed), (3, trends, trends)) for seed in range(30)], axis=0) > 0.75
    ).all()


@pytest.mark.parametrize("pooled", [False, True])
@pytest.mark.parametrize("estimator", [pr.fmols, pr.dols])
def test_estimators_remove_most_of_the_bias_of_ols(estimator, pooled):
    ols, estimates, covered = [], [], []
    for seed in range(400):
        y, (x,), _ = sim.cointegrated(10, 200, seed, root=0.3, endogeneity=0.7)
        ols.append(np.mean([np.polyfit(a, b, 1)[0] for a, b in zip(x.T, y.T, strict=True)]))
        found = estimator(y, x, pooled=pooled, reps=99, threads=1)
        estimates.append(found.params["x1"])
        covered.append(
            found.conf_int().loc["x1", "lower"] < 1 < found.conf_int().loc["x1", "upper"]
        )
    assert abs(np.mean(estimates) - 1) < 0.3 * abs(np.mean(ols) - 1)
    assert at_most_five_percent(1 - np.mean(covered), 400)


@pytest.mark.parametrize("procedure", ["bh", "hommel", "spsm"])
def test_stationary_units_finds_the_right_ones(procedure):
    def found(seed, share):
        result = pr.ips(
            sim.autoregressive(20, 150, seed, root=0.5, share=share), reps=199, seed=seed
        )
        return np.array(pr.stationary_units(result, procedure=procedure))

    assert at_most_five_percent(np.mean([len(found(seed, 0)) > 0 for seed in range(300)]), 300)
    mixed = [found(seed, 0.5) for seed in range(40)]
    assert np.mean([(units < 10).sum() for units in mixed]) > 8.5
    assert np.mean([(units >= 10).mean() for units in mixed]) < 0.06


def test_pcadf_checks_its_covariates_for_cointegration():
    for root, words in ((0.3, "appears cointegrated"), (1, "no evidence")):
        y, (x,), _ = sim.cointegrated(8, 80, 1, root=root)
        changes = np.vstack([np.full(8, np.nan), np.diff(x, axis=0)])
        assert words in " ".join(
            pr.pcadf(y, changes, method="none", check_cointegration=True).notes
        )


def test_costantini_lupi_reports_the_true_rho2():
    for experiment in range(1, 7):
        y, x, rho2 = sim.costantini_lupi(4, 200_000, experiment, experiment=experiment)
        covariate = x.ravel()[1:]
        for dy, expected in zip(np.diff(y.T), rho2, strict=True):
            design = np.column_stack([dy[:-1], covariate[1:], covariate[:-1]])
            coefficients = np.linalg.lstsq(design, dy[1:], rcond=None)[0]
            pair = [dy[1:] - design @ coefficients, dy[1:] - coefficients[0] * dy[:-1]]
            # Sums over long blocks have the long-run correlation, with no kernel to bias it.
            sums = np.add.reduceat(pair, np.arange(0, len(design), 50), axis=1)
            assert np.corrcoef(sums)[0, 1] ** 2 == pytest.approx(expected, abs=0.05)


def test_pesarans_process_has_the_stated_correlations():
    for dependence, expected in (("low", 0.01), ("high", 0.18)):
        changes = np.diff(sim.pesaran(400, 300, dependence=dependence), axis=0)
        assert pr.cd(changes, residuals=True, method="none").details[
            "mean_correlation"
        ] == pytest.approx(expected, abs=0.06)
