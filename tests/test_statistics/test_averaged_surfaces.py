"""The response surfaces of CIPS and CSB, which method="asymptotic" reads."""

from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import special

import panelroots as pr
from monte_carlo import at_most_five_percent, near_five_percent

FORMULA = {"method": "asymptotic"}
REPS = 20_000


def walks(n_units, n_periods, k=0, seed=0):
    rng = np.random.default_rng(seed)
    y = rng.standard_normal((n_periods, n_units)).cumsum(axis=0)
    return y, list(rng.standard_normal((k, n_periods, 1)).cumsum(axis=1)) or None


def test_published_critical_values():
    """Pesaran (2007), Table 3, and Pesaran, Smith and Yamagata (2013), Tables B1 to B4."""
    stored = Path(__file__).parents[2] / "validation/published.csv"
    figures = pd.read_csv(stored, comment="#", keep_default_na=False)
    figures = figures[figures["table"].isin(["Pesaran 3", "PSY B1-B2", "PSY B3-B4"])]
    assert len(figures) == 21
    for d in figures.itertuples():
        nobs = d.nobs - (d.table == "Pesaran 3")  # his T counts periods
        ours = pr.critical_values(
            d.statistic, n_units=d.units, nobs=nobs, trend=d.trend, lags=d.lags, k=d.k, **FORMULA
        )
        tolerance = {"rel": 0.02} if d.statistic == "csb" else {"abs": 0.025}
        assert ours[float(d.what)] == pytest.approx(d.value, **tolerance)


@pytest.mark.parametrize(
    ("test", "shape", "options"),
    [
        (pr.cips, (3, 33, 0), {"trend": "n", "lags": 1}),
        (pr.cips, (17, 41, 2), {"trend": "c", "lags": 2}),
        (pr.cips, (60, 14, 0), {"trend": "ct", "lags": 1}),
        (pr.cips, (12, 9, 0), {"trend": "ct", "lags": 0, "truncate": True}),
        (pr.cips, (12, 40, 0), {"trend": "c", "lags": [0, 1, 2] * 4}),
        (pr.csb, (4, 60, 0), {"trend": "n", "lags": 0}),
        (pr.csb, (25, 37, 1), {"trend": "c", "lags": 3}),
        (pr.csb, (40, 22, 2), {"trend": "ct", "lags": 1}),
        (pr.csb, (30, 50, 0), {"trend": ["c", "ct"] * 15, "lags": 1}),
    ],
)
def test_the_surface_gives_the_simulated_null(test, shape, options):
    """Four errors of the simulation at the median are 0.014, and the surface gets 0.011 more."""
    for seed in range(25):
        data = walks(*shape, seed)
        ours = test(*data, **options, **FORMULA)
        simulated = test(*data, **options, method="simulated", reps=REPS)
        assert ours.pvalue == pytest.approx(simulated.pvalue, abs=0.025)
    statistics, pvalues = simulated._null_curve.T
    straighten = np.log if test is pr.csb else np.asarray  # so that lines can join the points
    for level, value in ours.critical_values.items():
        probit = np.interp(straighten(value), straighten(statistics), special.ndtri(pvalues))
        assert special.ndtr(probit) == pytest.approx(level, abs=0.004 + level / 10)


def sizes_of_cips(n_units, n_periods, panels, late=1, **options):
    missing = np.arange(n_periods)[:, None] < np.arange(n_units) * late // n_units
    rejected = []
    for seed in range(panels):
        y = np.where(missing, np.nan, walks(n_units, n_periods, seed=seed)[0])
        rows = pr.cips(y, lags=0, threads=1, **options, **FORMULA).rows
        rejected.append([rows[name][1] <= 0.05 for name in ("cips", "cp", "cz")])
    return np.mean(rejected, axis=0)


@pytest.mark.parametrize("shape", [(10, 30), (4000, 10)])
def test_every_row_of_cips_holds_its_size(shape):
    assert near_five_percent(sizes_of_cips(*shape, 1000), 1000)


