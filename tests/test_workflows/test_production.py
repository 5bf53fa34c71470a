"""Rolling windows, batches, threads, forks, interrupts and long runs."""

import io
import multiprocessing
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panelroots import _progress

walks = pr.simulate.random_walks
FRAME = pd.DataFrame(walks(6, 70), pd.period_range("2000-01", periods=70, freq="M"))
PANELS = {"a": walks(5, 30, 1), "flat": np.ones((30, 4)), "b": walks(7, 40, 2), "text": "no"}


@pytest.mark.parametrize("expanding", [False, True])
def test_rolling_matches_separate_calls(expanding):
    x = pd.DataFrame(walks(3, 70, 1), FRAME.index)
    found = pr.rolling(pr.cips, FRAME, x=x, window=40, step=12, expanding=expanding, reps=99)
    assert list(found.index) == list(FRAME.index[[39, 51, 63]])
    for end, row in zip((40, 52, 64), found.to_numpy(), strict=True):
        result = pr.cips(FRAME.iloc[0 if expanding else end - 40 : end], x, reps=99)
        assert row.tolist() == pytest.approx([result.statistic, result.pvalue])


def test_rolling_windows_share_one_null():
    pr.clear_cache()
    pr.ips(FRAME.iloc[:30], method="simulated")
    one_window = pr.cache_bytes()
    assert len(pr.rolling(pr.ips, FRAME, window=30, method="simulated")) == 41
    assert pr.cache_bytes() == one_window > 0


def test_rolling_names_a_bad_window_or_counts_what_it_dropped():
    late = FRAME.copy()
    late.iloc[:35, 0] = np.nan
    with pytest.raises(pr.PanelDataError, match="window that ends at 2002-06: unit 0 is empty"):
        pr.rolling(pr.ips, late, window=30)
    with pytest.warns(UserWarning, match="dropped in 1 window") as caught:
        found = pr.rolling(pr.ips, late, window=30, step=20, bad_units="drop", method="none")
    assert found["n_units"].tolist() == [5, 6, 6] and len(caught) == 1


def test_the_cache_tells_designs_apart():
    gapped = FRAME.mask(FRAME.abs() > 9)
    calls = [
        partial(pr.llc, y, reps=99, **options)
        for y in (FRAME, gapped)
        for options in (
            {},
            {"demean": True},
            {"lags": "aic"},
            {"bandwidth": 2},
            {"trend": "ct"},
            {"seed": 1},
        )
    ]
    assert len({call().critical_values[0.05] for call in calls}) == len(calls)


def test_the_cache_tells_apart_large_panels_that_differ_only_in_the_middle():
    y = pr.simulate.random_walks(100, 400)
    other = y.copy()
    other[190:210] += 5
    pr.clear_cache()
    alone = pr.ips(other, reps=19).critical_values
    pr.clear_cache()
    assert pr.ips(y, reps=19).critical_values != alone
    assert pr.ips(other, reps=19).critical_values == alone


def test_batch_reports_a_bad_panel_in_its_row():
    found = pr.batch(pr.ips, PANELS, reps=99)
    assert found["error"].notna().tolist() == [False, True, False, True]
    assert "constant" in found.loc["flat", "error"]
    assert found.loc["b", "pvalue"] == pr.ips(PANELS["b"], reps=99).pvalue
    with pytest.raises(ValueError, match="trend must be"):
        pr.batch(pr.ips, PANELS, trend="up")


def _pvalue():
    return pr.ips(FRAME, seed=7, threads=2, reps=999).pvalue


@pytest.mark.outside
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")
def test_a_fork_works_while_another_thread_computes():
    busy = threading.Thread(target=pr.ips, args=(walks(50, 100),), kwargs={"method": "bootstrap"})
    busy.start()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(_pvalue).get(60) == _pvalue()
    busy.join()


