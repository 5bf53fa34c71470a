"""The default p-value: a null fitted to the panel. validation/size_study.py is the full study."""

import warnings

import numpy as np
import pytest

import panelroots as pr
from error_kinds import KINDS, arguments, autoregression, moving_average, series
from monte_carlo import at_most_five_percent, near_five_percent, rejects, share
from panels import TESTS, with_holes

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def model_of(*data, test=pr.ips, **options):
    return test(*data, reps=19, **options).details["null_model"]


def draw(kind, n=20, t=40, root=1.0, seed=0):
    return series(kind, np.random.default_rng(seed), n, t, root)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("test", "panels"), [(pr.ips, 500), (pr.cips, 200)])
def test_size_holds_on_each_kind_of_error(kind, test, panels):
    def event(rng, seed):
        return rejects(test, series(kind, rng, 15, 50), seed=seed)

    assert at_most_five_percent(share(event, panels), panels)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["Gaussian", "Negative MA", "All at once"])
def test_size_holds_with_a_trend_and_gaps(kind):
    def event(rng, seed):
        y = series(kind, rng, 15, 60) + rng.normal(size=15) * np.arange(60)[:, None]
        return rejects(pr.ips, with_holes(y, "gapped"), trend="ct", seed=seed)

    assert at_most_five_percent(share(event, 250), 250)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["llc", "csb", "pcadf", "panic", "hadri", "pedroni"])
def test_each_kind_of_null_holds_its_size(name):
    def event(rng, seed):
        return rejects(TESTS[name], *arguments(name, "All at once", rng, 10, 40), seed=seed)

    assert at_most_five_percent(share(event, 200), 200)


@pytest.mark.slow
def test_regressors_that_lead_y_are_no_cointegration():
    def event(rng, seed):
        dx = rng.normal(size=(61, 10))
        dy = dx[:-1] + 0.5 * dx[1:] + 0.7 * rng.normal(size=(60, 10))
        return rejects(pr.pedroni, dy.cumsum(0), dx[1:].cumsum(0), seed=seed)

    assert at_most_five_percent(share(event, 200), 200)


@pytest.mark.slow
def test_sequential_pvalues_keep_their_size_and_the_power_of_the_gaussian_null():
    def found(rng, seed, root):
        y = series("Gaussian", rng, 60, 120, root)
        return pr.ips(y, seed=seed, threads=1, lags=0), y

    assert near_five_percent(share(lambda r, s: found(r, s, 1)[0].pvalue <= 0.05, 300), 300)

    def loss(rng, seed):
        y = series("Gaussian", rng, 20, 40, 0.86)
        return int(pr.ips(y, method="simulated").reject()) - rejects(pr.ips, y, seed=seed, reps=199)

    assert share(loss, 200) < 0.05


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize(
    ("kind", "n", "t", "root"),
    [
        ("Gaussian", 20, 40, 0.5),
        ("Gaussian", 20, 40, 0.0),
        ("Gaussian", 300, 15, 0.4),
        ("Negative MA", 20, 60, 0.0),
        ("Three factors", 17, 100, 0.2),
    ],
)
def test_plainly_stationary_panels_are_rejected(kind, n, t, root, trend):
    def event(rng, seed):
        return rejects(pr.ips, series(kind, rng, n, t, root), trend=trend, seed=seed, reps=39)

    assert share(event, 20) >= 0.95


def test_the_differences_of_real_rates_are_stationary():
    rates = pr.Panel(pr.datasets.parity(), "q", unit="country", time="time")
    assert all(pr.ips(rates.diff(), trend=trend).pvalue < 0.01 for trend in ("c", "ct"))


def test_the_fit_finds_the_dynamics():
    e = np.random.default_rng(3).normal(size=(90, 300))
    plain = [model_of(draw("Gaussian", seed=seed))["summary"] for seed in range(30)]
    assert np.mean([text.startswith("uncorrelated changes;") for text in plain]) > 0.75
    found = model_of(moving_average(e, -0.5)[60:].cumsum(0), trend="ct")
    assert found["dynamics"] == "MA(1)" and found["ma"][0] == pytest.approx(-0.5, abs=0.04)
    # Least squares alone would give about 0.52 in so short a panel.
    found = model_of(autoregression(e, 0.7)[78:], test=pr.hadri)
    assert not found["integrated"] and sum(found["ar"]) == pytest.approx(0.7, abs=0.06)
    assert model_of(draw("Two groups", t=80))["units_differ"]
    assert model_of(draw("Delayed factor", t=80))["mean_run"] == 5
    assert model_of(draw("Persistent factor", t=120))["factors"] >= 1


