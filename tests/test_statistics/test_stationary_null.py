"""The fitted null of the tests whose null is stationarity or cointegration."""

import numpy as np
import pytest

import panelroots as pr
from error_kinds import arguments, autoregression, rooted, series
from monte_carlo import at_most_five_percent, near_five_percent, rejects, share
from panels import TESTS, with_holes

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
NAMES = ["hadri", "mccoskey_kao", "panel_kpss", "fourier_kpss"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"), [*((name, {}) for name in NAMES), ("hadri", {"trend": "ct"})]
)
def test_power_is_that_of_the_gaussian_null(name, options):
    def loss(rng, seed):
        data = arguments(name, "Gaussian", rng, 20, 40, root=1)
        gaussian = TESTS[name](*data, method="simulated", reps=999, **options)
        return int(gaussian.reject()) - rejects(TESTS[name], *data, seed=seed, reps=99, **options)

    assert share(loss, 200) < 0.05


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hadri", "mccoskey_kao"])
@pytest.mark.parametrize(("periods", "root"), [(60, 0.92), (100, 0.95)])
def test_slow_reversion_that_the_panel_can_show_is_accepted(name, periods, root):
    def event(rng, seed):
        data = rooted(name, "Gaussian", rng, 20, periods, root)
        return rejects(TESTS[name], *data, seed=seed)

    assert at_most_five_percent(share(event, 200), 200)


@pytest.mark.slow
def test_long_series_may_revert_very_slowly():
    def event(rng, seed):
        y = autoregression(rng.normal(size=(2000, 10)), 0.995)[500:]
        result = pr.hadri(y, reps=19, seed=seed, threads=1)
        return result.reject(), bool(result.cautions)

    assert at_most_five_percent(share(event, 160), 160)


@pytest.mark.slow
def test_many_gaps_do_not_make_persistence_look_like_walks():
    def event(rng, seed):
        y = series("Gaussian", rng, 20, 40, 0.8)
        return rejects(pr.hadri, np.where(rng.random(y.shape) < 0.25, np.nan, y), seed=seed)

    assert at_most_five_percent(share(event, 150), 150)


@pytest.mark.slow
def test_slow_reversion_that_it_cannot_show_is_rejected_with_a_warning():
    def event(rng, seed):
        y = series("Gaussian", rng, 20, 40, 0.88)
        result = pr.hadri(y, trend="ct", reps=19, seed=seed, threads=1)
        return result.reject() and not result.cautions, bool(result.cautions)

    unwarned, warned = share(event, 200)
    assert at_most_five_percent(unwarned, 200) and warned > 0.3


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hadri", "mccoskey_kao"])
@pytest.mark.parametrize(
    ("kind", "root"), [("Gaussian", 0), ("Negative AR", 0.5), ("Negative MA", 0.5)]
)
def test_trends_do_not_hide_mild_persistence_in_a_wide_panel(name, kind, root):
    def event(rng, seed):
        data = rooted(name, kind, rng, 60, 30, root)
        return rejects(TESTS[name], *data, trend="ct", seed=seed)

    assert at_most_five_percent(share(event, 150), 150)


@pytest.mark.slow
def test_a_regressor_adds_no_persistence_to_the_null_of_a_short_wide_panel():
    def event(rng, seed):
        data = rooted("mccoskey_kao", "Gaussian", rng, 200, 12, 0.5)
        return rejects(pr.mccoskey_kao, *data, trend="ct", seed=seed)

    assert at_most_five_percent(share(event, 150), 150)


@pytest.mark.slow
@pytest.mark.parametrize("correlation", [0.6, 0.9])
def test_errors_that_share_the_shocks_of_x_do_not_pass_for_walks(correlation):
    def event(rng, seed):
        y, x, _ = pr.simulate.cointegrated(20, 100, seed, root=0.8, endogeneity=correlation)
        return rejects(pr.mccoskey_kao, y, x, seed=seed)

    assert at_most_five_percent(share(event, 150), 150)


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["balanced", "gapped"])
def test_a_common_walk_does_not_decide_the_null_of_demeaned_units(shape):
    def event(rng, seed):
        own = autoregression(rng.normal(size=(120, 15)), 0.8)[60:]
        y = with_holes(own + 3 * rng.normal(size=(60, 1)).cumsum(0), shape)
        return rejects(pr.hadri, y, demean=True, seed=seed)

    assert near_five_percent(share(event, 250), 250)


