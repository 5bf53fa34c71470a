"""GSADF: its statistics, p-values and episodes."""

import json

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from error_kinds import series
from monte_carlo import at_most_five_percent, rejects, share
from panels import SHAPES, panel
from reference import bubbles

DAYS = pd.bdate_range("2020-01-01", periods=200)


def with_bubbles(seed, *starts, units=1):
    """Each grows for 25 periods, and bursts at once."""
    y = pr.simulate.random_walks(units, 200, seed)
    for start in starts:
        y[start : start + 25] += 1.17 ** np.arange(25)[:, None]
    return y


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("min_window", "lags"), [(None, 0), (9, 1), (20, 3)])
def test_against_numpy(shape, min_window, lags):
    y = panel(shape, n_units=4, n_periods=50)
    found = pr.gsadf(y, min_window=min_window, lags=lags, method="none")
    assert found.details["min_window"] == (min_window or 13)
    each = np.array([bubbles.sequences(own, min_window or 13, lags) for own in y.T])
    backward, forward = (pd.DataFrame(each[:, k]).mean().dropna() for k in (0, 1))
    assert found.details["bsadf"].to_dict() == pytest.approx(backward.to_dict(), abs=1e-8)
    assert found.statistics["statistic"].tolist() == pytest.approx([backward.max(), forward.max()])
    assert found.units["statistic"].tolist() == pytest.approx(np.nanmax(each[:, 0], axis=1))


def test_the_only_window_is_the_adf_regression():
    y = panel()[:, 0]
    whole = pr.gsadf(y, min_window=61, lags=2, method="none")
    assert whole.statistic == pytest.approx(pr.adf(y, lags=2, method="none").statistic)


def test_gaussian_critical_values_are_the_papers():
    """Phillips, Shi and Yu (2015) simulated 1.65 and 2.00 at T=100."""
    found = pr.critical_values("gsadf", nobs=99, reps=3999)
    assert [found[a] for a in (0.1, 0.05)] == pytest.approx([1.65, 2.0], abs=0.1)


@pytest.mark.parametrize(("scale", "level"), [(1e-60, 0), (1e60, 0), (-1, 0), (1, 1e6)])
def test_scale_sign_level_and_order_change_nothing(scale, level):
    y = with_bubbles(0, 90, units=3)
    plain = pr.gsadf(y, lags=1, reps=99)
    moved = pr.gsadf((scale * y * [1, 5, 0.1] + level)[:, ::-1], lags=1, reps=99)
    assert moved.pvalue == plain.pvalue
    pd.testing.assert_series_equal(moved.details["bsadf"], plain.details["bsadf"], atol=1e-6)
    pd.testing.assert_series_equal(
        moved.details["threshold"], plain.details["threshold"], atol=0.01
    )
    assert set(moved.details["episodes"]["direction"]) == {"up" if scale > 0 else "down"}


def test_early_windows_keep_their_digits_beside_enormous_later_values():
    y = pr.simulate.random_walks(1, 120, 1)[:, 0]
    grown = np.r_[y, y[-1] + np.cumsum(1.4 ** np.arange(60) * np.tile([1, 1.1, 0.8], 20))]
    early, whole = (pr.gsadf(v, min_window=20, method="none").details["bsadf"] for v in (y, grown))
    pd.testing.assert_series_equal(whole[early.index], early, atol=1e-10)


@pytest.mark.parametrize("units", [1, 6])
@pytest.mark.parametrize(
    "kind", ["Positive AR", "Rising volatility", "Persistent factor", 0.15, 0.5]
)
def test_size(kind, units):
    """A number is a drift."""

    def event(rng, seed):
        drifting = isinstance(kind, float)
        y = rng.normal(kind, 1, (70, units)).cumsum(0) if drifting else series(kind, rng, units, 70)
        return rejects(pr.gsadf, y, seed=seed)

    assert at_most_five_percent(share(event, 200), 200)


@pytest.mark.parametrize("units", [1, 6])
def test_power_even_where_all_units_share_the_bubble(units):
    def event(_, seed):
        return rejects(pr.gsadf, with_bubbles(seed, 100, units=units), seed=seed, reps=39)

    assert share(event, 30) > 0.7