@pytest.mark.parametrize("name", [name for name in TESTS if name != "hansen_cadf"])
def test_it_is_every_tests_default(name):
    result = TESTS[name](*arguments(name, "Gaussian", np.random.default_rng(0), 8, 50), reps=19)
    assert (result.method, result.options["bootstrap"]) == ("bootstrap", "fitted")
    assert result.details["null_model"]["summary"] in " ".join(result.summary().split())
    assert result.details["pvalue_se"] == pytest.approx(
        np.sqrt(min(result.pvalue, 0.95) * (1 - min(result.pvalue, 0.95)) / 19)
    )
    assert list(result.critical_values) == [0.05, 0.10]  # 19 draws cannot resolve 1%


@pytest.mark.parametrize("kind", ["Gaussian", "Positive AR", "Three factors"])
def test_pvalues_ignore_scale_and_level_and_the_cache(kind):
    y = draw(kind, root=0.95)
    first = pr.ips(y, reps=499).pvalue
    assert pr.ips(y, reps=499, threads=1).pvalue == first
    pr.clear_cache()
    assert pr.ips(y * np.geomspace(1e-6, 1e6, 20) + 3, reps=499).pvalue == pytest.approx(
        first, abs=0.004
    )
    assert pr.ips(y[:, ::-1], reps=499).pvalue == pytest.approx(first, abs=0.004)


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_fit_does_not_hang_on_rounding_or_on_the_order_of_units(kind, trend):
    def critical(y):
        return pr.ips(y, trend=trend, lags=1, reps=99).critical_values

    for seed in range(3):
        y = draw(kind, t=60, seed=seed)
        for same in (3.7 * y + 1, y[:, ::-1]):
            assert critical(same) == pytest.approx(critical(y), abs=1e-4)


def rounded_otherwise(test, *data, **options):
    """Every p-value, for the same panel in other units of measure and orders."""
    panels = ([np.roll(z, k, 1) * (1 + k) for z in data] for k in range(5))
    return np.array([test(*z, reps=999, **options).statistics["pvalue"] for z in panels])


def test_draws_that_give_back_the_data_count_as_ties():
    """About 2% of these draws do, so their rounding could halve the p-value."""
    y = pr.Panel(pr.datasets.grunfeld(), "inv", unit="firm", time="year").log().values
    pvalues = rounded_otherwise(pr.ips, y, trend="ct", lags=1)
    assert np.ptp(pvalues, axis=0).max() < 0.002 and pvalues.min() > 0.03


@pytest.mark.parametrize("test", [pr.csb, pr.panic, pr.kao])
def test_rounding_moves_no_pvalue_of_a_short_panel(test):
    for seed in range(6):
        data = [draw("Delayed factor", 25, 20, seed=2 * seed + v) for v in (0, 1)]
        pvalues = rounded_otherwise(test, *data[: 1 + (test is pr.kao)])
        assert np.ptp(pvalues, axis=0).max() < 0.002


def test_replications_go_where_the_verdict_is_in_doubt():
    def reps(root, seed):
        result = pr.ips(draw("Gaussian", 300, 300, root, seed), lags=0)
        return result.options["reps"], result.pvalue

    assert reps(0.8, 0) == (199, 0.005)
    found = [reps(1, seed) for seed in range(25)]
    assert all(count <= 199 for count, p in found if p > 0.3)
    assert all(count >= 999 for count, p in found if 0.04 < p < 0.12)
    assert any(0.04 < p < 0.12 for _, p in found)
    assert pr.ips(draw("Gaussian", 10, 40)).options["reps"] >= 4999  # cheap, so precise


@pytest.mark.parametrize("name", ["pedroni", "kao", "westerlund"])
def test_a_small_cointegration_test_gets_a_precise_pvalue(name):
    result = TESTS[name](*arguments(name, "Gaussian", np.random.default_rng(0), 17, 48))
    assert result.options["reps"] >= 999 and result.details["pvalue_se"] < 0.016


@pytest.mark.slow
@pytest.mark.parametrize("bootstrap", ["auto", "wild"])
def test_units_pvalues_come_from_the_same_null(bootstrap):
    def event(rng, seed):
        y = series("Falling volatility", rng, 12, 60)
        result = pr.ips(y, bootstrap=bootstrap, reps=199, seed=seed, threads=1)
        units = result.units
        assert ((units["pvalue"] <= 0.05) == (units["statistic"] <= units["critical_5"])).all()
        return len(pr.stationary_units(result)) > 0, (units["pvalue"] <= 0.05).mean()

    any_found, each = share(event, 200)
    assert at_most_five_percent(any_found, 200) and near_five_percent(each, 200 * 12)


