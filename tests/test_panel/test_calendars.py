"""Calendars and indexes that could be misread without a word."""

import datetime

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import panelroots as pr

Y = pr.simulate.random_walks(4, 72)
MONTHS = pd.period_range("2018-01", periods=72, freq="M")
YEAR_ENDS = pd.date_range("1950", periods=72, freq="YE")
HOURS = pd.date_range("2024-03-01", periods=72, freq="h")
DAYS = pd.date_range("2021-01-01", periods=72)
JITTER = np.random.default_rng(0).integers(-900, 900, 72)


def days_of_each_month(*days):
    starts = MONTHS.to_timestamp()
    return pd.DatetimeIndex([start.replace(day=day) for start in starts for day in days][:72])


def nearest_saturday(dates):
    return dates + pd.to_timedelta((8 - dates.day_of_week) % 7 - 3, unit="D")


def in_utc(zone, freq):
    return pd.date_range("2021-02-15", periods=72, freq=freq, tz=zone).tz_convert("UTC")


def spelt(names):
    return [f"{names.split()[month.month - 1]} {month.year}" for month in MONTHS]


LABELS = {
    "third Fridays": pd.date_range("2018", periods=72, freq="WOM-3FRI"),
    "first Mondays": pd.date_range("2018", periods=72, freq="WOM-1MON"),
    "every four weeks": pd.date_range("2018", periods=72, freq="4W"),
    "fortnights": pd.date_range("2018", periods=72, freq="2W"),
    "every ten days": pd.date_range("2018", periods=72, freq="10D"),
    "1st and 15th": days_of_each_month(1, 15),
    "10th and 25th": days_of_each_month(10, 25),
    "15th and last": pd.date_range("2018", periods=72, freq="SME"),
    "1st and 16th, or the next weekday": days_of_each_month(1, 16) + pd.offsets.BDay(0),
    "thirds of months": days_of_each_month(1, 11, 21),
    "Saturdays nearest month ends": nearest_saturday(pd.date_range("2018", periods=72, freq="ME")),
    "years of 52 or 53 weeks": nearest_saturday(YEAR_ENDS),
    "London's weekdays in UTC": in_utc("Europe/London", "B"),
    "London's days in UTC, without the zone": in_utc("Europe/London", "D").tz_localize(None),
    "London's months in UTC, as text": in_utc("Europe/London", "MS").astype(str),
    "Paris's weekdays in UTC": in_utc("Europe/Paris", "B"),
    "Sydney's weekdays in UTC": in_utc("Australia/Sydney", "B"),
    "hours, slightly off": HOURS + pd.to_timedelta(JITTER, unit="ms"),
    "days, slightly off": pd.bdate_range("2020", periods=72) + pd.to_timedelta(JITTER, unit="ms"),
    "German": spelt("Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez"),
    "French": spelt("janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc."),
    "Spanish": spelt("ene feb mar abr may jun jul ago septiembre oct nov dic"),
    "Arrow timestamps": YEAR_ENDS.astype("timestamp[ns][pyarrow]"),
    "Arrow dates": pd.Index(YEAR_ENDS.date, dtype="date32[pyarrow]"),
    "Arrow times in a zone": pd.Index(
        pd.arrays.ArrowExtensionArray(pa.array(in_utc("Asia/Tokyo", "MS").tz_convert("Asia/Tokyo")))
    ),
    "periods as objects": MONTHS.astype(object),
}


@pytest.mark.parametrize("labels", LABELS.values(), ids=LABELS)
def test_a_calendar_has_no_gaps_but_its_absent_periods(labels):
    frame = pd.DataFrame(Y, pd.Index(labels))
    np.testing.assert_array_equal(pr.Panel(frame.sample(frac=1, random_state=0)).values, Y)
    gapped = pr.Panel(frame.drop(frame.index[17]))
    np.testing.assert_array_equal(gapped.values, np.where(np.arange(72)[:, None] == 17, np.nan, Y))
    assert gapped.periods.is_monotonic_increasing
    np.testing.assert_array_equal(pr.Panel(gapped.to_frame()).values, gapped.values)


@pytest.mark.parametrize("zone", ["Europe/London", "Europe/Paris", "Asia/Kolkata"])
def test_midnights_in_utc_name_their_local_days(zone):
    found = pr.Panel(pd.DataFrame(Y, in_utc(zone, "MS")))
    assert found.periods[0] == datetime.datetime(2021, 3, 1) and "midnight" in found.notes[0]


def test_the_last_instant_of_a_day_stays_in_it():
    ends = MONTHS.to_timestamp(how="end")
    assert pr.Panel(pd.DataFrame(Y, ends)).periods.equals(ends)


