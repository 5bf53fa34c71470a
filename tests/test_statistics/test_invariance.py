"""Scale, level, order of units and memory layout must not change a statistic."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import panelroots as pr
from panels import BALANCED_ONLY, COINTEGRATION, FACTOR, PANEL_TESTS, call, panel, takes, values

POOLS_VARIANCES = [
    *FACTOR[:2],
    "harris_tzavalis",
    "kao",
    "westerlund",
    "panicca",
    "karavias_tzavalis",
    "fourier_kpss",
    "slope_homogeneity",
    "cce_cointegration",
]
every_test = pytest.mark.parametrize("name", PANEL_TESTS)


def data(name):
    shape = "balanced" if name in BALANCED_ONLY else "gapped"
    return panel(shape), panel(shape, seed=5)


def found(name, y, x, **options):
    return values(call(name, y, x, method="none", **options))


@every_test
@pytest.mark.parametrize("scale", [1e-12, 1e12, -3])
def test_scale(name, scale):
    y, x = data(name)
    assert_allclose(found(name, y * scale, x / scale), found(name, y, x), rtol=1e-8)


@every_test
def test_level(name):
    y, x = data(name)
    assert_allclose(found(name, y + 1e8, x - 1e8), found(name, y, x), rtol=1e-5, atol=1e-5)


@pytest.mark.parametrize("name", [n for n in PANEL_TESTS if takes(n, "trend") and n != "kao"])
def test_each_units_own_level_and_trend(name):
    y, x, rng = panel(), panel(seed=5), np.random.default_rng(0)
    moved = y + rng.normal(0, 100, 11) + np.arange(64)[:, None] * rng.normal(0, 1, 11)
    assert_allclose(found(name, moved, x, trend="ct"), found(name, y, x, trend="ct"), rtol=1e-7)


@pytest.mark.parametrize(
    "name", [n for n in PANEL_TESTS if n not in [*POOLS_VARIANCES, "cips", "csb"]]
)
def test_each_units_own_scale(name):
    (y, x), scales = data(name), 10.0 ** np.arange(-5, 6)
    rows = slice({"pedroni": 3, "cd": 3, "westerlund_vr": 1}.get(name))
    assert_allclose(found(name, y * scales, x)[rows], found(name, y, x)[rows], rtol=1e-7)


@every_test
def test_order_of_units(name):
    (y, x), order = data(name), np.random.default_rng(0).permutation(11)
    assert_allclose(found(name, y[:, order], x[:, order]), found(name, y, x), rtol=1e-8)


@every_test
def test_memory_layout_and_input_is_left_alone(name):
    y, x = data(name)
    expected, packed = found(name, y, x), np.zeros(y.shape, [("flag", "u1"), ("value", "f8")])
    packed["value"] = y
    for layout in (
        np.asfortranarray(y),
        np.repeat(y, 2, axis=1)[:, ::2],
        y[::-1].copy()[::-1],
        packed["value"],
        y.astype(">f8"),
    ):
        layout.flags.writeable = False
        assert_allclose(found(name, layout, x), expected, rtol=1e-9)
        np.testing.assert_array_equal(layout, y)


@every_test
@pytest.mark.parametrize("method", ["simulated", "bootstrap"])
def test_pvalues_depend_on_the_seed_and_not_on_threads(name, method):
    y, x = (v[:, :5] for v in data(name))

    def run(**options):
        pr.clear_cache()
        result = call(name, y, x, method=method, reps=39, **options)
        return [*result.statistics["pvalue"], *result.critical_values.values()]

    assert run(threads=1) == run(threads=3) != run(seed=1)


@pytest.mark.parametrize("estimator", [pr.fmols, pr.dols, pr.cce])
@pytest.mark.parametrize("pooled", [False, True])
def test_estimates(estimator, pooled):
    y, x = data(COINTEGRATION[0])
    base, moved = (
        estimator(y, x, pooled=pooled),
        estimator(1e6 * y[:, ::-1] + 1e9, 1e-3 * x[:, ::-1] - 7, pooled=pooled),
    )
    assert_allclose(
        [moved.params / 1e9, moved.std_errors / 1e9, moved.tvalues],
        [base.params, base.std_errors, base.tvalues],
        rtol=1e-7,
    )


@pytest.mark.parametrize("test", [pr.ips, pr.cips])
def test_long_series_read_the_same_in_both_memory_orders(test):
    y = pr.simulate.random_walks(19, 1500, 3)
    y[:40, 2] = y[700, 9] = np.nan
    rows, columns = (
        test(order(y), lags=2, method="none").units["statistic"]
        for order in (np.ascontiguousarray, np.asfortranarray)
    )
    assert_allclose(rows, columns, rtol=1e-9)
