"""The break tests: against numpy, their laws, their dates and their errors."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import panelroots as pr
from error_kinds import series
from monte_carlo import at_most_five_percent
from panels import BREAKS, SINGLE, panel
from reference import breaks as reference

DATED = ["zivot_andrews", "lee_strazicich", "panel_lm", "panel_kpss", "karavias_tzavalis"]
SEARCHES = [
    ("balanced", 1, 2, None),
    ("gapped", 1, "bic", 3),
    ("balanced", 1, "aic", 4),
    ("gapped", 1, "maic", 2),
    ("balanced", 1, "t-stat", 3),
    ("gapped", 0, "hqic", 3),
    ("gapped", 2, 2, None),
    ("balanced", 2, "aic", 1),
    ("gapped", [1, 17, 20], "aic", 4),
    ("balanced", [1, 17, 18], 3, None),
]


def dates_of(result):
    return [
        row[~np.isnan(row)].tolist() for row in result.units.filter(like="break_").to_numpy(float)
    ]


def shifted(y, row=25, size=3.0):
    return y + size * (np.arange(len(y)) > row)[:, None]


@pytest.mark.parametrize(("shape", "breaks", "lags", "max_lags"), SEARCHES)
@pytest.mark.parametrize(
    ("name", "shift"),
    [("zivot_andrews", shift) for shift in ("level", "slope", "both")]
    + [("lee_strazicich", "level"), ("lee_strazicich", "both"), ("panel_lm", "both")],
)
def test_the_search_finds_what_refitting_finds(name, shift, breaks, lags, max_lags, shape):
    y = shifted(panel(shape, n_units=2, n_periods=26 if breaks == 2 else 36), 14)
    y = y if name == "panel_lm" else y[:, :1]
    options = {
        "breaks": breaks,
        "shift": shift,
        "trim": 0.35 if breaks == 2 else 0.2,
        "lags": lags,
        "max_lags": max_lags,
    }
    at = reference.zivot_andrews_at if name == "zivot_andrews" else reference.lm_at
    more = {"rescale": True} if name == "panel_lm" else {}
    result = getattr(pr, name)(y, method="none", **options)
    t_ratio, lag, dates = reference.smallest_t(at, y[:, 0], **options, **more)
    assert_allclose(result.units["statistic"][0], t_ratio, rtol=1e-9)
    assert (result.units["lags"][0], dates_of(result)[0]) == (lag, dates)


@pytest.mark.parametrize("shape", ["balanced", "gapped"])
@pytest.mark.parametrize(
    ("breaks", "shift", "heteroskedastic", "bandwidth"),
    [
        ("lwz", "level", True, 2),
        ("bic", "both", False, 0),
        (2, "both", True, 3),
        ([9, 20], "level", False, "kurozumi"),
    ],
)
def test_panel_kpss_against_numpy(breaks, shift, heteroskedastic, bandwidth, shape):
    y = shifted(panel(shape, n_units=3, n_periods=26), 12)
    options = {"breaks": breaks, "shift": shift, "trim": 0.24, "max_breaks": 3}
    options.update(heteroskedastic=heteroskedastic, bandwidth=bandwidth)
    result, (z, dates) = (
        pr.panel_kpss(y, method="none", **options),
        reference.panel_kpss(y, **options),
    )
    assert_allclose(result.statistic, z, rtol=1e-9)
    assert dates_of(result) == dates
    assert result.units["n_breaks"].tolist() == [len(own) for own in dates]


@pytest.mark.parametrize("breaks", [0, 1, 2, [0, 5, 6, 9]])
@pytest.mark.parametrize(("shift", "trim"), [("level", 0.0), ("both", 0.0), ("level", 0.25)])
def test_karavias_tzavalis_against_numpy(breaks, shift, trim):
    y = shifted(panel(n_periods=16), 6)
    result = pr.karavias_tzavalis(y, breaks=breaks, shift=shift, trim=trim, method="none")
    z, roots, dates = reference.karavias_tzavalis(y, breaks, shift, trim)
    assert_allclose([result.statistic, *result.units["statistic"]], [z, *roots], rtol=1e-8)
    assert result.details["breaks"] == dates


@pytest.mark.parametrize("common_factor", [False, True])
@pytest.mark.parametrize(("trend", "frequency", "bandwidth"), [("c", 1, "kurozumi"), ("ct", 3, 2)])
def test_fourier_kpss_against_numpy(trend, frequency, bandwidth, common_factor):
    options = {"trend": trend, "frequency": frequency, "common_factor": common_factor}
    result = pr.fourier_kpss(panel(), bandwidth=bandwidth, method="none", **options)
    own = reference.fourier_kpss(panel(), bandwidth=bandwidth, **options)
    mean, variance = result.details["null_mean"], result.details["null_variance"]
    assert_allclose(result.units["statistic"], own, rtol=1e-9)
    assert_allclose([mean, variance], reference.fourier_moments(trend, frequency), rtol=1e-3)
    assert_allclose(result.statistic, (own.mean() - mean) * np.sqrt(11 / variance))


def test_without_breaks_they_are_the_older_tests():
    y, none = panel(), {"method": "none"}
    assert_allclose(pr.panel_kpss(y, breaks=0, **none).statistic, pr.hadri(y, **none).statistic)
    for shift, trend in (("level", "c"), ("both", "ct")):
        assert_allclose(
            pr.karavias_tzavalis(y, breaks=0, shift=shift, **none).statistic,
            pr.harris_tzavalis(y, trend=trend, **none).statistic,
        )
    assert_allclose(
        pr.zivot_andrews(y[:, 0], breaks=0, **none).statistic,
        pr.adf(y[:, 0], trend="ct", **none).statistic,
    )


@pytest.mark.parametrize(
    ("breaks", "shift", "published"),
    [
        ([49], "level", (-1.972, 0.346)),
        ([49], "both", (-2.65, 0.34)),
        ([32, 65], "both", (-3.19, 0.34)),
    ],
)
def test_panel_lm_has_the_published_moments_at_known_dates(breaks, shift, published):
    y = pr.simulate.random_walks(100, 100, 0)
    details = pr.panel_lm(y, breaks=breaks, shift=shift, lags=0, method="none").details
    assert_allclose([details["null_mean"], details["null_variance"]], published, atol=0.035)


@pytest.mark.parametrize(
    ("shift", "published"), [("level", -4.80), ("slope", -4.42), ("both", -5.08)]
)
def test_zivot_andrews_has_the_published_five_percent_point(shift, published):
    y = pr.simulate.random_walks(1, 500, 0)
    result = pr.zivot_andrews(y, shift=shift, lags=0, method="simulated", reps=4999)
    assert result.critical_values[0.05] == pytest.approx(published, abs=0.07)


@pytest.mark.parametrize(("shift", "published"), [("level", -2.37), ("both", -2.42)])
def test_karavias_tzavalis_has_the_published_five_percent_point(shift, published):
    result = pr.karavias_tzavalis(
        pr.simulate.random_walks(50, 26, 0), shift=shift, method="asymptotic"
    )
    assert result.critical_values[0.05] == pytest.approx(published, abs=0.025)


@pytest.mark.parametrize("name", DATED)
def test_a_line_a_scale_and_a_known_break_change_nothing(name):
    y = panel(n_units=1 if name in DATED[:2] else 5)
    t, rng = np.arange(len(y))[:, None], np.random.default_rng(0)
    level, slope, jump, bend = rng.normal(0, 30, (4, y.shape[1]))

    def found(data, **options):
        return getattr(pr, name)(data, shift="both", method="none", **options).statistic

    assert_allclose(found(-1e-9 * (y + 1e4 * level + slope * t)), found(y), rtol=1e-6)
    if name in ("lee_strazicich", "panel_lm", "panel_kpss"):  # whose nulls allow the break
        broken = y + (t > 30) * (jump + bend * (t - 30))
        assert_allclose(found(broken, breaks=[30]), found(y, breaks=[30]), rtol=1e-7)


def rejections(name, count, root, jump=0.0, **options):
    """On Gaussian panels whose units jump at dates of their own."""

    def rejects(seed):
        y = pr.simulate.autoregressive(1 if name in SINGLE else 10, 50, seed, root=root)
        dates = np.random.default_rng(seed).integers(12, 38, y.shape[1])
        y = y + jump * (np.arange(50)[:, None] > dates)
        return getattr(pr, name)(y, threads=1, **{"reps": 19, "seed": seed, **options}).reject()

    return np.mean([rejects(seed) for seed in range(count)])


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", BREAKS)
def test_size_and_power_with_the_search_repeated(name):
    null, alternative = (0.3, 1) if "kpss" in name else (1, 0)
    assert 0.005 < rejections(name, 150, null) < 0.05 + 3 * np.sqrt(0.0475 / 150)
    assert rejections(name, 20, alternative) > (0.3 if "kpss" in name else 0.75)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_large_shift_is_not_taken_for_a_unit_root():
    assert rejections("panel_lm", 20, 0.3, jump=8) >= 0.9
    assert rejections("panel_lm", 60, 1, jump=8) < 0.15
    assert rejections("panel_kpss", 60, 0.3, jump=8) < 0.15


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("errors", [{"root": 0.08}, {"root": 0.5, "factor": 1.5}])
def test_the_fourier_terms_do_not_hide_persistence_from_the_null(errors):
    panels = (pr.simulate.autoregressive(20, 40, seed, **errors) for seed in range(60))
    found = [pr.fourier_kpss(y, reps=19, seed=k, threads=1).reject() for k, y in enumerate(panels)]
    assert np.mean(found) < 0.17


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("kind", "units", "periods"), [("All at once", 80, 30), ("Falling volatility", 100, 14)]
)
def test_the_fourier_null_holds_in_short_wide_panels(kind, units, periods):
    panels = (series(kind, np.random.default_rng(k), units, periods, 0.5) for k in range(150))
    found = [pr.fourier_kpss(y, reps=19, seed=k, threads=1) for k, y in enumerate(panels)]
    assert at_most_five_percent(np.mean([result.reject() for result in found]), len(found))
    assert any("seldom detects" in note for note in found[0].notes) == (periods < 20)


CALENDARS = [
    pd.RangeIndex(1960, 2020),
    pd.period_range("2000Q1", periods=60, freq="Q"),
    pd.date_range("2000-01-01", periods=60, freq="MS", tz="Europe/Paris"),
    pd.Index([f"wave {k:02}" for k in range(60)]),
]


def stepped(index):
    """Three units: with two breaks, one and none."""
    y = pd.DataFrame(np.random.default_rng(1).normal(size=(60, 3)), index, ["a", "$b$", "c"])
    y.iloc[20:, :2] += 9
    y.iloc[41:, 0] -= 20
    return y


@pytest.mark.parametrize("index", CALENDARS)
def test_dates_are_labels_and_survive_storage(index):
    y = stepped(index)
    result = pr.panel_kpss(y, reps=19)
    first, second = pr.Panel(y).periods[[19, 40]]
    for found in (
        result,
        pr.Result.from_json(result.to_json()),
        pickle.loads(pickle.dumps(result)),
    ):
        assert found == result
        assert found.details["breaks"] == {"a": [first, second], "$b$": [first], "c": []}
        assert found.units["break_1"].tolist()[:2] == [first, first]
        assert found.units["break_2"].isna().tolist() == [False, True, True]
        assert str(first).removesuffix(" 00:00:00") in str(found)
    assert result.to_dict()["units"]["columns"]["break_1"][0] in (first, str(first))
    for given in (first, str(first)):
        assert pr.zivot_andrews(y["$b$"], breaks=[given], method="none").details["breaks"] == [
            first
        ]


def test_the_plot_of_a_stored_result_shows_the_trends_and_the_dates():
    pyplot = pytest.importorskip("matplotlib.pyplot")
    y = stepped(CALENDARS[1])
    stored = pr.Result.from_json(pr.panel_kpss(y, method="none").to_json(data=True))
    assert_allclose(stored.details["fitted"]["c"], y["c"].mean())
    (bars,) = stored.plot("breaks").axes[0].collections
    assert [segment[1].tolist() for segment in bars.get_segments()] == [[19, 2], [40, 1]]
    names = [tick.get_text() for tick in stored.plot("trends").axes[0].get_yticklabels()]
    assert names == ["c", r"\$b\$", "a"]
    single = pr.Result.from_json(pr.zivot_andrews(y["$b$"], method="none").to_json(data=True))
    lines = single.plot("trends").axes[0].lines
    assert_allclose(lines[0].get_ydata(), y["$b$"])
    assert np.isnan(lines[-1].get_ydata()[20])
    pyplot.close("all")


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("panel_lm", {"breaks": 2008}, r"list of dates common to all units, like \[2008\]"),
        ("panel_lm", {"breaks": "lwz"}, "from 0 to 2"),
        ("panel_lm", {"breaks": ["1990Q1"]}, "not one of the periods from 2000Q1 to 2014Q3"),
        ("panel_lm", {"breaks": ["2014Q4"]}, "not one of the periods"),
        ("panel_lm", {"breaks": [2008]}, "covers 4 periods.*'2008Q4'"),
        ("panel_lm", {"breaks": ["2008Q1", "2008Q1"]}, "twice"),
        ("panel_lm", {"shift": "slope"}, "shift must be one of 'level', 'both'"),
        ("panel_lm", {"trim": 15}, "trim must be"),
        (
            "panel_lm",
            {"trim": 0.49, "breaks": 2, "shift": "both"},
            "unit 'a' is too short to search",
        ),
        ("panel_kpss", {"breaks": 7}, "unit 'a' is too short for 8 regimes of 9 periods"),
        ("karavias_tzavalis", {"breaks": 2, "trim": 0.4}, "too few for 2 break"),
        ("karavias_tzavalis", {"breaks": 2, "method": "asymptotic"}, "too many dates"),
        ("fourier_kpss", {"frequency": 30}, "frequency 30 needs 61"),
        ("fourier_kpss", {"trend": "n"}, 'use trend="c"'),
        ("zivot_andrews", {}, "one series"),
    ],
)
def test_bad_options_are_explained(name, options, words):
    with pytest.raises(ValueError, match=words):
        getattr(pr, name)(stepped(CALENDARS[1]), **options)


@pytest.mark.parametrize("name", ["panel_lm", "panel_kpss"])
def test_a_step_without_noise_is_named_and_can_be_dropped(name):
    y = stepped(CALENDARS[0]).assign(peg=[1.1] * 30 + [2.3] * 30)
    with pytest.raises(pr.PanelDataError, match="unit 'peg' is fitted exactly"):
        getattr(pr, name)(y)
    with pytest.warns(UserWarning, match="Dropped"):
        result = getattr(pr, name)(y, bad_units="drop", method="none")
    assert list(result.details["breaks"]) == list(result.details["fitted"]) == ["a", "$b$", "c"]


def test_the_default_needs_no_formula_where_there_is_none():
    result = pr.karavias_tzavalis(pr.simulate.random_walks(5, 240), reps=19)
    assert 0 < result.pvalue <= 1 and "pvalue_textbook" not in result.details
