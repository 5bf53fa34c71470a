"""Each row of the input table in docs/input.md."""

import datetime
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import panelroots as pr
from panels import BALANCED_ONLY, COINTEGRATION, PANEL_TESTS, RAGGED_TESTS, call, panel, values

Y = panel(n_units=4, n_periods=40)
NAMES = ["a", "b", "c", "d"]
WIDE = pd.DataFrame(Y, range(1980, 2020), NAMES)
MONTHS, QUARTERS = (pd.period_range("1998-01", periods=40, freq=f) for f in "MQ")
DAYS = pd.bdate_range("2020-01-06", periods=40)


def long(frame=WIDE):
    table = frame.rename_axis("year").reset_index().melt("year", var_name="country", value_name="q")
    return table.sample(frac=1, random_state=0)


def statistic(data, *x, test=pr.ips, **options):
    return test(data, *x, method="none", **options).statistic


@pytest.mark.parametrize(
    "data",
    [
        Y.tolist(),
        np.ma.masked_invalid(Y),
        WIDE.iloc[::-1],
        WIDE.astype("Float64"),
        WIDE.astype(object),
        WIDE.rename_axis("year").reset_index(),
        long().set_index(["country", "year"])["q"],
        long().set_index(["year", "country"]),
        pr.Panel(long(), "q", unit="country", time="year"),
        pr.Panel(
            long().astype({"country": "category", "year": "category"}), unit="country", time="year"
        ),
        pr.Panel(long().set_index("year"), "q", unit="country", time="year"),
        pr.Panel(pl.from_pandas(long()), "q", unit="country", time="year"),
        pr.Panel(
            pa.Table.from_pandas(long(), preserve_index=False), "q", unit="country", time="year"
        ),
        pl.from_pandas(WIDE.assign(when=DAYS).iloc[::-1]),
        pa.table(dict(WIDE.items())),
    ],
    ids=lambda data: type(data).__name__,
)
def test_every_kind_of_input_gives_the_same_statistic(data):
    assert statistic(data) == pytest.approx(statistic(Y), rel=1e-12)


LABELS = {
    "five-yearly": range(1820, 2020, 5),
    "text numbers": [str(k) for k in range(1, 41)],
    "waves": [f"wave {k}" for k in range(1, 41)],
    "world bank": [f"{k} [YR{k}]" for k in range(1980, 2020)],
    "split years": [f"{k}/{(k + 1) % 100:02}" for k in range(1980, 2020)],
    "quarters": QUARTERS,
    "quarter ends": QUARTERS.to_timestamp(how="end"),
    "1998Q1": QUARTERS.astype(str),
    "Q1 1998": QUARTERS.strftime("Q%q %Y"),
    "98Q1": QUARTERS.strftime("%yQ%q"),
    "1998:1": QUARTERS.strftime("%Y:%q"),
    "19981": QUARTERS.strftime("%Y%q").astype(int),
    "199804 as quarters": QUARTERS.strftime("%Y0%q").astype(int),
    "1998.04 as quarters": QUARTERS.strftime("%Y.0%q").astype(float),
    "1998:2 as half-years": [f"{1998 + k // 2}:{k % 2 + 1}" for k in range(40)],
    "201752": pd.date_range("2017-09-04", periods=40, freq="7D").strftime("%G%V").astype(int),
    "2015w52 in Stata": [f"{2015 + k // 52}w{k % 52 + 1}" for k in range(30, 70)],
    "1998.25": 1998 + np.arange(40) / 4,
    "1998.083": np.round(1998 + np.arange(40) / 12, 3),
    "1998.1": QUARTERS.strftime("%Y.%q").astype(float),
    "199801": MONTHS.strftime("%Y%m").astype(int),
    "Jan 1998": MONTHS.strftime("%b %Y"),
    "Jan-98": MONTHS.strftime("%b-%y"),
    "1998M01": MONTHS.strftime("%YM%m"),
    "1998-01": MONTHS.astype(str),
    "01/02/1998": MONTHS.strftime("01/%m/%Y"),
    "02/01/1998": MONTHS.strftime("%m/01/%Y"),
    "business month ends": pd.date_range("1998-01-01", periods=40, freq="BME"),
    "year ends": pd.date_range("1980", periods=40, freq="YE"),
    "weeks": pd.date_range("1998-01-02", periods=40, freq="W-FRI"),
    "2020-W02": pd.date_range("2020-09-07", periods=40, freq="7D").strftime("%G-W%V"),
    "business days": DAYS,
    "sunday to thursday": DAYS - pd.Timedelta(days=1),
    "business days as periods": DAYS.to_period("D"),
    "date objects": list(DAYS.date),
    "20200106": DAYS.strftime("%Y%m%d").astype(int),
    "6 January 2020": DAYS.strftime("%d %B %Y"),
    "06jan2020": DAYS.strftime("%d%b%Y").str.lower(),
    "Jan 6, 2020": DAYS.strftime("%b %d, %Y"),
    "06.01.2020": DAYS.strftime("%d.%m.%Y"),
    "days across a clock change": pd.date_range("2020-03-01", periods=40, tz="Europe/Paris"),
    "hours across a clock change": pd.date_range(
        "2020-10-24", periods=40, freq="h", tz="Europe/Paris"
    ),
    "durations": pd.to_timedelta(np.arange(40), unit="s"),
    "tenths": np.arange(40) / 10,
    "ordered categories": pd.CategoricalIndex(
        [f"{k}x{k}" for k in range(40)], [f"{k}x{k}" for k in range(40)], ordered=True
    ),
}


