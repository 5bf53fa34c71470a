"""Data on which a paper's recipe, taken literally, gives a wrong answer."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import panelroots as pr
from monte_carlo import at_most_five_percent
from panels import with_holes

sim = pr.simulate
Y, X = sim.random_walks(8, 50, 1), sim.random_walks(8, 50, 2)
NONE = {"method": "none"}


def demeaned(values):
    return values - np.nanmean(values, axis=1, keepdims=True)


FORMS = {
    "exact": demeaned,
    "from far away": lambda y: demeaned(y + 1e7),
    "single precision": lambda y: demeaned(y).astype("f4"),
    "from a file": lambda y: demeaned(y).round(2),
    "with levels and drifts": lambda y: demeaned(y) + np.arange(8) * np.arange(3, 53)[:, None],
}
NEED_AN_AVERAGE = {
    "cips": lambda y: pr.cips(y, **NONE),
    "cips of x": lambda x: pr.cips(X, x, **NONE),
    "csb": lambda y: pr.csb(y, **NONE),
    "panicca": lambda y: pr.panicca(y, **NONE),
    "fourier_kpss": lambda y: pr.fourier_kpss(y, **NONE),
    "cce": lambda y: pr.cce(y, X),
    "pcadf": lambda y: pr.pcadf(y, "mean", **NONE),
    "chang_song": lambda y: pr.chang_song(y, "mean", **NONE),
}


@pytest.mark.parametrize("call", NEED_AN_AVERAGE.values(), ids=NEED_AN_AVERAGE)
def test_an_average_that_is_rounding_error_is_refused(call):
    for form in FORMS.values():
        with pytest.raises(pr.PanelDataError, match="as after demeaning"):
            call(form(Y))
    call(Y - 0.8 * Y.mean(axis=1, keepdims=True))


def test_demeaning_is_seen_in_ragged_and_weighted_panels_and_as_an_option():
    ragged, weights = with_holes(Y, "gapped"), np.arange(1.0, 9)
    for call in (
        lambda: pr.cips(demeaned(ragged)),
        lambda: pr.cips(Y - np.average(Y, 1, weights)[:, None], weights=weights),
        lambda: pr.pcadf(Y, "mean", demean=True),
    ):
        with pytest.raises(pr.PanelDataError, match="as after demeaning"):
            call()


def test_the_average_of_a_demeaned_x_is_passed_over():
    for form in list(FORMS.values())[1:4]:
        x = form(X).astype(float)
        assert_allclose(pr.panicca(Y, x, **NONE).statistic, pr.panicca(Y, **NONE).statistic)
        assert_allclose(pr.cce(Y, x).params, pr.cce(Y, demeaned(X)).params, atol=2e-3)


def test_a_table_differences_every_x_but_covariates():
    y, noise = pd.DataFrame(Y), pd.DataFrame(np.random.default_rng(0).standard_normal(Y.shape))
    y.index = noise.index = pd.period_range("1970", periods=len(Y), freq="Y")
    changes = [pr.Panel(item).diff() for item in (y, noise)]
    for name, x in [("dumitrescu_hurlin", changes[1]), ("cips", changes[1]), ("pcadf", noise)]:
        frame = pr.table({"y": y}, tests=name, trend="c", x=noise, **NONE).to_frame()
        alone = getattr(pr, name)(changes[0], x, **NONE)
        assert_allclose(frame.set_index("transform").at["difference", "statistic"], alone.statistic)


@pytest.mark.parametrize("test", [pr.pcadf, pr.chang_song, pr.hansen_cadf])
def test_a_covariate_with_unit_roots_enters_in_differences(test):
    y, x = (Y[:, 0], X[:, 0]) if test is pr.hansen_cadf else (Y, X)
    changes = np.diff(x, axis=0, prepend=np.nan)
    found, right = test(y, {"oil": x}, **NONE), test(y, changes, **NONE)
    assert found.statistic == right.statistic
    assert any("oil may have unit roots" in note for note in found.notes)
    assert not any("Covariates" in note for note in right.notes)
    unchecked = test(y, x, check_covariates=False, **NONE)
    assert test(y, x, compat="plm", **NONE).statistic != found.statistic != unchecked.statistic


def test_pcadf_holds_its_size_with_covariates_in_levels():
    def rejects(seed):
        x = sim.random_walks(10, 60, 1000 + seed)
        return pr.pcadf(sim.random_walks(10, 60, seed) + x, x, reps=19, seed=seed).reject()

    assert at_most_five_percent(np.mean([rejects(seed) for seed in range(200)]), 200)


def test_covariates_are_left_out_only_where_y_follows_their_levels():
    changes, noise = np.random.default_rng(0).standard_normal((2, 80, 8))
    found = pr.pcadf(changes.cumsum(axis=0) + noise, changes, **NONE)
    assert found.statistic == pr.pcadf(changes.cumsum(axis=0) + noise, **NONE).statistic
    assert any("appears cointegrated" in note for note in found.notes)
    stationary = changes + noise
    for t in range(1, 80):
        stationary[t] += 0.7 * stationary[t - 1]
    found = pr.pcadf(stationary, changes, check_cointegration=True, **NONE)
    assert found.details["westerlund_gt_pvalue"] <= 0.05 and found.options["x"] == ["x1"]
    assert any("they are valid" in note for note in found.notes)


def test_moon_perron_finds_reversion_far_from_zero():
    y = sim.autoregressive(15, 60, root=0.8) + 50
    found, paper = pr.moon_perron(y, reps=99), pr.moon_perron(y, method="asymptotic")
    assert found.reject() and not paper.reject()
    assert found.details["pvalue_textbook"] == paper.pvalue and found.details["disagreement"]
    assert (found.options["from_first"], paper.options["from_first"]) == (True, False)


@pytest.mark.parametrize(("units", "count"), [(5, 0), (10, 0), (10, 1), (15, 2), (20, 3)])
def test_n_factors_counts_rightly_in_small_panels(units, count):
    rng = np.random.default_rng(0)

    def counted():
        common = rng.standard_normal((100, count)) @ rng.standard_normal((count, units))
        return pr.n_factors((common + rng.standard_normal((100, units))).cumsum(0)).n_factors

    assert np.mean([counted() == count for _ in range(100)]) > 0.8


def test_n_factors_finds_a_factor_that_moves_all_of_five_units():
    panels = [sim.random_walks(5, 100, s) + sim.random_walks(1, 100, 99 + s) for s in range(50)]
    assert np.mean([pr.n_factors(y).n_factors == 1 for y in panels]) > 0.8


def test_n_factors_finds_the_dollar_in_exchange_rates_and_refuses_two_series():
    assert pr.n_factors(pr.datasets.parity(), value="q").n_factors == 1
    with pytest.raises(pr.PanelDataError, match="too few to count factors"):
        pr.n_factors(Y[:, :2])