def test_python_runs_while_the_core_does():
    y, ticks = walks(100, 100), 0
    options = {"bootstrap": "wild", "reps": 4999, "threads": 1}
    busy = threading.Thread(target=pr.ips, args=(y,), kwargs=options)
    busy.start()
    while busy.is_alive():
        time.sleep(0.0005)
        ticks += 1
    assert ticks > 20


@pytest.mark.outside
@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send SIGINT to one process")
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_run_that_would_take_hours(threads):
    code = (
        "import panelroots as pr; y = pr.simulate.random_walks(500, 200); print(flush=True);"
        f" pr.cips(y, reps=10**7, threads={threads})"
    )
    with subprocess.Popen(
        [sys.executable, "-c", code],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            child.stdout.readline()
            time.sleep(0.7)
            child.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in child.communicate(timeout=30)[1]
        finally:
            child.kill()


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_on_a_terminal(monkeypatch, terminal):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(_progress, "_DELAY_SECONDS", 0)
    report = _progress.Progress.__call__

    def report_once(self, done, total):  # the run is far too long to end before its first report
        report(self, done, total)
        if total:
            raise TimeoutError

    monkeypatch.setattr(_progress.Progress, "__call__", report_once)
    with pytest.raises(TimeoutError):
        pr.ips(walks(100, 200), method="bootstrap", reps=999_999, threads=1)
    assert ("/999999" in screen.getvalue()) == terminal


@pytest.mark.parametrize("method", ["auto", "simulated"])
def test_a_long_run_stops_once_the_verdict_is_beyond_doubt(method):
    y = pr.simulate.autoregressive(450, 400, root=0.5)
    result = pr.cips(y, lags="bic", max_lags=1, method=method)
    assert result.options["reps"] == 199 and result.pvalue == 1 / 200
    assert "p-value <0.005" in repr(result)


def test_fishers_own_test_option_passes_through_the_runners():
    y = pr.simulate.random_walks(5, 40)
    expected = pr.fisher(y, test="pp")
    assert expected.options["test"] == "pp"
    assert pr.rolling(pr.fisher, y, 40, test="pp")["pvalue"].tolist() == [expected.pvalue]
    assert pr.batch(pr.fisher, [y], test="pp")["pvalue"].tolist() == [expected.pvalue]
    assert pr.simulate.experiment(pr.fisher, lambda seed: y, 1, test="pp").pvalues == [
        expected.pvalue
    ]
    design = {"n_units": 5, "nobs": 39, "lags": "bic", "reps": None}
    simulated = pr.fisher(y, test="pp", method="simulated")
    assert pr.critical_values("fisher", test="pp", **design) == simulated.critical_values


def test_rolling_takes_a_table_of_covariates_beside_one_series():
    y, x = np.split(pr.simulate.random_walks(3, 40), [1], axis=1)
    found = pr.rolling(pr.hansen_cadf, y, 40, x=x)
    assert found["statistic"].tolist() == [pr.hansen_cadf(y, x).statistic]


def test_runners_refuse_what_they_cannot_run():
    y = pr.simulate.random_walks(5, 40)
    with pytest.raises(ValueError, match="not available"):
        pr.batch(pr.suradf, [y, y], method="asymptotic")
    with pytest.raises(ValueError, match="must return a Result"):
        pr.rolling(pr.n_factors, y, 40)
    assert "must be (y, x)" in pr.batch(pr.kao, [(y, y[::-1], y**2)])["error"][0]


def test_a_wrong_call_raises_even_beside_a_bad_panel():
    y = pr.simulate.random_walks(5, 40)
    calls = [
        (pr.fmols, [y, y], {}, "needs regressors"),
        (pr.ips, [(y, y), "no"], {}, "only data by position"),
        (pr.kao, [(y, y[::-1])], {"x": y}, "multiple values"),
        (pr.suradf, ["no", y], {"method": "asymptotic"}, "not available"),
    ]
    for test, panels, options, words in calls:
        with pytest.raises(ValueError, match=words):
            pr.batch(test, panels, **options)
    found = pr.batch(pr.kao, [(y, y[::-1]), None], method="none")
    assert found["error"].notna().tolist() == [False, True]