@pytest.mark.parametrize("labels", LABELS.values(), ids=LABELS)
def test_time_labels_sort_by_real_time_and_an_absent_period_is_a_gap(labels):
    frame = pd.DataFrame(Y, pd.Index(labels))
    np.testing.assert_array_equal(pr.Panel(frame.sample(frac=1, random_state=0)).values, Y)
    gapped = Y.copy()
    gapped[17] = np.nan
    np.testing.assert_array_equal(pr.Panel(frame.drop(frame.index[17])).values, gapped)


def test_a_nan_and_an_absent_row_are_the_same_gap():
    frame = WIDE.copy()
    frame.loc[2000, "b"] = np.nan
    from_nan = pr.ips(frame, lags=2)
    assert from_nan.units["nobs"].tolist() == [37, 33, 37, 37]
    assert "Gaps in 1 unit ('b')" in from_nan.notes[0]
    absent = pr.ips(pr.Panel(long(frame).dropna(), "q", unit="country", time="year"), lags=2)
    assert (absent.statistic, absent.pvalue) == (from_nan.statistic, from_nan.pvalue)


def test_ambiguous_dates_ask_for_dayfirst():
    frame = pd.DataFrame(Y[:12], [f"01/{month:02}/2020" for month in range(1, 13)])
    with pytest.raises(pr.PanelDataError, match="ambiguous.*dayfirst"):
        pr.Panel(frame)
    assert pr.Panel(frame, dayfirst=True).periods[-1] == datetime.datetime(2020, 12, 1)


def changed(unit, cells, rows=slice(None)):
    frame = WIDE.astype(object if isinstance(cells, str) else float)
    frame.loc[rows, unit] = cells
    return frame


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (changed("c", "n/a", 1990), "'n/a' at unit 'c', period 1990"),
        (changed("c", np.inf, 1990), "unit 'c', period 1990, is infinite"),
        (long(), "long table"),
        (pr.datasets.grunfeld(), "long table: columns 'firm' and 'year'"),
        (pr.datasets.grunfeld().to_numpy(), "long table"),
        (
            pd.concat([long(), long().iloc[:1]]).set_index(["country", "year"]),
            "duplicate rows for unit",
        ),
        (WIDE.set_axis([1980, *range(1980, 2019)]), "duplicate periods 1980"),
        (WIDE.set_axis(list("abca"), axis=1), "duplicate units 'a'"),
        (WIDE.set_axis([*range(1980, 2019), 10**15]), "from 2018 to 1000000000000000"),
        (WIDE.set_axis([*map(str, range(1980, 2019)), "total"]), "time labels 'total'"),
        (WIDE.set_axis([*range(1980, 2019), np.nan]), "missing in row 40"),
        (Y * 1j, "must be numbers"),
        (Y * 1e200, "rescale"),
        (Y.T, "transposed"),
        (Y[:, :1], "needs 2"),
        (np.zeros((0, 3)), "shape"),
        (np.zeros((5, 3, 2)), "shape"),
        ("rates.csv", "read_panel"),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_bad_data_is_named(data, message):
    with pytest.raises(pr.PanelDataError, match=message):
        pr.ips(data)


FAULTS = {
    "is constant": changed("b", 0.1),
    "is exactly linear": changed("b", 1e3 + 0.1 * np.arange(40)),
    "is empty": changed("b", np.nan),
    "is too short": changed("b", np.nan, slice(1983, None)),
}


