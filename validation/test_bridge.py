"""panelroots.r, and use from R through reticulate."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import panelroots as pr
from rlink import panel, session


def r(code):
    return session().r(code)


def test_pseries_and_pdata_frame_keep_labels_and_nas():
    r("data(Grunfeld); g <- Grunfeld[-25, ]; g$inv[3] <- NA; g <- pdata.frame(g)")
    for found in (pr.r.from_r(r("g$inv")), pr.r.from_r(r("g"), "inv")):
        frame = found.to_frame()
        assert list(frame.index) == list(range(1935, 1955))
        assert list(frame.columns) == [str(k) for k in range(1, 11)]
        assert np.argwhere(frame.isna().to_numpy()).tolist() == [[2, 0], [4, 1]]
        assert frame.loc[1935, "1"] == 317.6
    with pytest.raises(pr.PanelDataError, match="'inv', 'value', 'capital'"):
        pr.r.from_r(r("g"))


def test_mts_keeps_its_calendar_and_an_integer_na():
    found = pr.r.from_r(
        r("ts(cbind(a = c(1L, NA, 3L), `NA` = 4:6), start = c(1973, 4), frequency = 4)")
    )
    assert [str(period) for period in found.periods] == ["1973Q4", "1974Q1", "1974Q2"]
    assert list(found.units) == ["a", "NA"]
    np.testing.assert_array_equal(found.values, [[1, 4], [np.nan, 5], [3, 6]])
    assert list(pr.r.from_r(r("ts(cbind(a = 1:2, b = 3:4), start = 1990)")).periods) == [1990, 1991]


def test_matrix_is_sorted_by_its_row_names():
    found = pr.r.from_r(r('matrix(1:4, 2, dimnames = list(c("2001", "2000"), c("x", "y")))'))
    assert found.to_frame().to_dict() == {"x": {2000: 2, 2001: 1}, "y": {2000: 4, 2001: 3}}
    assert pr.r.from_r(r("matrix(1:6, 3)")).shape == (3, 2)


@pytest.mark.parametrize("code", ['matrix("a", 2, 2)', "mean", "array(1, c(2, 2, 2))"])
def test_other_objects_are_refused(code):
    with pytest.raises(pr.PanelDataError):
        pr.r.from_r(r(code))


def test_a_test_takes_rs_objects_as_they_are():
    r("data(Grunfeld); g <- pdata.frame(Grunfeld)")
    expected = pr.kao(pr.datasets.grunfeld(), "capital", value="inv", method="none").statistic
    for found in (
        pr.kao(r("g$inv"), r("g$capital"), method="none"),
        pr.kao(r("g"), "capital", value="inv", method="none"),
        pr.kao(r("Grunfeld"), "capital", value="inv", method="none"),
    ):
        assert found.n_units == 10 and found.statistic == pytest.approx(expected, abs=1e-12)


def test_a_plain_data_frame_is_long_or_wide():
    long = r("""data.frame(who = rep(c("C\\u00f4te", "NA"), each = 3), y = c(1:4, NA, 6L),
                           when = as.Date(c("2001-01-01", "2001-02-01", "2001-03-01")))""")
    found = pr.r.from_r(long, "y", unit="who", time="when")
    assert list(found.units) == ["Côte", "NA"] and str(found.periods[1]).startswith("2001-02")
    np.testing.assert_array_equal(found.values, [[1, 4], [2, np.nan], [3, 6]])
    wide = pr.r.from_r(r("data.frame(year = 2001:2003, a = c(1, 5, 2), b = c(3, 1, 2))"))
    assert list(wide.units) == ["a", "b"] and list(wide.periods) == [2001, 2002, 2003]


def test_the_users_variables_hide_no_function():
    series = r("ts(matrix(1:6, 3), start = 1991)")
    r('colnames <- "A"; NROW <- function(x) 1')
    try:
        assert pr.r.from_r(series).shape == (3, 2)
    finally:
        r("rm(colnames, NROW)")


@pytest.mark.parametrize("kind", ["ordered", "factor"])
def test_a_time_factor_keeps_its_order(kind):
    series = r(f"""local({{
        terms <- paste(c("spring", "autumn"), rep(2001:2003, each = 2))
        rows <- data.frame(unit = rep(c("A", "B"), each = 6), term = {kind}(terms, terms), y = 1:12)
        pdata.frame(rows, c("unit", "term"))$y
    }})""")
    assert pr.r.from_r(series).values[:, 0].tolist() == [1, 2, 3, 4, 5, 6]


def test_htest_prints_natively():
    result = pr.ips(panel("q"), lags=2)
    printed = "\n".join(r("function(x) capture.output(print(x))")(pr.r.to_r(result, "parity")))
    assert "Im-Pesaran-Shin" in printed and "data:  parity" in printed
    assert f"w_t_bar = {result.statistic:.5g}" in printed
    assert "alternative hypothesis: some units are stationary" in printed


def test_reticulate_script():
    script = Path(__file__).parents[1] / "docs/examples/from_r.R"
    environment = {**os.environ, "RETICULATE_PYTHON": sys.executable}
    done = subprocess.run(["Rscript", script], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "Pesaran's CIPS test" in done.stdout
