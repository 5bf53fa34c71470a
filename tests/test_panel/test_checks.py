"""Remarks on data that would mislead a test, and none on clean data."""

import numpy as np
import pandas as pd
import pytest

import panelroots as pr

walks = pr.simulate.random_walks
COUNTRIES = ["Austria", "South Africa", "Central African Republic", "United States", "Korea, Rep."]
FRAME = pd.DataFrame(100 + walks(5, 61), range(1960, 2021), COUNTRIES)


def remarks(data):
    return " ".join(pr.Panel(data).remarks)


def with_austria(values, frame=FRAME):
    return frame.assign(Austria=values)


@pytest.mark.parametrize(
    "group",
    [
        "World",
        "Euro area - 19 countries  (2015-2022)",
        "European Union (27)",
        "High-income countries",
        "Sub-Saharan Africa (excluding high income)",
        "Latin America & Caribbean",
        "OECD - Total",
        "Advanced economies",
        "IDA & IBRD total",
    ],
)
def test_an_aggregate_is_named_and_can_be_left_out(group):
    panel = pr.Panel(FRAME.assign(**{group: walks(1, 61, 1)[:, 0]}))
    assert f"1 unit ({group!r}) looks like an aggregate" in pr.ips(panel, method="none").notes[0]
    assert panel.drop(units=group).remarks == ()


@pytest.mark.parametrize(
    ("labels", "groups"),
    [
        ("AUT DEU ZAF EMU HIC", "'EMU', 'HIC'"),
        ("AT DE FR EU27_2020 EA19", "'EU27_2020', 'EA19'"),
        ("Africa Asia Europe Oceania World", "('World')"),
        ("Africa Asia Europe Oceania Americas", None),
        ("AAPL EA ALL MIC SAS", None),
        ("G5 G6 G7 G8 G20", None),
    ],
)
def test_codes_count_only_among_countries(labels, groups):
    said = remarks(FRAME.set_axis(labels.split(), axis=1))
    assert groups in said if groups else said == ""


def every(step):
    return FRAME["Austria"].where(FRAME.index % step == 0)


FAULTS = {
    "a copy": (with_austria(FRAME["United States"]), "same series"),
    "a rescaled copy": (with_austria(3 - 13.76 * FRAME["United States"]), "rescaled"),
    "interpolated": (with_austria(every(5).interpolate()), "interpolated"),
    "interpolated, then rounded": (with_austria(every(5).interpolate()).round(2), "interpolated"),
    "in single precision": (with_austria(every(2).interpolate()).astype("f4"), "interpolated"),
    "carried": (with_austria(every(3).ffill()).round(2), "carried forward"),
    "stale": (with_austria(FRAME["Austria"].loc[:2008]).ffill(), "carried forward"),
    "rounded": (with_austria((FRAME["Austria"] / 3).round()), "rounded"),
    "the log of nearly 0": (
        np.log(with_austria(FRAME["Austria"] * (FRAME.index != 1990)) + 1e-6),
        "log of zero",
    ),
    **{
        f"the code {code}": (
            with_austria(FRAME["Austria"].mask(FRAME.index < 1962, code)),
            str(code),
        )
        for code in (-999, -9999, 99999.99, 7777777, -(2**31))
    },
    "0 for missing": (with_austria(FRAME["Austria"] * (FRAME.index > 1962)), "missing value"),
}


@pytest.mark.parametrize(("data", "words"), FAULTS.values(), ids=FAULTS)
def test_a_fault_gets_one_remark_that_names_its_unit(data, words):
    (remark,) = pr.Panel(data).remarks
    assert words in remark and "'Austria'" in remark and "South Africa" not in remark
    assert remark in pr.ips(data, method="none").notes


def test_one_series_merged_into_a_ragged_panel():
    oil = pd.DataFrame({k: FRAME["Austria"].iloc[3 * k :] for k in range(6)})
    assert "All 6 units" in remarks(oil) and "same series" in remarks(oil)


def test_variables_side_by_side_are_not_pooled_without_a_word():
    both = pd.concat({"gdp": FRAME.iloc[:, :4], "cpi": FRAME.iloc[::-1, :4] ** 2}, axis=1)
    for table in (both, both.set_axis(both.columns.map("_".join), axis=1)):
        assert "each of 'gdp', 'cpi'" in remarks(table)
    for table in (both, both.swaplevel(axis=1)):
        pd.testing.assert_frame_equal(pr.Panel(table, "gdp").to_frame(), FRAME.iloc[:, :4])


def test_a_long_wide_panel_is_screened_whole():
    y = walks(300, 1200)
    y[:, 211] = np.repeat(y[::5, 211], 5)
    y[:, 7] = y[:, 290]
    assert "(211)" in remarks(y) and "(7, 290)" in remarks(y)


def test_remarks_outlast_logs_and_differences_and_name_x():
    filled = pr.Panel(FAULTS["interpolated"][0])
    assert filled.log().diff().remarks == filled.remarks
    found = pr.fmols(FRAME + walks(5, 61, 1), {"schooling": filled})
    assert f"In schooling: {filled.remarks[0]}" in found.notes


def test_minus_infinity_is_put_down_to_the_log_of_zero():
    logs = with_austria(FRAME["Austria"].mask(FRAME.index == 1990, -np.inf))
    for call in (pr.Panel, pr.ips):
        with pytest.raises(pr.PanelDataError, match="'Austria', period 1990.*log of zero"):
            call(logs)


@pytest.mark.parametrize("shape", [(8, 2000), (25, 40), (200, 20)])
def test_clean_data_get_no_remark(shape):
    rng = np.random.default_rng(0)
    for _ in range(5):
        shocks = rng.standard_normal(shape)
        walk = shocks.cumsum(axis=0)
        smooth = (2 + 0.05 * walk).cumsum(axis=0)
        heavy = rng.standard_t(2, shape).cumsum(axis=0)
        for y in (shocks, walk - walk[0], (50 + walk).round(1), smooth.round(2), heavy, walk + 1e8):
            assert remarks(y) == ""


@pytest.mark.parametrize("function", [pr.pedroni, pr.kao, pr.westerlund])
def test_a_stationary_side_of_a_cointegration_test_is_named(function):
    def said(y, x):
        notes = function(y, {"rates": x}, method="none").notes
        return [note.split()[0] for note in notes if "stationary" in note]

    stationary = pr.simulate.autoregressive(12, 60, root=0.5)
    noisy_walks = walks(12, 60, 1) + np.random.default_rng(0).normal(0, 1.5, (60, 12))
    assert said(stationary, walks(12, 60, 1)) == ["y"]
    assert said(walks(12, 60, 1), stationary) == ["rates"]
    assert said(noisy_walks, walks(12, 60, 2)) == []