def test_units_whose_clocks_differ_slightly_share_their_periods():
    table = pd.concat(
        pd.DataFrame({"id": k, "at": HOURS + pd.to_timedelta(np.roll(JITTER, k), "ms"), "q": y})
        for k, y in enumerate(Y.T)
    )
    found = pr.Panel(table, "q", unit="id", time="at")
    np.testing.assert_array_equal(found.values, Y)
    assert "rounded" in found.notes[0]


def test_irregular_times_are_still_refused():
    with pytest.raises(pr.PanelDataError, match="not evenly spaced"):
        pr.Panel(pd.DataFrame(Y, HOURS + pd.to_timedelta(JITTER, unit="s")))


FIRST_LEVELS = {
    "date objects": pd.Index(YEAR_ENDS.date),
    "Arrow timestamps": LABELS["Arrow timestamps"],
    "Arrow dates": LABELS["Arrow dates"],
    "categories": pd.CategoricalIndex(YEAR_ENDS),
    "text": YEAR_ENDS.astype(str),
    "quarters as text": pd.period_range("1990", periods=72, freq="Q").astype(str),
    "years": YEAR_ENDS.year,
}


@pytest.mark.parametrize("labels", FIRST_LEVELS.values(), ids=FIRST_LEVELS)
@pytest.mark.parametrize("units", [range(4), list("abcd"), [111, 112, 113, 114]])
def test_dates_are_the_periods_in_either_level(labels, units):
    stacked = pd.DataFrame(Y, labels, units).stack()
    for series in (stacked, stacked.swaplevel()):
        np.testing.assert_array_equal(pr.Panel(series).values, Y)


def test_the_names_of_levels_outweigh_their_look():
    stacked = pd.DataFrame(Y, columns=range(2001, 2005)).unstack()
    for names in (["firm", None], [None, "wave"]):
        np.testing.assert_array_equal(pr.Panel(stacked.rename_axis(names)).values, Y)


@pytest.mark.parametrize("labels", FIRST_LEVELS.values(), ids=FIRST_LEVELS)
@pytest.mark.parametrize("units", [range(4), list("abcd")])
def test_periods_across_the_top_are_refused_with_two_ways_out(labels, units):
    across = pd.DataFrame(Y, labels, units).T
    for table in (across, across.assign(id=range(4))):
        with pytest.raises(pr.PanelDataError, match=r"look like periods.*\.T.*rename_axis"):
            pr.Panel(table)
    np.testing.assert_array_equal(pr.Panel(across.T).values, Y)
    named = across.reset_index(drop=True).rename_axis(columns="unit")
    np.testing.assert_array_equal(pr.Panel(named).values, Y.T)


def test_periods_in_any_level_or_spelling_of_a_header_are_refused():
    across = pd.DataFrame(Y).T
    for header in (
        pd.MultiIndex.from_product([["y"], range(1950, 2022)]),
        pd.MultiIndex.from_product([range(2004, 2022), [1, 2, 3, 4]]),
        MONTHS.strftime("%Y%m").astype(int),
        [*map(str, range(1950, 2021)), "2021F"],
        [f"wave {k}" for k in range(72)],
    ):
        with pytest.raises(pr.PanelDataError, match="look like periods"):
            pr.Panel(across.set_axis(header, axis=1))


def test_an_outage_in_data_round_the_clock_is_a_gap():
    found = pr.Panel(pd.DataFrame(Y, HOURS).drop(HOURS[30:40]))
    assert found.periods.equals(HOURS) and np.isnan(found.values[30:40]).all()


@pytest.mark.parametrize("first", [0, 5000])
def test_old_row_numbers_do_not_reorder_the_rows(first):
    old = first + np.random.default_rng(0).permutation(90)[:72]
    y, x = pd.DataFrame(Y, old), pd.DataFrame(Y[::-1] ** 2, old)
    found = pr.pedroni(y, x, method="none")
    assert found.statistic == pr.pedroni(Y, x.to_numpy(), method="none").statistic
    assert "row numbers" in found.notes[0]


def test_rows_are_sorted_by_their_numbers_only_where_that_is_plainly_right():
    np.testing.assert_array_equal(
        pr.Panel(pd.DataFrame(Y).sample(frac=1, random_state=0)).values, Y
    )
    noise = pd.DataFrame(np.diff(Y, axis=0))
    for table in (pd.DataFrame(Y)[::-1], noise.sample(frac=1, random_state=0)):
        with pytest.raises(pr.PanelDataError, match="out of order.*sort_index.*reset_index"):
            pr.Panel(table)


def bars(days, *sessions, zone=None):
    stamps = [
        pd.date_range(f"{day:%F} {start}", f"{day:%F} {end}", freq="5min", tz=zone)
        for day in pd.bdate_range("2024-02-29", periods=days)
        for start, end in sessions
    ]
    return stamps[0].append(stamps[1:])