@pytest.mark.parametrize("unlike", [{"late": 12}, {"trend": ["c", "ct"] * 5}])
def test_cips_errs_on_the_safe_side_where_units_join_late_or_differ_in_trend(unlike):
    sizes = sizes_of_cips(10, 30, 1000, **unlike)
    assert at_most_five_percent(sizes, 1000) and sizes.min() > 0.01


@pytest.mark.parametrize("options", [{}, {"lags": "aic"}])
@pytest.mark.parametrize("shape", [(16, 40), (16, 200)])
@pytest.mark.parametrize("late", [0, 10])
def test_cp_and_cz_are_the_same_under_every_method(shape, late, options):
    y = walks(*shape)[0]
    y[:late, ::2] = np.nan
    plain = pr.cips(y, method="none", **options).rows
    for method in ("auto", "simulated"):
        rows = pr.cips(y, method=method, reps=19, **options).rows
        assert [rows[name][0] for name in ("cp", "cz")] == [plain["cp"][0], plain["cz"][0]]


def test_cp_and_cz_combine_pvalues_like_the_simulated_ones():
    result = pr.cips(walks(16, 200)[0], method="simulated")
    pvalues = result.units["pvalue"].to_numpy()
    assert result.rows["cz"][0] == pytest.approx(special.ndtri(pvalues).sum() / 4, abs=0.15)
    assert result.rows["cp"][0] == pytest.approx(-2 * np.log(pvalues).sum(), rel=0.05)


def test_cp_and_cz_hold_their_size_by_default_where_the_average_jumps():
    """Units that join late make the average jump, which the shipped distribution does not know."""
    rejected = []
    for seed in range(1000):
        y = walks(16, 40, seed=seed)[0] + 10 * np.arange(16)
        y[:12, ::2] = np.nan
        rows = pr.cips(y, lags=0, reps=19, seed=seed, threads=1).rows
        rejected.append([rows[name][1] <= 0.05 for name in ("cp", "cz")])
    assert near_five_percent(np.mean(rejected, axis=0), 1000)


def test_stationary_units_are_found_by_every_row():
    y = pr.simulate.autoregressive(20, 60, root=0.5)
    for test in (pr.cips, pr.csb):
        assert all(0 < p < 1e-4 for _, p in test(y, lags=0, **FORMULA).rows.values())


@pytest.mark.parametrize(
    ("trend", "mean", "variance"), [("c", 1 / 2, 1 / 3), ("ct", 1 / 6, 1 / 45)]
)
def test_csb_tends_to_its_normal_limit(trend, mean, variance):
    """The moments are those of the integral of a squared Brownian motion, or bridge."""
    found = pr.csb(*walks(1500, 3000), trend=trend, lags=0, **FORMULA).critical_values[0.05]
    assert (found - mean) / np.sqrt(variance / 1500) == pytest.approx(-1.645, abs=0.2)


@pytest.mark.parametrize("test", [pr.cips, pr.csb])
@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_the_shortest_panels_and_those_far_outside_the_fit_get_a_law(test, trend):
    terms = ["n", "c", "ct"].index(trend)
    shapes = [(*shape, 3) for shape in product([2, 300], [0, 1, 6], [0, 1])]
    for n_units, lags, k, degrees in [
        *shapes,
        (300, 30, 0, 3),
        (300, 0, 30, 3),
        (100_000, 0, 0, 3),
    ]:
        fixed = terms + 2 * k + 3 if test is pr.cips else max(terms, 1) + k
        data = walks(n_units, degrees + fixed + (k + 3) * lags + 1, k)
        result = test(*data, trend=trend, lags=lags, reps=19, **FORMULA)
        assert all(0 < p < 1 for _, p in result.rows.values())
        low, middle, high = result.critical_values.values()
        assert (0 < low < middle < high < 1) if test is pr.csb else (-30 < low < middle < high < 0)


def test_compat_takes_the_surface():
    y = walks(10, 40)[0]
    result = pr.csb(y, lags=1, compat="plm")
    assert result.method == "asymptotic"
    assert result.critical_values == pr.csb(y, lags=1, **FORMULA).critical_values