@pytest.mark.slow
def test_the_lowest_root_is_a_confidence_limit():
    def limit(rng, seed):
        y = series("Gaussian", rng, 20, 40, 0.98)
        return pr.hadri(y, reps=19, threads=1).details["null_model"]["lowest_root"] or np.nan

    limits = np.array([limit(np.random.default_rng(seed), seed) for seed in range(300)])
    assert near_five_percent(np.mean(limits > 0.98), 300)
    assert 0.93 < np.nanmedian(limits) < 0.97


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("periods", [60, 1500])
def test_a_result_says_which_roots_pass_for_walks(name, periods):
    options = {"breaks": [periods // 2]} if name == "panel_kpss" else {}
    rng = np.random.default_rng(0)
    panels = (arguments(name, "Gaussian", rng, 20, periods, 1) for _ in range(6))
    results = [TESTS[name](*data, reps=19, **options) for data in panels]
    walks = [result for result in results if result.details["null_model"]["lowest_root"]]
    assert len(walks) >= 5  # about one panel of walks in forty seems to revert
    for result in walks:
        model = result.details["null_model"]
        shown = float(model["summary"].split("roots from ")[1].split()[0])
        assert model["ar"] == [0.5] and result.reject()
        assert 1 - 10 / periods < shown <= model["lowest_root"] < 1
        assert pr.Result.from_json(result.to_json()) == result
    result = TESTS[name](*arguments(name, "Gaussian", rng, 20, periods), reps=19, **options)
    assert result.details["null_model"]["lowest_root"] is None
    assert "random walks" not in result.details["null_model"]["summary"]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("root", [0.5, 0.9, 1])
def test_the_null_ignores_scale_level_and_the_order_of_units(name, root):
    def critical(data):
        return TESTS[name](*data, reps=99).critical_values

    for seed in range(3):
        data = rooted(name, "Gaussian", np.random.default_rng(seed), 12, 50, root)
        for same in ([3.7e4 * z + 1 for z in data], [z[:, ::-1] for z in data]):
            assert critical(same) == pytest.approx(critical(data), abs=1e-3)


@pytest.mark.parametrize("name", ["hadri", "panel_kpss"])
def test_a_walk_seen_every_other_period_still_has_shocks_to_draw(name):
    y = series("Gaussian", np.random.default_rng(1), 20, 60)
    y[::2, 0] = np.nan
    result = TESTS[name](y, reps=99)
    assert result.details["null_model"]["lowest_root"] and result.reject()
    assert result.units["critical_5"].between(0, 2).all()


def test_walks_that_pass_for_broken_trends_get_a_note():
    def noted(root, seed):
        y = series("Gaussian", np.random.default_rng(seed), 20, 40, root)
        result = pr.panel_kpss(y, shift="both", reps=19)
        return result.reject(), any("more than one break" in note for note in result.notes)

    assert all(rejected != note for rejected, note in (noted(1, seed) for seed in range(10)))
    assert not any(noted(0, seed)[1] for seed in range(10))


def test_few_independent_units_are_not_called_walks_on_doubtful_evidence():
    """Real exchange rates share the dollar, so 17 of them cannot tell a root of 0.95 from one."""
    result = pr.hadri(pr.datasets.parity(), value="q", reps=499)
    assert result.details["null_model"]["lowest_root"] is None
    assert result.pvalue > 0.05 and result.details["cautions"] == ["nearly_integrated"]


@pytest.mark.slow
def test_walks_among_stationary_units_do_not_hide_in_the_stationary_null():
    def event(rng, seed):
        y = pr.simulate.autoregressive(20, 40, seed, root=0.5, share=0.5, burn_in=50)
        result = pr.hadri(y, bandwidth=0, reps=39, seed=seed)
        return result.reject() and not result.cautions

    assert share(event, 60) > 0.75


@pytest.mark.slow
def test_a_factor_is_not_fitted_away_as_breaks():
    def event(rng, seed):
        return rejects(pr.panel_kpss, series("Three factors", rng, 30, 30, 0.5), seed=seed)

    assert at_most_five_percent(share(event, 150), 150)