@pytest.mark.parametrize(
    "stamps",
    [
        bars(2, ("9:30", "16:00")),
        bars(30, ("9:30", "16:00"), zone="America/New_York"),
        bars(8, ("9:00", "11:30"), ("12:30", "15:00")),
        bars(30, ("9:30", "16:00"), zone="America/New_York").tz_convert("UTC"),
        pd.DatetimeIndex(
            [
                t
                for t in pd.date_range("2024", periods=900, freq="h")
                if 22 <= (24 * t.day_of_week + t.hour + 24) % 168 < 142
            ]
        ),
    ],
    ids=["two days", "across a clock change", "a lunch break", "in UTC", "round the clock"],
)
def test_a_market_that_is_closed_leaves_no_gap_but_a_missing_bar_does(stamps):
    frame = pd.DataFrame(pr.simulate.random_walks(3, len(stamps)), stamps)
    for table in (frame, frame.stack()):
        found = pr.Panel(table)
        np.testing.assert_array_equal(found.values, frame)
        assert found.periods.equals(stamps)
    gapped = pr.Panel(frame.drop(stamps[100]))
    assert gapped.periods.equals(stamps) and np.isnan(gapped.values).any(axis=1).nonzero()[0] == [
        100
    ]


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        ([year % 100 for year in range(1950, 2022)], "two digits"),
        ([f"FY{year % 100:02}" for year in range(1950, 2022)], "two digits"),
        ([datetime.date(2026, month.month, month.year % 100) for month in MONTHS], "days 18 to 23"),
        ([datetime.date(month.year, 1, month.month) for month in MONTHS], "days 1 to 12"),
        (pd.date_range("2021-01-01", periods=72).strftime("%y/%m/%d"), "year first"),
        (
            [day.replace(month=day.day, day=day.month) if day.day < 13 else day for day in DAYS],
            "swapped",
        ),
    ],
)
def test_labels_that_would_shuffle_the_rows_are_refused(labels, message):
    with pytest.raises(pr.PanelDataError, match=message):
        pr.Panel(pd.DataFrame(Y, pd.Index(labels, name="when")))


@pytest.mark.parametrize("months", [MONTHS.month, MONTHS.strftime("%B")])
@pytest.mark.parametrize("keys", [{}, {"unit": "firm", "time": ["year", "month"]}])
def test_a_year_and_a_month_are_one_time(months, keys):
    table = pd.DataFrame(long_table(months)).rename(columns={"when": "month"})
    table = table.assign(year=np.tile(MONTHS.year, 4)).sample(frac=1, random_state=0)
    np.testing.assert_array_equal(pr.Panel(table, "q", **keys).values, Y)
    found = pr.kao(table.assign(r=table["q"] ** 2), value="q", x="r", method="none", **keys)
    assert found.statistic == pytest.approx(pr.kao(Y, Y**2, method="none").statistic)


def long_table(times):
    units = np.repeat(list("abcd"), 72)
    return {"firm": units.tolist(), "when": list(times) * 4, "q": Y.T.ravel()}


def labelled_tables():
    dated = long_table(YEAR_ENDS.date)
    waves = [f"{k}x{k}" for k in range(72)]
    arrow = pa.table(dated)
    encoded = arrow.set_column(0, "firm", arrow["firm"].dictionary_encode())
    yield from (pl.DataFrame(dated).cast({"firm": kind}) for kind in (pl.Categorical, pl.String))
    yield pl.DataFrame(long_table(waves)).cast({"when": pl.Enum(waves)}).reverse()
    yield pl.DataFrame(dated).cast({"firm": pl.Enum(list("zabcd"))}).lazy()
    yield from (arrow, encoded, encoded.to_batches()[0])
    yield encoded.to_pandas(types_mapper=pd.ArrowDtype)
    yield arrow.set_column(1, "when", arrow["when"].dictionary_encode())


@pytest.mark.parametrize("table", list(labelled_tables()), ids=lambda table: type(table).__name__)
def test_arrow_and_polars_columns_work_as_labels(table):
    found = pr.Panel(table, "q", unit="firm", time="when")
    np.testing.assert_array_equal(found.values, Y)
    assert found.units.tolist() == list("abcd")


@pytest.mark.parametrize("make", [pa.table, pl.DataFrame, pd.DataFrame])
def test_a_column_of_dates_is_the_time_of_a_wide_table(make):
    columns = {"as of": list(YEAR_ENDS.date[::-1]), **dict(zip("abcd", Y[::-1].T, strict=True))}
    np.testing.assert_array_equal(pr.Panel(make(columns)).values, Y)
