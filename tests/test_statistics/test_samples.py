"""The options that prepare a sample as a paper did."""

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panels import panel
from reference import tools

DATA = pr.datasets.parity()
RATES = pr.Panel(DATA, "q", unit="country", time="time")


@pytest.mark.parametrize("test", [pr.llc, pr.ips, pr.cips, pr.csb, pr.smith_bootstrap, pr.cd])
@pytest.mark.parametrize(("lags", "first"), [(0, "1979Q4"), (3, "1979Q1")])
def test_start_is_the_first_row_whatever_the_lags(test, lags, first):
    found = test(RATES, lags=lags, start=1980, reps=19)
    assert found.rows == test(RATES.between(first), lags=lags, reps=19).rows
    assert set(found.units["nobs"]) == {76}


def test_start_cuts_x_too_and_is_stored():
    options = {"value": "q", "x": ["il"], "lags": 1, "detrend_x": True, "method": "none"}
    found = pr.cips(DATA, start=pd.Period("1980Q1"), **options)
    assert found.rows["cips"][0] == pr.cips(DATA.query("time >= '1979Q3'"), **options).statistic
    assert pr.Result.from_json(found.to_json()).options["start"] == "1980Q1"


def test_start_refuses_what_it_cannot_honour():
    with pytest.raises(ValueError, match="one number of lags"):
        pr.ips(RATES, start=1980)
    with pytest.raises(pr.PanelDataError, match="needs 5 periods before it, and there are 4"):
        pr.ips(RATES, start=1974, lags=4)
    with pytest.raises(pr.PanelDataError, match="no period from 2020"):
        pr.ips(RATES, start=2020, lags=4)
    with pytest.raises(ValueError, match="residuals=True has none"):
        pr.cd(RATES, start=1980, lags=1, residuals=True)


@pytest.mark.parametrize("test", [pr.cips, pr.csb])
def test_detrend_x_takes_names(test):
    y, a, b = panel(), panel(seed=1), panel(seed=2)
    a[:4, 0] = np.nan
    flat = np.column_stack([tools.detrend(column, 2) for column in a.T])
    found = test(y, {"A": a, "b": b}, detrend_x="A", method="none")
    assert found.statistic == pytest.approx(test(y, [flat, b], method="none").statistic, rel=1e-9)
    assert found.statistic != pytest.approx(test(y, [a, b], method="none").statistic, rel=1e-4)
    assert found.options["detrend_x"] == ["A"]
    both = test(y, [a, b], detrend_x=["x2", "x1"], reps=19)
    assert both.rows == test(y, [a, b], detrend_x=True, reps=19).rows
    with pytest.raises(ValueError, match="detrend_x names 'c', but x has 'x1'"):
        test(y, a, detrend_x="c")
