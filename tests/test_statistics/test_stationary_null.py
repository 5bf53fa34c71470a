"""The fitted null of the tests whose null is stationarity or cointegration."""

import numpy as np
import pytest

import panelroots as pr
from error_kinds import arguments, autoregression, rooted, series
from monte_carlo import at_most, at_most_five_percent, near_five_percent, rejects, share
from panels import TESTS, with_holes

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
NAMES = ["hadri", "mccoskey_kao", "panel_kpss", "fourier_kpss"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"), [*((name, {}) for name in NAMES), ("hadri", {"trend": "ct"})]
)
def test_random_walks_are_mostly_rejected(name, options):
    """The default max_root is set so that they are, beside however many fitted terms."""

    def event(rng, seed):
        data = arguments(name, "Gaussian", rng, 20, 40, root=1)
        return rejects(TESTS[name], *data, seed=seed, reps=99, **options)

    assert share(event, 200) > 2 / 3


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hadri", "mccoskey_kao"])
@pytest.mark.parametrize(("periods", "root"), [(60, 0.92), (100, 0.95)])
def test_slow_reversion_is_accepted_once_max_root_allows_it(name, periods, root):
    def event(rng, seed):
        data = rooted(name, "Gaussian", rng, 20, periods, root)
        return rejects(TESTS[name], *data, seed=seed, max_root=0.99)

    assert at_most(0.10, share(event, 200), 200)


@pytest.mark.slow
def test_long_series_may_revert_very_slowly():
    def event(rng, seed):
        y = autoregression(rng.normal(size=(2000, 10)), 0.995)[500:]
        return rejects(pr.hadri, y, seed=seed)

    assert at_most_five_percent(share(event, 160), 160)


@pytest.mark.slow
def test_many_gaps_do_not_make_persistence_look_like_walks():
    def event(rng, seed):
        y = series("Gaussian", rng, 20, 40, 0.8)
        return rejects(pr.hadri, np.where(rng.random(y.shape) < 0.25, np.nan, y), seed=seed)

    assert at_most_five_percent(share(event, 150), 150)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hadri", "mccoskey_kao"])
@pytest.mark.parametrize(
    ("kind", "root", "ceiling"),
    [("Gaussian", 0, 0.05), ("Negative AR", 0.5, 0.05), ("Negative MA", 0.5, 0.10)],
)
def test_trends_do_not_hide_mild_persistence_in_a_wide_panel(name, kind, root, ceiling):
    def event(rng, seed):
        data = rooted(name, kind, rng, 60, 30, root)
        return rejects(TESTS[name], *data, trend="ct", seed=seed)

    assert at_most(ceiling, share(event, 150), 150)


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


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("periods", [60, 1500])
def test_a_result_prints_the_bound_that_its_draws_obey(name, periods):
    options = {"breaks": [periods // 2]} if name == "panel_kpss" else {}
    data = arguments(name, "Gaussian", np.random.default_rng(0), 20, periods, 1)
    result = TESTS[name](*data, reps=19, **options)
    model, terms = result.details["null_model"], {"hadri": 1, "fourier_kpss": 4}.get(name, 2)
    bound = 1 - 10 * (1 + terms) / (periods * np.sqrt(model["effective_units"]))
    assert model["max_root"] == pytest.approx(bound) and model["root"] > bound
    shown = float(model["summary"].split("no root above ")[1].split()[0])
    assert shown < 1 and shown == pytest.approx(bound, abs=0.005)
    assert pr.Result.from_json(result.to_json()) == result
    stricter = TESTS[name](*data, reps=19, max_root=0.5, **options)
    assert stricter.details["null_model"]["max_root"] == 0.5
    assert stricter.critical_values[0.05] < result.critical_values[0.05]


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
    assert result.reject()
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
    assert result.details["null_model"]["effective_units"] < 3 and result.pvalue > 0.05


@pytest.mark.slow
def test_walks_among_stationary_units_are_found_under_a_lower_bound():
    def event(rng, seed):
        y = pr.simulate.autoregressive(20, 40, seed, root=0.5, share=0.5, burn_in=50)
        return rejects(pr.hadri, y, bandwidth=0, reps=39, seed=seed, max_root=0.8)

    assert share(event, 60) > 0.75


@pytest.mark.slow
def test_a_factor_is_not_fitted_away_as_breaks():
    def event(rng, seed):
        return rejects(pr.panel_kpss, series("Three factors", rng, 30, 30, 0.5), seed=seed)

    assert at_most_five_percent(share(event, 150), 150)
