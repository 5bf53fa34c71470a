"""Files that R itself writes."""

import os
import subprocess

import numpy as np
import pandas as pd
import pytest

import panelroots as pr

FRAME = """d <- data.frame(country = rep(c("A", "B"), each = 20), year = 1991:2010)
d$y <- (1:40)^2 + 0.5; d$y[3] <- NA;"""
VALUES = np.where(np.arange(1, 41) == 3, np.nan, np.arange(1, 41) ** 2 + 0.5).reshape(2, 20).T


@pytest.fixture
def written(tmp_path):
    def write(code, zone="UTC"):
        script = f'out <- "{(tmp_path / "data").as_posix()}"; {FRAME} {code}'
        subprocess.run(["Rscript", "-e", script], check=True, env={**os.environ, "TZ": zone})
        return tmp_path / "data"

    return write


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/Los_Angeles", "Pacific/Auckland"])
@pytest.mark.parametrize("stored", ["", ", tz = Sys.timezone()"])
@pytest.mark.parametrize("freq", ["YS", "B"])
def test_local_midnights_keep_their_day(written, zone, stored, freq):
    days = pd.date_range("2021-03-15", periods=20, freq=freq)
    spelt = ", ".join(days.strftime('"%F"'))
    code = f"d$year <- NULL; d$date <- as.POSIXct(c({spelt}){stored}); saveRDS(d, out)"
    assert pr.read_panel(written(code, zone), "y").periods.tolist() == days.tolist()


def test_times_of_closing_keep_theirs(written):
    days = pd.bdate_range("2021-01-04", periods=20)
    spelt = ", ".join(days.strftime('"%F 16:00"'))
    code = f"d$year <- NULL; d$date <- as.POSIXct(c({spelt})); saveRDS(d, out)"
    found = pr.read_panel(written(code, "America/New_York"), "y")
    assert found.periods.normalize().tolist() == days.tolist()


def test_integers_of_64_bits(written, tmp_path):
    bits = np.where(np.isnan(VALUES), -(2**63), np.nan_to_num(2**40 * VALUES).astype("<i8"))
    bits.T.ravel().tofile(tmp_path / "bits")
    stored = f'readBin("{(tmp_path / "bits").as_posix()}", "double", 40)'
    path = written(f'd$y <- structure({stored}, class = "integer64"); saveRDS(d, out)')
    np.testing.assert_array_equal(pr.read_panel(path, "y").values, 2**40 * VALUES)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "beside",
    [
        "f <- function(x) x + 1",
        "f <- compiler::cmpfun(function(x) for (i in x) print(i))",
        "f <- lm(y ~ year, d); g <- y ~ x; e <- new.env(); e$e <- e",
        "f <- stats::sd; g <- sum; set.seed(1); s <- factor(letters); z <- list(1, 'a')",
    ],
)
def test_a_workspace_may_hold_anything_else(written, beside):
    found = pr.read_panel(written(f"{beside}; save.image(out)"), "y")
    np.testing.assert_array_equal(found.values.round(3), VALUES)  # R's NA would warn here


def test_columns_may_be_matrices_or_series(written):
    path = written("d$z <- scale(d$y); d$y <- ts(d$y); d$m <- cbind(1:40, 1); saveRDS(d, out)")
    np.testing.assert_array_equal(pr.read_panel(path, "y").values, VALUES)


@pytest.mark.parametrize("start", ["2021-03-27 20:00", "2021-10-30 20:00"])
def test_hours_run_on_when_the_clocks_change(written, start):
    hours = f'as.POSIXct("{start}", tz = "Europe/Berlin") + 3600 * 1:20'
    path = written(f"d$year <- NULL; d$date <- {hours}; saveRDS(d, out)")
    np.testing.assert_array_equal(pr.read_panel(path, "y").values, VALUES)