@pytest.mark.parametrize("reason", FAULTS)
@pytest.mark.parametrize("name", PANEL_TESTS)
def test_bad_units_are_refused_or_dropped_with_one_warning(name, reason):
    frame, x = (
        FAULTS[reason],
        pd.DataFrame(panel(seed=3, n_units=4, n_periods=40), WIDE.index, NAMES),
    )
    with pytest.raises(pr.PanelDataError, match=f"unit 'b'.*{reason}.*bad_units"):
        call(name, frame, x)
    with pytest.warns(UserWarning, match="Dropped 1 unit: 'b'") as caught:
        result = call(name, frame, x, bad_units="drop", method="none")
    assert len(caught) == 1 and reason in result.dropped["b"]
    without = call(name, frame.drop(columns="b"), x.drop(columns="b"), method="none")
    np.testing.assert_allclose(values(result), values(without))


def test_options_for_each_unit_follow_their_labels_through_a_drop():
    lags = pd.Series({"d": 3, "c": 2, "b": 1, "a": 0})
    with pytest.warns(UserWarning, match="Dropped"):
        result = pr.ips(FAULTS["is empty"], lags=lags, bad_units="drop", method="none")
    assert result.units["lags"].to_dict() == {"a": 0, "c": 2, "d": 3}


@pytest.mark.parametrize("name", ["ips", "pcadf", "westerlund", "cips"])
def test_max_lags_is_capped_but_fixed_lags_are_never_changed(name):
    frame = changed("b", np.nan, slice(1996, None))
    result = call(name, frame, lags="aic", max_lags=8, method="none")
    assert "max_lags was capped" in " ".join(result.notes) and "'b'" in " ".join(result.notes)
    with pytest.raises(pr.PanelDataError, match="unit 'b'.* too short"):
        call(name, frame, lags=7)


@pytest.mark.parametrize("name", BALANCED_ONLY)
def test_a_test_that_needs_a_balanced_panel_says_how_to_get_one(name):
    frame = changed("b", np.nan, slice(None, 1984))
    with pytest.raises(pr.PanelDataError, match=r"unit 'b' lacks 5.*balanced\(\)"):
        call(name, frame, bad_units="drop")
    assert call(name, pr.Panel(frame).balanced(), method="none").n_periods == 35


def test_balanced_blocks():
    ragged = pr.Panel(changed("b", np.nan, slice(None, 2004)))
    assert [ragged.balanced(keep).shape for keep in ("most", "units", "periods")] == [
        (40, 3),
        (15, 4),
        (40, 3),
    ]


@pytest.mark.parametrize("name", [n for n in RAGGED_TESTS if n not in COINTEGRATION])
@pytest.mark.parametrize("root", [0, 1.1, 1.5])
def test_explosive_and_white_noise_units_give_finite_results(name, root):
    y = pr.simulate.autoregressive(6, 300, root=root, share=0.2)
    # An average is that unit, to the last digit.
    if root == 1.5 and name in ("cips", "csb", "union"):
        with pytest.raises(pr.PanelDataError, match='unit 0 explodes.*bad_units="drop"'):
            call(name, y)
        return
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        result = call(name, y, reps=19, bad_units="drop")
    # Its statistic can be anything, and it is refused where that would count against the null.
    assert all(unit == 0 and "explodes" in why for unit, why in result.dropped.items())
    numbers = result.units.drop(columns=result.units.filter(like="break_").columns)
    assert np.isfinite(result.statistics).all(axis=None) and np.isfinite(numbers).all(axis=None)
    assert (result.units["pvalue"] > 0).all()


