"""What every function does with its arguments: names of columns, spellings and mistakes."""

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panelroots._statistics.catalogue import CATALOGUE, Need
from panels import panel

KEYS = {"unit": "country", "time": "year"}


@pytest.fixture(scope="module")
def long():
    index = pd.MultiIndex.from_product(
        [range(1960, 2024), list("ABCDEF")], names=["year", "country"]
    )
    columns = {
        name: panel(seed=k, n_units=6).ravel() for k, name in enumerate(["gdp", "oil", "mean"])
    }
    return pd.DataFrame(columns, index).reset_index().sample(frac=1, random_state=0)


def numbers(found):
    for field in ("statistics", "params", "table", "common"):
        if hasattr(found, field):
            return getattr(found, field).to_numpy()
    raise AssertionError(found)


@pytest.mark.parametrize("name", CATALOGUE)
def test_names_of_columns_give_what_panels_give(name, long):
    entry = CATALOGUE[name]
    frame = long[long.country == "B"] if Need.ONE_SERIES in entry.needs else long
    options = {"method": "none"} if entry.hypotheses else {}
    y, oil = (pr.Panel(frame, column, **KEYS) for column in ("gdp", "oil"))
    expected = entry.function(y, *[{"oil": oil}][: entry.takes("x")], **options)
    options.update({"x": ["oil"]} if entry.takes("x") else {})
    for table, keys in [(frame, KEYS), (frame, {}), (frame.set_index(["country", "year"]), {})]:
        found = entry.function(table, value="gdp", **keys, **options)
        np.testing.assert_array_equal(numbers(found), numbers(expected))


def test_inferred_keys_are_noted_and_doubtful_ones_refused(long):
    note = "Column 'country' was taken as the unit, and 'year' was taken as the time."
    assert note in pr.ips(long, value="gdp", method="none").notes
    assert note in pr.cips(long, value="gdp", x="oil", method="none").notes
    coded = long.assign(code=long.country.str.lower(), rich=long.country < "C")
    assert pr.Panel(coded, "gdp").shape == (64, 6)
    rotating = (long.country.map(ord) + long.year) % 6
    with pytest.raises(pr.PanelDataError, match="pass unit= with one of 'country', 'firm'"):
        pr.ips(long.assign(firm=rotating), value="gdp")
    with pytest.raises(pr.PanelDataError, match="found no periods"):
        pr.adf(long.drop(columns="year"), value="gdp")


def test_one_series_among_the_columns_of_a_table(long):
    frame = long[long.country == "B"].drop(columns="country")
    wide = frame.set_index("year").sort_index()
    expected = pr.hansen_cadf(wide["gdp"], wide[["oil"]], method="none").statistic
    for table in (frame, wide):
        assert pr.hansen_cadf(table, value="gdp", x="oil", method="none").statistic == expected


def test_a_column_called_like_a_derived_covariate_wins(long):
    def x(table):
        return pr.pcadf(table, value="gdp", x="mean", method="none").options["x"]

    assert x(long) == ["mean"]
    assert x(long.drop(columns="mean")) == "mean"


@pytest.mark.parametrize("function", [pr.ips, pr.cips, pr.pcadf, pr.pedroni, pr.dols, pr.diagnose])
def test_a_name_in_the_place_of_x_says_to_write_value(function, long):
    with pytest.raises((TypeError, ValueError), match="value="):
        function(long, "gdp")


@pytest.mark.parametrize(
    ("x", "message"),
    [(["coal"], "x='coal' must name"), (["oil", "oil"], "twice"), (["gdp"], "also the value")],
)
def test_wrong_names_in_x(x, message, long):
    with pytest.raises(ValueError, match=message):
        pr.pedroni(long, value="gdp", x=x)


def test_words_ignore_case():
    y = panel()
    shouted = {"test": "ADF", "trend": "CT", "lags": "SIC", "method": "Asymptotic"}
    assert pr.fisher(y, **shouted) == pr.fisher(y, trend="ct", method="asymptotic")
    assert pr.ips(y, trend=["C"] * 11, method="none").options["trend"] == ["c"] * 11
    assert pr.distributions.adf_pvalue(-2, "CT") == pr.distributions.adf_pvalue(-2, "ct")