@pytest.mark.slow
@pytest.mark.parametrize("process", ["noise", "drifting walks"])
def test_granger_has_the_null_that_the_data_call_for(process):
    def event(rng, seed, effect=0.0):
        e = rng.normal(size=(60, 4)) + rng.normal(size=(60, 1))
        e[1:, 1:] += effect * e[:-1, :1]
        return rejects(pr.granger, e if process == "noise" else (e + 0.7).cumsum(0), seed=seed)

    assert near_five_percent(share(event, 250), 250)
    assert share(lambda rng, seed: event(rng, seed, 0.8), 20) > 0.5


def cautions_of(test, y):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = test(y, reps=19)
    names = result.details.get("cautions", [])
    assert [str(w.message) for w in caught] == list(result.notes[: len(names)])
    return names


def test_a_null_that_cannot_be_fitted_says_so():
    e = np.random.default_rng(5).normal(size=(160, 30))
    assert cautions_of(pr.ips, moving_average(e, -0.9)[60:].cumsum(0)) == ["nearly_stationary"]
    assert cautions_of(pr.ips, e[:7].cumsum(0)) == ["few_periods"]
    for y in (e, e.cumsum(0), autoregression(e, 0.5)):
        assert cautions_of(pr.ips, y) == cautions_of(pr.hadri, y) == []


@pytest.mark.slow
@pytest.mark.parametrize(("trend", "coefficient"), [("c", -0.9), ("ct", -0.8)])
def test_a_slow_walk_under_noise_is_found_in_a_short_panel(trend, coefficient):
    def event(rng, seed):
        e = rng.normal(size=(31, 80))
        walks = pr.ips(moving_average(e, coefficient)[1:].cumsum(0), trend=trend, reps=19)
        reverting = pr.ips(series("Gaussian", rng, 80, 30, 0.5), trend=trend, reps=19)
        return walks.reject() and not walks.cautions, bool(reverting.cautions)

    assert share(event, 150).max() < 0.15


def test_one_short_series_that_bounces_back_is_rejected_only_with_a_warning():
    def event(rng, seed):
        results = [
            test(series(kind, rng, 1, 40), reps=19, seed=seed)
            for kind in ("Negative MA", "Gaussian")
            for test in (pr.adf, pr.zivot_andrews, pr.lee_strazicich)
        ]
        return [(r.reject() and not r.cautions, bool(r.cautions)) for r in results]

    unwarned, warned = share(event, 150).T
    assert unwarned.max() < 0.12 and warned[3:].max() < 0.08


def test_a_short_wide_panel_with_a_moving_average_says_so():
    assert cautions_of(pr.ips, draw("Negative MA", 400, 12)) == ["short_and_wide"]
    assert cautions_of(pr.ips, draw("Gaussian", 400, 12)) == []


@pytest.mark.parametrize("kind", ["Falling volatility", "Rising volatility"])
def test_changing_volatility_beside_a_trend_is_not_taken_for_dynamics(kind):
    found = [model_of(draw(kind, 400, 12, seed=seed), trend="ct") for seed in range(20)]
    assert sum(model["dynamics"] == "uncorrelated" for model in found) >= 17


@pytest.mark.parametrize(
    ("name", "units", "periods"),
    [("ips", 300, 330), ("hadri", 300, 330), ("pedroni", 300, 330), ("ips", 20_000, 45)],
)
def test_the_fit_of_a_large_panel_does_not_depend_on_the_threads(name, units, periods):
    y, *x = arguments(name, "All at once", np.random.default_rng(0), units, periods)
    found = []
    for threads in (1, 3):
        pr.clear_cache()
        result = TESTS[name](with_holes(y, "gapped"), *x, reps=19, threads=threads)
        found.append((result.details["null_model"], result.critical_values))
    assert found[0] == found[1]


def test_runs_of_signs_leave_a_short_panel_able_to_reject():
    results = [pr.ips(draw("Delayed factor", 30, 16, 0.0, seed), reps=399) for seed in range(20)]
    runs = [result.details["null_model"]["mean_run"] for result in results]
    assert max((1 - 0.5 / run) ** 14 for run in runs) <= 0.01
    assert np.mean([result.reject() for result in results]) > 0.8