def test_a_pegged_series_works_and_a_deterministic_one_is_refused():
    pegged = changed("b", np.r_[np.zeros(20), np.ones(12), np.full(8, 1.5)])
    assert 0 < pr.ips(pegged, method="bootstrap", reps=99).pvalue <= 1
    with pytest.raises(pr.PanelDataError, match="unit 'b' is fitted exactly"):
        pr.ips(changed("b", np.arange(40) % 2))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"trend": "t"}, "'n', 'c', 'ct'"),
        ({"lags": "best"}, "'aic', 'bic'"),
        ({"lags": -1}, "lags must be a whole number"),
        ({"lags": 1.5}, "lags must be a whole number"),
        ({"lags": True}, "lags must be a whole number"),
        ({"lags": 10**12}, "lags must be a whole number"),
        ({"lags": [1, 2]}, "2 entries for 4 units"),
        ({"reps": 10**12}, "reps must be"),
        ({"seed": -1}, "seed must be"),
        ({"threads": 0}, "threads must be"),
        ({"method": "exact"}, "'simulated'"),
        ({"compat": "eviews"}, "'plm', 'stata'"),
        ({"kernel": "flat"}, "'bartlett'"),
        ({"bandwidth": np.nan}, "bandwidth must be"),
        ({"demean": "no"}, "True or False"),
        ({"bad_units": "skip"}, "'raise', 'drop'"),
        ({"method": "none", "bootstrap": "wild"}, 'method="bootstrap"'),
    ],
)
def test_a_wrong_option_lists_the_choices(options, message):
    with pytest.raises(ValueError, match=message):
        pr.llc(Y, **options)


def test_an_unknown_keyword_and_a_missing_formula_are_refused():
    with pytest.raises(TypeError, match="'lag'.*lags"):
        pr.ips(Y, lag=2)
    with pytest.raises(ValueError, match="not available"):
        pr.smith_bootstrap(Y, method="asymptotic")


X = pd.DataFrame(panel(seed=1, n_units=4, n_periods=40), WIDE.index, NAMES)


@pytest.mark.parametrize("test", [pr.pcadf, pr.cips, pr.pedroni])
def test_x_is_aligned_by_label(test):
    expected = statistic(Y, X.to_numpy(), test=test)
    dated = X.set_axis(pd.date_range("1980", periods=40, freq="YE"))
    for x in (X.iloc[::-1, ::-1], [X], {"named": dated}, long(X).set_index(["country", "year"])):
        assert statistic(WIDE, x, test=test) == pytest.approx(expected)
    assert statistic(WIDE.iloc[::-1], X.to_numpy()[::-1], test=test) == pytest.approx(expected)
    assert statistic(WIDE, X["a"].rename("oil")[::-1], test=test) == pytest.approx(
        statistic(Y, X[["a"] * 4].to_numpy(), test=test)
    )


def test_cips_regressors_may_cover_other_units_and_fewer_periods():
    other = X.set_axis(list("wxyz"), axis=1).iloc[5:, :3]
    assert statistic(WIDE, other, test=pr.cips, lags=1) == pytest.approx(
        statistic(Y[5:], other.to_numpy(), test=pr.cips, lags=1)
    )


@pytest.mark.parametrize(
    "function",
    [
        *(getattr(pr, n) for n in COINTEGRATION if n not in ("dumitrescu_hurlin", "engle_granger")),
        pr.fmols,
        pr.dols,
    ],
)
@pytest.mark.parametrize(
    ("x", "message"),
    [
        ({"gdp": X.drop(columns="c")}, "gdp: it lacks the units 'c'"),
        ({"gdp": X.assign(e=X["a"] ** 2)}, "gdp: it has the units 'e'"),
        ({"gdp": X.iloc[2:]}, "gdp: it lacks the periods 1980, 1981"),
        ({"gdp": X.set_axis(QUARTERS)}, "gdp: .* another calendar"),
        ({"gdp": X.assign(d=2.0)}, "unit 'd' of gdp is constant"),
        ({"gdp": X, "twice": 2 * X + 1}, "twice is constant, or collinear"),
        (X.to_numpy()[1:], "x1: it has 39 periods"),
    ],
)
def test_bad_regressors_are_named(function, x, message):
    with pytest.raises(pr.PanelDataError, match=message):
        function(WIDE, x)


@pytest.mark.parametrize("test", [pr.pcadf, pr.cips, pr.csb])
def test_a_redundant_covariate_is_named(test):
    with pytest.raises(pr.PanelDataError, match="x2 .*collinear"):
        test(WIDE, [X, 3 * X])


def test_a_stacked_table_is_not_transposed():
    for names in (NAMES, ["firm1", "firm2", "firm3", "firm4"]):
        found = pr.Panel(WIDE.set_axis(names, axis=1).stack())
        np.testing.assert_array_equal(found.values, Y)
        assert "(time, unit)" in found.notes[0]
    by_wave = pd.DataFrame(Y, [f"wave {k}" for k in range(40)]).unstack()
    np.testing.assert_array_equal(pr.Panel(by_wave).values, Y)


def test_polars_keeps_the_time_zone():
    for freq in ("B", "MS"):
        when = pd.date_range("2020-03-01", periods=40, freq=freq, tz="Europe/Berlin")
        found = pr.Panel(pl.from_pandas(WIDE.assign(date=when)))
        assert found.periods.tolist() == when.tolist()


