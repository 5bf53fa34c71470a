"""Median-unbiased roots and half-lives: their formulas, their coverage and their result."""

import pickle

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panelroots.cli import main
from reference import persistence as reference

ROOTS = ["root", "root_low", "root_high"]


def autoregressive(rng, root, units=16, periods=70, *, factor=0, theta=0, fall=1, phi=0):
    e = rng.standard_normal((periods + 51, units)) + factor * rng.standard_normal((periods + 51, 1))
    e[50 + periods // 3 :] /= fall
    y = e[1:] + theta * e[:-1]
    for t in range(2, len(y)):
        y[t] += root * y[t - 1] + phi * (y[t - 1] - y[t - 2])
    return y[50:]


Y = autoregressive(np.random.default_rng(0), 0.8, 4, 90, factor=1, phi=0.3)
QUARTERS = pd.DataFrame(
    np.column_stack([Y, pr.simulate.random_walks(1, 90)]),
    pd.period_range("1990Q1", periods=90, freq="Q"),
    list("abcde"),
)


@pytest.mark.parametrize(("trend", "lags"), [("c", 0), ("ct", 2)])
def test_against_numpy(trend, lags):
    """The two use different signs and grids, so they agree up to the noise of the draws."""
    y = Y[:, :3].copy()
    y[:15, 1] = np.nan
    signs = np.random.default_rng(1).choice([-1, 1], (6000, len(y)))
    want = reference.roots(y, lags, len(trend), 0.9, np.linspace(1, 0.5, 13), signs)
    found = pr.persistence(y, trend=trend, lags=lags, level=0.9, reps=9999, threads=1)
    got = np.vstack([found.units[ROOTS], found.common[ROOTS]])
    np.testing.assert_allclose(got, want, atol=0.015)


def test_half_lives_come_from_the_impulse_response():
    for i, row in pr.persistence(Y, lags=2).units.iterrows():
        phi, _ = reference.imposed(Y[:, i], row["root"], 2, 1)
        assert row["half_life"] == pytest.approx(reference.half_life(row["root"], phi))
    plain = pr.persistence(Y, lags=0).units
    np.testing.assert_allclose(plain["half_life_low"], np.log(0.5) / np.log(plain["root_low"]))


@pytest.mark.parametrize(
    ("root", "errors", "widths"),
    [(0.93, {"factor": 1}, (0.28, 0.16)), (0.8, {"fall": 3}, (0.55, 0.15))],
)
def test_intervals_cover_and_are_narrow(root, errors, widths):
    rng = np.random.default_rng(2)
    fits = [
        pr.persistence(autoregressive(rng, root, **errors), reps=199, threads=1) for _ in range(60)
    ]
    own = pd.concat([fit.units for fit in fits])
    common = pd.DataFrame([fit.common for fit in fits])
    for rows, width, least in zip((own, common), widths, (0.9, 0.85), strict=True):
        assert ((rows["root_low"] <= root) & (root <= rows["root_high"])).mean() >= least
        assert (rows["root_high"] - rows["root_low"]).median() < width
    assert 0.4 < (own["root"] < root).mean() < 0.6


def test_the_share_is_a_lower_bound():
    rng = np.random.default_rng(3)

    def share(y):
        return pr.persistence(y, reps=99, threads=1).stationary_share

    loadings = np.resize([1, -1], 16)
    around = [
        autoregressive(rng, 0.3) + loadings * autoregressive(rng, 1, units=1) for _ in range(60)
    ]
    assert np.mean([share(y) > 0 for y in around]) <= 0.15
    half = [np.hstack([autoregressive(rng, r, 20, 150) for r in (0.3, 1)]) for _ in range(9)]
    assert 0.15 < np.median(list(map(share, half))) <= 0.5


def test_invariance():
    base = pr.persistence(Y, threads=1)
    moved = pr.persistence((Y * [1e6, -1, 1e-6, -3] + [1e8, 5, 0, -9])[:, ::-1], threads=1)
    np.testing.assert_allclose(moved.units[::-1], base.units, rtol=1e-6)
    np.testing.assert_allclose(moved.common, base.common, rtol=1e-6)
    assert moved.stationary_share == base.stationary_share
    assert pr.persistence(Y, threads=3).to_dict() == base.to_dict()
    assert pr.persistence(Y, seed=1).root != base.root
    assert pr.persistence(Y[:, 2]).root == pytest.approx(base.units.at[2, "root"])


def test_a_gap_loses_only_the_rows_that_reach_across_it():
    y = Y.copy()
    y[40, 0] = np.nan
    found = pr.persistence(y, lags=1)
    assert found.units["nobs"].tolist() == [85, 88, 88, 88]
    assert found.units.at[0, "root"] == pytest.approx(
        pr.persistence(Y[:, 0], lags=1).root, abs=0.05
    )


def test_a_short_series_is_named():
    y = QUARTERS.copy()
    y.iloc[13:, 1] = np.nan
    with pytest.raises(pr.PanelDataError, match=r"'b' is too short: with 4 lag.* at least 14 "):
        pr.persistence(y, lags=4)
    assert pr.persistence(Y[:14, 0], lags=4).units.at[0, "nobs"] == 9


@pytest.mark.parametrize(
    ("periods", "unit", "length"),
    [
        (QUARTERS.index, "years", 0.25),
        (pd.date_range("2000", periods=90, freq="MS"), "years", 1 / 12),
        (range(1900, 1990), "years", 1),
        (pd.date_range("2000", periods=90, freq="D"), "days", 1),
        (pd.date_range("2000", periods=90, freq="30min"), "hours", 0.5),
    ],
)
def test_half_lives_in_the_calendars_units(periods, unit, length):
    found = pr.persistence(pd.DataFrame(Y, periods), reps=39)
    assert found.time_unit == unit and f"half-lives are in {unit}" in str(found)
    np.testing.assert_allclose(found.units[unit], length * found.units["half_life"])


def test_unbounded_half_lives_are_printed_and_stored():
    found = pr.persistence(QUARTERS)
    assert found.units.at["e", "half_life_high"] == np.inf
    assert all("unbounded" in text for text in (str(found), found.to_latex(), found.to_html()))
    for copy in (pr.Persistence.from_json(found.to_json()), pickle.loads(pickle.dumps(found))):
        pd.testing.assert_frame_equal(copy.units, found.units)
        assert str(copy) == str(found)
    stored = pr.Table.from_json(pr.table(found).to_json())
    assert stored.to_frame()["half_life_high"].iloc[-1] == np.inf


def test_the_plot_has_a_point_for_each_unit():
    pyplot = pytest.importorskip("matplotlib.pyplot")
    made = pr.persistence(QUARTERS).plot()
    for ax in made.axes:
        assert sum(len(line.get_xdata()) for line in ax.lines[1:3]) == 5
    pyplot.close(made)


def test_workflows(tmp_path, capsys):
    found = pr.persistence(QUARTERS)
    assert pr.batch("persistence", {"q": QUARTERS}).at["q", "years"] == found.common["years"]
    last = pr.rolling(pr.persistence, QUARTERS, window=80, step=10)["root"].iloc[-1]
    assert last == pr.persistence(QUARTERS[-80:]).root
    assert pr.table({"q": found, "r": found}).to_frame()["root"].tolist() == [found.root] * 2
    QUARTERS.to_csv(tmp_path / "q.csv", index_label="quarter")
    for _ in range(2):  # the second run overwrites the first's table
        flags = ["--test", "persistence", "--out", str(tmp_path / "out.csv")]
        assert main([str(tmp_path / "q.csv"), *flags]) == 0
    assert f"{found.root:.3f}" in capsys.readouterr().out


def test_a_diagnosis_quotes_the_half_life_only_of_a_panel_that_reverts():
    y = autoregressive(np.random.default_rng(4), 0.5, 8)
    assert f"is {pr.persistence(y).half_life:.2f} periods" in pr.diagnose(y, reps=99).conclusion
    assert "half-life" not in pr.diagnose(y.cumsum(axis=0), reps=99).conclusion
