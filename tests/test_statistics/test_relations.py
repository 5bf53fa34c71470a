"""Slope homogeneity, cointegration beside common factors, and Johansen's table of ranks."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter

import panelroots as pr
from monte_carlo import at_most, at_most_five_percent, rejects, share
from panels import SHAPES, panel, values
from reference import relations
from reference.tools import kernel_weight

TRENDS = ["n", "c", "ct"]


def data(shape="balanced"):
    xs = [panel(shape, seed=5), panel(seed=6)]
    return panel(shape) + xs[0] - 0.5 * xs[1], xs


def relation(rng, *, roots=(0.4, 0.8), x_root=1.0, spread=0.0, walk=0.0, n=20, t=40):
    """The units of x share a shock. Their errors share another or, with `walk`, a random walk that
    moves x too. That makes two factors, as many as the means of y and x can stand in for."""

    def series(own_roots, shared=1):
        shocks = rng.normal(size=(t + 30, n))
        shocks += shared * rng.normal(size=(t + 30, 1)) * rng.normal(1, 0.5, n)
        own = [lfilter([1], [1, -r], e) for r, e in zip(own_roots, shocks.T, strict=True)]
        return np.column_stack(own)[30:] + walk * common * rng.normal(1, 0.5, n)

    common = rng.normal(size=(t, 1)).cumsum(axis=0)
    x = series([x_root] * n)
    return series(rng.uniform(*roots, n), not walk) + x * rng.normal(1, spread, n), x


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("mean_lags", [None, 0, 2])
@pytest.mark.parametrize("kernel", [None, "bartlett", "qs"])
def test_slope_homogeneity_against_numpy(shape, trend, mean_lags, kernel):
    y, xs = data(shape)
    hac = {"hac": True, "kernel": kernel, "bandwidth": 3} if kernel else {}
    result = pr.slope_homogeneity(y, xs, trend=trend, mean_lags=mean_lags, method="none", **hac)
    covariance = relations.kernel_sum(3, kernel) if kernel else None
    *rows, slopes = relations.slope_homogeneity(y, xs, trend, mean_lags, covariance)
    assert_allclose(values(result), rows, rtol=1e-8)
    assert_allclose(result.details["slopes"], slopes, rtol=1e-7)


def _statas_bartlett(u):
    lagged = sum((1 - j / 3) * (u[j:].T @ u[:-j] - u[:-j].T @ u[j:]) for j in (1, 2))
    return u.T @ u + np.triu(lagged) + np.triu(lagged).T


def _statas_qs(u):
    lagged = sum(kernel_weight("qs", j / 2) * u[j:].T @ u[:-j] for j in (1, 2))
    return u.T @ u + lagged + lagged.T


@pytest.mark.parametrize(("kernel", "rule"), [("bartlett", _statas_bartlett), ("qs", _statas_qs)])
def test_statas_kernels_variance_and_tails(kernel, rule):
    y, *xs = np.random.default_rng(0).normal(size=(3, 60, 9))
    result = pr.slope_homogeneity(y, xs, hac=True, kernel=kernel, bandwidth=2, compat="stata")
    delta = relations.slope_homogeneity(y, xs, covariance=rule)[1]
    assert_allclose(values(result), [delta / np.sqrt(56 / 60), delta], rtol=1e-9)
    assert (result.method, result.tail) == ("asymptotic", "both")


@pytest.mark.parametrize("test", [pr.slope_homogeneity, pr.cce_cointegration])
def test_a_slope_that_all_units_share_changes_nothing(test):
    y, xs = data("gapped")
    moved, base = (test(v, xs, method="none") for v in (y + 7 * xs[0], y))
    assert_allclose(values(moved), values(base), rtol=1e-8)
    slopes = [r.details["pooled_slopes"]["x1"] for r in (moved, base)]
    assert slopes[0] - slopes[1] == pytest.approx(7)


@pytest.mark.parametrize(
    ("process", "options"),
    [
        ({}, {}),
        ({"roots": (0.7, 0.95)}, {}),
        ({"roots": (0, 0), "x_root": 0.5}, {}),
        ({}, {"hac": True}),
        ({"walk": 1}, {"mean_lags": 0}),
    ],
)
def test_slope_homogeneity_holds_its_size_and_has_power(process, options):
    def event(rng, seed, spread=0.0):
        y, x = relation(rng, spread=spread, **process)
        return rejects(pr.slope_homogeneity, y, x, seed=seed, **options)

    assert at_most_five_percent(share(event, 200), 200)
    assert share(lambda rng, seed: event(rng, seed, 0.8), 30) > 0.7


def test_the_formula_finds_heterogeneity_in_cointegrated_levels():
    def event(rng, _):
        return pr.slope_homogeneity(*relation(rng), method="asymptotic").reject()

    assert share(event, 40) > 0.7


def test_stationary_data_get_no_note_on_unit_roots_and_no_bound():
    y, x = relation(np.random.default_rng(0), roots=(0, 0), x_root=0, t=100)
    result = pr.slope_homogeneity(y, x, reps=19)
    assert not result.notes and result.details["null_model"]["max_root"] is None
    assert any("looks stationary" in n for n in pr.cce_cointegration(y, x, reps=19).notes)


def test_a_bound_on_the_root_narrows_the_null():
    y, x = relation(np.random.default_rng(0), roots=(0.9, 1))
    free, bound = (pr.slope_homogeneity(y, x, reps=199, max_root=r) for r in (None, 0.5))
    assert bound.critical_values[0.05] < free.critical_values[0.05]


@pytest.mark.parametrize("test", [pr.slope_homogeneity, pr.cce_cointegration])
def test_a_faulty_unit_is_named_with_a_way_out(test):
    y, (a, b) = data()
    copied, short = b.copy(), y.copy()
    copied[:, 2], short[4:, 1] = 2 * a[:, 2], np.nan
    with pytest.raises(pr.PanelDataError, match=r"unit 2 of b is.*collinear.*leave b out of x"):
        test(y, {"a": a, "b": copied})
    with pytest.raises(pr.PanelDataError, match=r'unit 1 of y is too short.*bad_units="drop"'):
        test(short, [a, b])
    with pytest.warns(UserWarning, match="Dropped 1 unit"):
        assert list(test(short, [a, b], bad_units="drop", method="none").dropped) == [1]


def test_means_that_cannot_be_used_are_refused_with_a_way_out():
    y, (a, b) = data()
    with pytest.raises(pr.PanelDataError, match=r"x2 is the same in every unit.*mean_lags=None"):
        pr.slope_homogeneity(y, [a, b[:, 0]], mean_lags=0)
    with pytest.raises(pr.PanelDataError, match=r"too short.*mean_lags=0"):
        pr.slope_homogeneity(y, a, mean_lags=30)
    with pytest.raises(pr.PanelDataError, match=r"too few for 3 factors.*n_factors=1"):
        pr.cce_cointegration(y, a, n_factors=3)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("factors", [1, 3])
def test_cce_cointegration_against_numpy(shape, trend, factors):
    y, xs = data(shape)
    result = pr.cce_cointegration(y, xs, trend=trend, lags=1, n_factors=factors, method="none")
    statistic, slopes = relations.cce_cointegration(y, xs, trend, 1, factors)
    found = list(result.details["pooled_slopes"].values())
    assert_allclose([result.statistic, *found], [statistic, *slopes], rtol=1e-7)
    assert_allclose(found, pr.cce(y, xs, trend=trend, pooled=True).params, rtol=1e-7)


@pytest.mark.parametrize("walk", [0, 1])
def test_cce_cointegration_holds_its_size_and_has_power(walk):
    def event(rng, seed, roots=(1, 1)):
        return rejects(pr.cce_cointegration, *relation(rng, roots=roots, walk=walk), seed=seed)

    assert at_most_five_percent(share(event, 200), 200)
    assert share(lambda rng, seed: event(rng, seed, (0.3, 0.7)), 30) > 0.7


@pytest.mark.parametrize(("trend", "restricted"), [("n", True), ("c", True), ("ct", True)])
def test_the_mean_trace_is_standardised_by_its_limit(trend, restricted):
    y, x = np.random.default_rng(0).normal(size=(2, 500, 2000)).cumsum(axis=1)
    result = pr.johansen_fisher(y, x, trend=trend, restricted=restricted, lags=0, method="none")
    traces, first = result.units["statistic"], result.details["ranks"].loc[0]
    assert first["mean_trace"] == pytest.approx(traces.mean())
    assert abs(first["lr_bar"]) < 3.5
    half = pr.johansen_fisher(y[:, :50], x[:, :50], trend=trend, lags=0, method="none")
    gap = half.units["statistic"].mean() - traces.mean()
    steps = half.rows["lr_bar"][0] / np.sqrt(50) - first["lr_bar"] / np.sqrt(2000)
    assert gap / steps == pytest.approx(traces.std(), rel=0.06)


@pytest.mark.parametrize("method", ["auto", "asymptotic"])
def test_the_table_of_ranks_repeats_the_test_of_each_rank(method):
    y, x, _ = pr.simulate.cointegrated(10, 80, 1, k=2)
    options = {"method": method, **({"reps": 99} if method == "auto" else {})}
    result = pr.johansen_fisher(y, x, all_ranks=True, **options)
    for rank, row in result.details["ranks"].iterrows():
        for name, pair in pr.johansen_fisher(y, x, rank=rank, **options).rows.items():
            assert (row[name], row[f"{name}_pvalue"]) == pytest.approx(pair)
    assert result.details["selected_rank"] == 1
    assert pr.Result.from_json(result.to_json()).details["ranks"].equals(result.details["ranks"])


def test_the_mean_trace_holds_its_size_and_has_power():
    def event(rng, seed, roots=(1, 1), rank=0):
        y, x = relation(rng, roots=roots, n=10, t=60)
        result = pr.johansen_fisher(y, x, rank=rank, reps=19, seed=seed, threads=1)
        return result.rows["lr_bar"][1] <= 0.05

    assert at_most_five_percent(share(event, 200), 200)
    assert at_most(0.05, share(lambda rng, seed: event(rng, seed, (0.3, 0.7), 1), 200), 200)
    assert share(lambda rng, seed: event(rng, seed, (0.3, 0.7)), 30) > 0.7
