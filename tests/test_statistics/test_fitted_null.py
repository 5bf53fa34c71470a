"""The default p-value: a null fitted to the panel. validation/size_study.py is the full study."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from error_kinds import FEATURES, KINDS, arguments, autoregression, moving_average, series
from monte_carlo import at_most, at_most_five_percent, near_five_percent, rejects, share
from panels import TESTS, with_holes
from reference import fitted_null as reference

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
#: The kinds that docs/limits.md lists as rejected too often, with the rates that it allows them.
CEILINGS = {"Two groups": 0.10, "Own cycles": 0.20, "Noise in some units": 0.20}


def model_of(*data, test=pr.ips, **options):
    return test(*data, reps=19, **options).details["null_model"]


def draw(kind, n=20, t=40, root=1.0, seed=0):
    return series(kind, np.random.default_rng(seed), n, t, root)


def assert_same_fit(found, expected, tolerance):
    assert found["weights"] == pytest.approx(expected.pop("weights"), abs=tolerance)
    assert {key: found[key] for key in expected} == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize("shape", [(12, 14), (10, 50), (70, 30)])
@pytest.mark.parametrize(
    "kind", ["Negative MA", "Two groups", "All at once", "Stray values", "Quarterly seasons"]
)
def test_the_fit_is_that_of_plain_numpy(kind, shape):
    y, seasons = np.asarray(draw(kind, *shape)), 4 * (kind == "Quarterly seasons")
    stationary = np.asarray(draw(kind, *shape, root=0.6))
    # Beyond 14 changes, the core interpolates the likelihood of a drift between frequencies.
    for trend, tolerance in (("c", 1e-6), ("ct", 1e-6 if shape[1] <= 15 else 5e-3)):
        for test, permanent in ((pr.ips, 0.1), (pr.ips, 0.3), (pr.panicca, 0.1)):
            if test is pr.panicca and trend == "c":  # it keeps drifts, which the reference does not
                test = partial(pr.panic, n_factors=1)
            found = model_of(y, test=test, trend=trend, permanent=permanent, seasons=seasons)
            expected = reference.unit_root(y, trend, permanent, seasons, test is not pr.ips)
            assert_same_fit(found, expected, tolerance)
        found = model_of(stationary, test=pr.hadri, trend=trend)
        assert_same_fit(found, reference.stationary(stationary, trend), tolerance)


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*KINDS, *FEATURES])
@pytest.mark.parametrize(("test", "panels"), [(pr.ips, 500), (pr.cips, 200)])
def test_size_holds_on_each_kind_of_error_and_feature(kind, test, panels):
    def event(rng, seed):
        return rejects(test, series(kind, rng, 15, 50), seed=seed)

    assert at_most(CEILINGS.get(kind, 0.05), share(event, panels), panels)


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
    plain = [model_of(draw("Gaussian", seed=seed))["dynamics"] for seed in range(30)]
    assert plain.count("uncorrelated") / 30 > 0.75
    thirds = [model_of(y.cumsum(0), trend="ct") for y in np.split(moving_average(e, -0.5), 3)]
    assert {model["dynamics"] for model in thirds} == {"MA(1)"}
    shares = [model["permanent_share"] for model in thirds]
    assert np.mean(shares) == pytest.approx(0.5**2 / 1.25, abs=0.03)
    # Least squares alone would give about 0.52 in so short a panel.
    found = [model_of(y, test=pr.hadri) for y in np.split(autoregression(e, 0.7)[18:], 6)]
    assert not any(model["integrated"] for model in found)
    assert np.mean([sum(model["ar"]) for model in found]) == pytest.approx(0.7, abs=0.04)
    assert model_of(draw("Two groups", t=80))["units_differ"]
    assert model_of(draw("Persistent factor", t=120))["factors"] >= 1


@pytest.mark.parametrize("name", TESTS)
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
@pytest.mark.parametrize("kind", [*KINDS, *FEATURES])
def test_the_fit_does_not_hang_on_rounding_sign_or_the_order_of_units(kind, trend):
    def critical(y):
        return pr.ips(y, trend=trend, lags=1, reps=99, seasons=4).critical_values

    for seed in range(3):
        y = np.asarray(draw(kind, t=60, seed=seed))
        for same in (3.7 * y + 1, y[:, ::-1], -y):
            assert critical(same) == pytest.approx(critical(y), abs=1e-4)


@pytest.mark.parametrize("test", [pr.ips, pr.cips, pr.hadri])
def test_critical_values_are_continuous_in_the_data(test):
    """From one panel to an unlike one, with a factor, seasons and outliers; then closer and closer
    to where they move most."""
    start, end = draw("Gaussian", root=0.6), sum(np.asarray(draw(kind)) for kind in FEATURES)
    options = {"reps": 39, "seasons": 4} | ({} if test is pr.hadri else {"lags": 1})

    def at(weight):
        return weight, test((1 - weight) * start + weight * end, **options).critical_values[0.05]

    low, high = at(0), at(1)
    for _ in range(20):
        middle = at((low[0] + high[0]) / 2)
        lower = abs(middle[1] - low[1]) > abs(high[1] - middle[1])
        low, high = (low, middle) if lower else (middle, high)
    assert abs(high[1] - low[1]) < 0.01


def rounded_otherwise(test, *data, **options):
    """Every p-value, for the same panel in other units of measure and orders."""
    panels = ([np.roll(z, k, 1) * (1 + k) for z in data] for k in range(5))
    return np.array([test(*z, reps=999, **options).statistics["pvalue"] for z in panels])


def test_draws_that_give_back_the_data_count_as_ties():
    """One in 32 of these draws does, so their rounding could halve the p-value."""
    pvalues = rounded_otherwise(pr.harris_tzavalis, draw("Gaussian", 3000, 7, root=0.9))
    assert np.ptp(pvalues, axis=0).max() < 0.002 and pvalues.min() > 0.01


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


@pytest.mark.slow
def test_grangers_pairs_hold_their_size():
    def event(rng, seed):
        y = series("Falling volatility", rng, 5, 50) + 0.5 * np.arange(50)[:, None]
        return pr.granger(y, reps=19, seed=seed, threads=1).details["share_significant"]

    assert near_five_percent(share(event, 150), 150 * 10)  # the two directions are not independent


def test_granger_refuses_a_unit_that_its_past_fits_exactly():
    y = draw("Gaussian", 4, 60)
    y[:, 2] = np.r_[3, 1, 2, np.zeros(57)]
    with pytest.raises(pr.PanelDataError, match="unit 2 is fitted exactly"):
        pr.granger(y, lags=3)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["Gaussian", "Negative MA", "Rising volatility"])
def test_every_row_of_cd_holds_its_size_in_a_wide_panel(kind):
    def event(rng, seed):
        result = pr.cd(series(kind, rng, 300, 15), reps=19, seed=seed, threads=1)
        return result.statistics["pvalue"] <= 0.05

    assert at_most_five_percent(share(event, 200), 200)


@pytest.mark.slow
@pytest.mark.parametrize("periods", [6, 8])
def test_very_short_panels_keep_their_dependence(periods):
    def event(rng, seed):
        y = series("Three factors", rng, 100, periods)
        return rejects(pr.harris_tzavalis, y, seed=seed, reps=39)

    assert at_most_five_percent(share(event, 200), 200)


def test_permanent_says_how_slow_a_walk_still_has_a_unit_root():
    y = moving_average(np.random.default_rng(5).normal(size=(101, 30)), -0.8)[1:].cumsum(0)
    usual, wider = (pr.ips(y, reps=199, permanent=bound) for bound in (0.1, 0.01))
    assert usual.reject() and not wider.reject()
    assert usual.details["null_model"]["permanent_share"] >= 0.1
    assert wider.details["null_model"]["permanent_share"] == pytest.approx(0.024, abs=0.01)
    assert "at least 1% of the variance" in " ".join(wider.summary().split())


@pytest.mark.parametrize(
    ("frequency", "seasons"),
    [("YS", 0), ("QS", 4), ("MS", 12), ("2MS", 6), ("6MS", 2), ("W", 52), ("B", 5), ("h", 0)],
)
def test_seasons_come_from_the_calendar(frequency, seasons):
    y = pd.DataFrame(draw("Gaussian", 3, 60), pd.date_range("2000", periods=60, freq=frequency))
    assert pr.ips(y, method="none").options["seasons"] == seasons
    assert pr.ips(y.to_numpy(), method="none").options["seasons"] == 0


def test_seasons_can_be_given_or_turned_off():
    y = draw("Monthly seasons", t=96)
    assert pr.ips(y.to_numpy(), seasons=12, reps=99).pvalue == pr.ips(y, reps=99).pvalue
    assert (model_of(y)["seasons"], model_of(y, seasons=0)["seasons"]) == (12, 0)


@pytest.mark.parametrize(
    "options", [{"permanent": 0}, {"permanent": "a"}, {"max_root": 1}, {"seasons": 2.5}]
)
def test_bad_bounds_are_named(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        pr.hadri(draw("Gaussian"), **options)


def test_bounds_that_do_nothing_get_a_note():
    y = draw("Gaussian")
    assert "max_root=0.9 has no effect" in pr.ips(y, max_root=0.9, reps=19).notes[0]
    assert "permanent=0.3 has no effect" in pr.ips(y, permanent=0.3, method="asymptotic").notes[0]


def test_the_pvalue_is_the_larger_of_the_two_sets():
    results = [pr.ips(draw("Three factors", seed=seed), reps=99) for seed in range(20)]
    gaps = np.array([result.pvalue - result.details["pvalue_held"] for result in results])
    assert gaps.min() == 0 < gaps.max()
    assert all(r.reject() == (r.statistic < r.critical_values[0.05]) for r in results)
    own_parts = pr.cips(draw("Three factors"), reps=99)
    assert own_parts.pvalue == own_parts.details["pvalue_held"]


@pytest.mark.slow
def test_a_long_series_has_the_pvalue_of_its_own_test():
    y = np.hstack([draw("Two groups", 8, 600), draw("Gaussian", 4, 600, root=0.98, seed=1)])
    alone = [pr.adf(series, reps=1999).pvalue for series in y.T]
    assert pr.ips(y, reps=1999).units["pvalue"].tolist() == pytest.approx(alone, abs=0.1)


@pytest.mark.parametrize("test", [pr.ips, pr.cips, pr.hadri])
def test_recorded_options_give_the_recorded_result(test):
    y = draw("Negative MA", 12, 300)
    y[:280, :4] = np.nan
    first = test(y)
    again = test(y, **{k: v for k, v in first.options.items() if k not in ("function", "version")})
    assert (first.statistic, first.pvalue) == (again.statistic, again.pvalue)


def test_one_crash_does_not_hide_that_returns_are_stationary():
    def event(rng, seed):
        return rejects(
            pr.zivot_andrews, rng.normal(size=120) - 20 * (np.arange(120) == 80), seed=seed
        )

    assert share(event, 20) >= 0.9


def test_a_hyperinflation_never_counts_as_reversion():
    refused = 0  # about one such unit in fifteen gets a t-ratio that even its draws do not reach
    for seed in range(100):
        y = np.exp(np.random.default_rng(seed).normal(0.01, 0.02, (60, 12)).cumsum(0))
        y[40:, 0] *= np.exp(np.linspace(0.1, 3, 20).cumsum())
        result = pr.ips(y, reps=99, bad_units="drop")
        refused += "take logs" in result.dropped.get(0, "")
        assert 0 not in pr.stationary_units(result)
    assert refused > 0


def test_csb_refuses_gaps_that_leave_it_blind():
    y = np.random.default_rng(0).normal(size=(210, 8))
    y[np.arange(210) % 7 > 4] = np.nan
    with pytest.raises(pr.PanelDataError, match="so many gaps.*fewer lags"):
        pr.csb(y)
    assert pr.csb(y, lags=0, reps=99).reject()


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