def test_episodes_are_the_long_runs_above_the_threshold():
    found = pr.gsadf(pd.Series(with_bubbles(2, 50, 140)[:, 0], DAYS), reps=399)
    bsadf, threshold, episodes = (found.details[k] for k in ("bsadf", "threshold", "episodes"))
    assert episodes["end"].tolist() == [DAYS[74], DAYS[164]]
    above = bsadf > threshold
    runs = [run for _, run in bsadf[above].groupby((~above).cumsum()) if len(run) >= 5]
    expected = [(r.index[0], r.idxmax(), r.index[-1], len(r), "up") for r in runs]
    assert list(episodes.itertuples(index=False, name=None)) == expected
    assert threshold.is_monotonic_increasing
    assert f"to {DAYS[74].date()} (up)" in " ".join(str(found).split())


def test_the_last_threshold_is_the_critical_value_of_sadf_in_the_same_draws():
    for seed in range(40):
        found = pr.gsadf(
            pr.simulate.autoregressive(1, 60, seed, ar=0.5), method="simulated", reps=19
        )
        sadf, pvalue = found.rows["sadf"]
        assert (sadf > found.details["threshold"].iloc[-1]) == (pvalue <= 0.05)


def test_threads_change_nothing():
    one, two = (pr.gsadf(panel("gapped"), reps=99, threads=k).details["threshold"] for k in (1, 2))
    assert one.equals(two)


@pytest.mark.parametrize("index", [DAYS, DAYS.to_period("D"), pd.RangeIndex(1801, 2001)])
@pytest.mark.parametrize("starts", [(), (100,)])
def test_json_keeps_the_episodes_and_not_the_sequences(index, starts):
    found = pr.gsadf(pd.Series(with_bubbles(2, *starts)[:, 0], index), reps=99, seasons=0)
    assert len(found.details["episodes"]) == len(starts)
    assert json.loads(found.to_json())["withheld"] == ["bsadf", "threshold"]
    shared, whole = (pr.Result.from_json(found.to_json(data=data)) for data in (False, True))
    assert shared == whole == found and str(shared) == str(found)
    assert shared.details["episodes"].to_dict() == found.details["episodes"].to_dict()
    assert whole.details["bsadf"].to_dict() == found.details["bsadf"].to_dict()
    pytest.importorskip("matplotlib")
    assert len(whole.plot("episodes").axes[0].patches) == len(starts)
    with pytest.raises(ValueError, match="data=True"):
        shared.plot("episodes")


@pytest.mark.parametrize("lags", [0, 2])
def test_a_peg_has_no_statistic_and_a_note(lags):
    y = np.r_[np.full(60, 7.8), 7.8 + pr.simulate.random_walks(1, 80, 3)[:, 0]]
    found = pr.gsadf(y, lags=lags, reps=39)
    assert found.details["bsadf"].index[0] > 60 and np.isfinite(found.details["threshold"]).all()
    assert any("have no statistic" in note for note in found.notes)


def test_a_short_unit_is_named_with_the_least_length():
    y = pd.DataFrame(pr.simulate.random_walks(3, 100), columns=list("abc"))
    y.loc[:79, "b"] = np.nan
    with pytest.raises(pr.PanelDataError, match="'b' is too short.* needs 22 consecutive periods"):
        pr.gsadf(y, lags=2)
    assert pr.gsadf(y, lags=0, method="none").n_units == 3


@pytest.mark.parametrize(
    ("y", "options", "words"),
    [
        (panel(), {"min_window": 6, "lags": 2}, "min_window=6 must be at least 7"),
        (panel(), {"lags": "bic"}, "lags must be a whole number"),
        (panel(), {"min_window": 64}, "needs 65 consecutive periods"),
        (1.05 ** np.arange(50), {}, "fitted exactly"),
    ],
)
def test_refusals(y, options, words):
    with pytest.raises(ValueError, match=words):
        pr.gsadf(y, **options)