@pytest.mark.parametrize(
    ("first", "second", "word"),
    [("YE", "YE-JUN", "year"), ("ME", "BME", "month"), ("W-FRI", "W-THU", "week")],
)
@pytest.mark.parametrize("spell", [lambda dates: dates, lambda dates: dates.astype(str)])
def test_units_that_date_a_period_on_different_days_are_aligned(first, second, word, spell):
    dates = [spell(pd.date_range("1980-01-01", periods=40, freq=f)) for f in (first, second)]
    table = pd.concat(
        pd.DataFrame({"firm": name, "date": dates[k % 2], "q": Y[:, k]})
        for k, name in enumerate(NAMES)
    )
    found = pr.Panel(table, "q", unit="firm", time="date")
    np.testing.assert_array_equal(found.values, Y)
    assert f"taken as its {word}" in found.notes[0]


def test_holidays_can_be_passed_over():
    days = pd.bdate_range("2020-01-06", periods=42).delete([9, 30])
    y, x = (pr.Panel(pd.DataFrame(cells, days)) for cells in (Y, Y[::-1]))
    with pytest.raises(pr.PanelDataError, match=r"consecutive\(\)"):
        pr.harris_tzavalis(y)
    assert "Passed over 2 periods" in y.consecutive().notes[0]
    assert statistic(y.consecutive(), x, test=pr.pedroni) == statistic(Y, Y[::-1], test=pr.pedroni)


def test_balanced_says_what_it_left_out():
    found = pr.Panel(changed("b", np.nan, slice(1985, 2010))).balanced()
    assert found.notes == (
        "Kept a complete block of 90% of the values, from 1980 to 2019, without 'b'.",
    )


def test_empty_first_and_last_periods_do_not_unbalance_a_panel():
    changes = WIDE.diff()
    assert statistic(changes, test=pr.harris_tzavalis) == statistic(
        changes.dropna(), test=pr.harris_tzavalis
    )


def test_a_line_stored_in_single_precision_is_still_a_line():
    with pytest.raises(pr.PanelDataError, match="'b' is exactly linear"):
        pr.ips(changed("b", 3 + 0.1 * np.arange(40)).astype("float32"), trend="ct")


def test_max_lags_bounds_the_default_lags():
    assert pr.cips(Y, max_lags=1, method="none").units["lags"].tolist() == [1] * 4


def test_short_columns_of_scores_are_no_long_table():
    rng = np.random.default_rng(0)
    for periods in (10, 12, 16, 20) * 5:
        scores = rng.normal(0, 1, (periods, 90)).cumsum(axis=0).round().clip(-5, 5)
        assert pr.Panel(scores).shape == scores.shape


def test_the_missing_integer_of_r_is_missing():
    table = long().assign(q=lambda t: (100 * t["q"]).astype("int32"))
    table.loc[45, "q"] = -(2**31)
    assert np.argwhere(np.isnan(pr.Panel(table, "q").values)).tolist() == [[5, 1]]


def test_names_held_by_arrow_show_the_time_too():
    table = WIDE.rename_axis("year").reset_index()
    table.columns = table.columns.astype(pd.ArrowDtype(pa.string()))
    pd.testing.assert_frame_equal(pr.Panel(table).to_frame(), WIDE, check_names=False)


def test_columns_of_lists_and_records_do_no_harm():
    table = pl.from_pandas(long()).with_columns(a=pl.struct("q"), b=pl.concat_list("q", "q"))
    for data in (table, table.to_arrow()):
        np.testing.assert_array_equal(pr.Panel(data, "q").values, Y)


@pytest.mark.parametrize("spelling", ["a ", "a\r", "A", "a_x000D_"])
def test_a_unit_spelt_in_two_ways_is_not_tested_as_two(spelling):
    table = long()
    table.loc[(table["country"] == "a") & (table["year"] > 2000), "country"] = spelling
    with pytest.raises(pr.PanelDataError, match="spell each unit one way"):
        pr.Panel(table, "q")


def test_a_sparse_table_is_refused_before_it_is_spread_out():
    table = pd.DataFrame({"row": range(4000), "day": range(4000), "q": 1.5})
    with pytest.raises(pr.PanelDataError, match="4,000 units by 4,000 periods.*4,000 values"):
        pr.Panel(table, "q", unit="row", time="day")
