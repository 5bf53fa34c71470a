"""The mean groups and the dynamic estimators: their formulas, and what they say of odd units."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import panelroots as pr
from error_kinds import error_correcting
from panelroots._statistics.catalogue import CATALOGUE, Family
from reference import long_run

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

PLAIN = {"method": "asymptotic"}
ESTIMATORS = [e.function for e in CATALOGUE.values() if e.family is Family.ESTIMATORS]
designs = pytest.mark.parametrize(("ragged", "trend"), [(False, "c"), (True, "ct")])
orders = pytest.mark.parametrize(("p", "q"), [(1, 0), (1, 1), (3, 2)])


def data(ragged=False, seed=0, **design):
    y, xs = error_correcting(np.random.default_rng(seed), 8, 60, regressors=2, **design)
    if ragged:
        y[:9, 0] = y[30, 2] = xs[1][-6:, 5] = np.nan
    return y, xs


def complete(y, xs):
    holes = 0 * (y + sum(xs))
    return y + holes, [x + holes for x in xs]


def close(found, expected, rtol=1e-8):
    assert_allclose(np.hstack(found), np.hstack(expected), rtol=rtol, atol=1e-10)


@designs
def test_static_mean_groups(ragged, trend):
    y, xs = data(ragged)
    for estimator, common in (
        (pr.mean_group, []),
        (pr.cce, long_run.means(y, xs)),
        (pr.amg, [long_run.common_process(y, xs)]),
    ):
        found = estimator(y, xs, trend=trend, **PLAIN)
        expected, residuals = long_run.static(y, xs, trend, common)
        close([found.params, found.std_errors], expected)
        assert_allclose(found.residuals.values, residuals, atol=1e-8)
        assert found.details["cd"] == pytest.approx(
            pr.cd(residuals, residuals=True, method="none").rows["cd"][0]
        )


@designs
def test_cs_dl(ragged, trend):
    y, xs = data(ragged)
    found = pr.cs_dl(y, xs, x_lags=2, mean_lags=1, trend=trend, **PLAIN)
    close([found.params, found.std_errors], long_run.cs_dl(*complete(y, xs), trend, 2, 1))


@designs
@orders
def test_mean_groups_of_ardl_models(ragged, trend, p, q):
    y, xs = data(ragged)
    model = {"lags": p, "x_lags": q, "trend": trend, **PLAIN}
    lagged = [long_run.lag(m, k) for m in long_run.means(y, xs) for k in range(3)]
    for found, common in (
        (pr.panel_ardl(y, xs, estimator="mg", **model), []),
        (pr.cs_ardl(y, xs, mean_lags=2, **model), lagged),
    ):
        expected, residuals = long_run.ardl_in_levels(*complete(y, xs), trend, p, q, common)
        speed, error = found.details["adjustment"], found.details["adjustment_se"]
        close([found.params, speed, found.std_errors, error], expected, 1e-7)
        assert_allclose(found.residuals.values, residuals, atol=1e-7)


@designs
@orders
def test_pooled_mean_group(ragged, trend, p, q):
    y, xs = data(ragged)
    step = (np.arange(60) > 40) * 1.0
    found = pr.panel_ardl(y, xs, lags=p, x_lags=q, trend=trend, deterministic=step, **PLAIN)
    model = *complete(y, xs), trend, p, q, [step]
    close([found.params, found.details["loglik"]], long_run.pmg([1, 1], *model), 1e-5)
    coefficients = np.array([b for b, _ in long_run.pmg_fits(found.params.to_numpy(), *model)])
    close([found.details["unit_adjustment"]], [coefficients[:, 0]])
    short = [found.details["short_run"], found.details["short_run_se"]]
    close(short, long_run.mean_group(coefficients[:, 1:]), 1e-6)


def test_the_short_run_is_named():
    y, xs = data()
    found = pr.panel_ardl(y, dict(zip("ab", xs, strict=True)), lags=2, x_lags=2, **PLAIN)
    assert list(found.details["short_run"].index) == "const D.a D.b L1.D.a L1.D.b L1.D.y".split()


@designs
@orders
def test_dynamic_fixed_effects(ragged, trend, p, q):
    y, xs = data(ragged)
    found = pr.panel_ardl(y, xs, estimator="dfe", lags=p, x_lags=q, trend=trend, **PLAIN)
    expected = long_run.dfe(*complete(y, xs), trend, p, q)
    close([found.params, found.std_errors, found.details["adjustment"]], expected, 1e-6)


def test_the_covariance_of_a_mean_group():
    found = pr.mean_group(*data(), **PLAIN)
    assert_allclose(found.cov_params(), found.units.cov() / 8)
    found = pr.panel_ardl(*data(), reps=19)
    assert_allclose(np.diag(found.cov_params()), found.coefficients["std_error"] ** 2)


def test_hausmans_statistic():
    y, (x, _) = data(spread=0.5)
    pooled, own = (pr.panel_ardl(y, x, estimator=e, **PLAIN) for e in ("pmg", "mg"))
    expected = (own.params - pooled.params) ** 2 / (own.std_errors**2 - pooled.std_errors**2)
    assert pooled.details["hausman"] == pytest.approx(expected.iloc[0])


def test_the_highest_peak_is_found():
    """Two groups with far apart slopes give a peak each, and the mean group lies between them."""
    for seed in range(5):
        y, (x,) = error_correcting(np.random.default_rng(seed), 9, 60, factor=0)
        y[:, :4] += 5 * x[:, :4]
        found = pr.panel_ardl(y, x, **PLAIN)
        peaks = [long_run.pmg([start], y, [x], "c", 1, 1) for start in (1, 6)]
        assert abs(peaks[0][0] - peaks[1][0]) > 4
        assert found.details["loglik"] == pytest.approx(max(height for _, height in peaks))
        if abs(peaks[0][1] - peaks[1][1]) < 5:
            assert "another peak" in " ".join(found.notes)


def test_a_criterion_finds_the_orders():
    rng = np.random.default_rng(0)
    x, y = rng.standard_normal((2, 150, 12))
    x = x.cumsum(axis=0)
    for t in range(2, 150):
        y[t] += 0.9 * y[t - 1] - 0.4 * y[t - 2] + 0.5 * x[t]
    for estimator in (pr.panel_ardl, pr.cs_ardl):
        found = estimator(y, x, lags="BIC", x_lags="bic", max_lags=3, **PLAIN)
        assert (found.details["lags"], found.details["x_lags"]) == (2, 0)
        assert found.params.equals(estimator(y, x, lags=2, x_lags=0, **PLAIN).params)
        assert "2 lags of y and 0 of x by BIC" in str(found) and "no effect" not in str(found)


@pytest.mark.parametrize("estimator", ["pmg", "mg"])
def test_a_unit_that_does_not_adjust_is_named(estimator):
    y, xs = data()
    y[:, 3] += 5 * 1.04 ** np.arange(60)
    frames = [pd.DataFrame(v, columns=list("ABCDEFGH")) for v in (y, *xs)]
    with pytest.warns(UserWarning, match=r"1 unit \('D'\)"):
        pr.panel_ardl(frames[0], frames[1:], estimator=estimator, **PLAIN)


def test_default_orders_shrink_and_say_so():
    y, xs = error_correcting(np.random.default_rng(0), 12, 16, regressors=2)
    for estimator, order in ((pr.dols, "leads"), (pr.cs_ardl, "mean_lags"), (pr.cs_dl, "x_lags")):
        found = estimator(y[2:], [x[2:] for x in xs], **PLAIN)
        assert found.options[order] < 2 and f"{order}={found.options[order]}" in str(found.notes)
    with pytest.raises(pr.PanelDataError, match=r"unit 0 of y .*mean_lags=0"):
        pr.cs_ardl(y, xs, mean_lags=4)


@pytest.mark.parametrize(
    ("estimator", "options", "way"),
    [(pr.fmols, {}, "pooled=True"), (pr.panel_ardl, {"estimator": "mg"}, 'estimator="pmg"')],
)
def test_only_a_pooled_slope_takes_a_regressor_that_some_units_lack(estimator, options, way):
    y, (x, z) = data()
    z = np.where(np.arange(8) < 5, z, 0)
    with pytest.raises(pr.PanelDataError, match=f"unit 5 of z .*{way}"):
        estimator(y, {"x": x, "z": z}, **options)
    pooled = estimator(y, {"x": x, "z": z}, **({} if options else {"pooled": True}), reps=19)
    assert pooled.coefficients.notna().all(axis=None)
    assert pooled.units["z"].isna().tolist() == [False] * 5 + [True] * 3


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_invariance(estimator):
    y, xs = data(True)
    base = estimator(y, xs, reps=39, threads=1).coefficients
    moved = estimator(-1e6 * y[:, ::-1] + 1e7, [1e-3 * x[:, ::-1] for x in xs], reps=39, threads=3)
    scaled = moved.coefficients[["estimate", "std_error", "textbook_error"]] / [-1e9, 1e9, 1e9]
    assert_allclose(scaled, base[scaled.columns], rtol=1e-5)
    assert not base.equals(estimator(y, xs, reps=39, seed=1).coefficients)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_storage_keeps_everything_but_the_residuals(estimator):
    y, xs = data(True)
    labels = {"index": pd.period_range("1960", periods=60, freq="Y"), "columns": range(10, 18)}
    found = estimator(pd.DataFrame(y, **labels), xs, reps=19)
    assert json.loads(found.to_json())["residuals"] is None
    again = pr.Estimate.from_json(found.to_json(data=True))
    assert again.summary() == found.summary() and again.coefficients.equals(found.coefficients)
    pd.testing.assert_frame_equal(again.residuals.to_frame(), found.residuals.to_frame())
    for name, detail in found.details.items():
        assert repr(again.details[name]) == repr(detail), name


def test_a_table_has_blocks_and_the_plot_a_panel_for_each_regressor():
    y, xs = data()
    fits = [pr.panel_ardl(y, xs, reps=19), pr.cce(y, xs, reps=19)]
    lines = [line.split("  ")[0] for line in str(pr.table(fits)).splitlines()]
    rows = ["Long run", "x1", "Adjustment", "speed", "Short run", "D.x1", "Resid. CD"]
    assert [line for line in lines if line in rows] == rows
    assert f"{fits[0].coefficients.at['x1', 'estimate']:.4f}" in str(pr.table(fits))
    assert "speed" in str(fits[0].unit_table())
    figure = fits[0].plot()
    assert [ax.get_xlabel() for ax in figure.axes] == ["x1", "x2"]
    assert_allclose(np.sort(figure.axes[0].lines[1].get_xdata()), np.sort(fits[0].units["x1"]))
    pytest.importorskip("matplotlib.pyplot").close(figure)
