"""Estimators and diagnoses on windows and batches, their threads, and their plots."""

import pickle
import threading

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panelroots._workflows import executor

Y, (X,), _ = pr.simulate.cointegrated(6, 70, root=0.3)
QUARTERS = pd.period_range("2000", periods=70, freq="Q")
Y, X = pd.DataFrame(Y, QUARTERS), pd.DataFrame(X, QUARTERS)


def test_rolling_estimates_match_separate_calls():
    table = pd.concat({"y": Y.stack(), "oil": X.stack()}, axis=1).rename_axis(["date", "firm"])
    found = pr.rolling("dols", table.reset_index(), 50, 20, value="y", x=["oil"], lags=1)
    alone = pr.dols(Y.iloc[20:], X.iloc[20:], lags=1)
    expected = alone.coefficients[["estimate", "std_error", "lower", "upper", "pvalue"]]
    assert found.columns[0] == "estimate_oil" and found.index[-1] == QUARTERS[-1]
    np.testing.assert_allclose(found.iloc[-1], np.ravel(expected))


def test_a_batch_of_diagnoses_survives_a_bad_panel():
    panels = {"flat": 0 * Y, "levels": Y, "errors": Y - X}
    found = pr.batch(pr.diagnose, panels, reps=99)
    report = pr.diagnose(Y - X, reps=99)
    assert found["error"].notna().tolist() == [True, False, False]
    assert found.loc["errors", ["order", "pvalue", "n_stationary"]].tolist() == [
        report.order,
        report.results["ips"].pvalue,
        len(report.stationary_units),
    ]


def test_threads_change_no_result_and_hold_back_warnings(monkeypatch):
    monkeypatch.setattr(executor, "_WORTH_A_THREAD_SECONDS", 0)
    late = Y.mask((Y.index < "2010")[:, None] & (Y.columns == 0))
    found = []
    for threads in (1, 3):
        with pytest.warns(UserWarning, match="Units were dropped") as caught:
            found.append(pr.rolling(pr.ips, late, 35, 5, bad_units="drop", threads=threads))
        assert not any("result.dropped" in str(warning.message) for warning in caught)
    pd.testing.assert_frame_equal(*found, check_exact=True)
    with pytest.raises(pr.PanelDataError, match="window that ends at 2014Q4"):
        pr.rolling(pr.ips, pr.Panel(late.to_numpy()[::-1]).to_frame().set_axis(QUARTERS), 35, 5)


def test_tasks_run_side_by_side_but_a_users_function_runs_in_turn(monkeypatch):
    monkeypatch.setattr(executor, "_WORTH_A_THREAD_SECONDS", 0)
    both = threading.Barrier(2, timeout=20)
    tasks = [lambda threads: threads, *[lambda threads: both.wait() * 0 + threads] * 2]
    assert executor.run_on_threads("", tasks, 2) == [2, 1, 1]
    seen = set()

    def mine(data):
        seen.add(threading.get_ident())
        return pr.ips(data, method="none")

    assert len(pr.rolling(mine, Y, 40, 5)) == 7 and seen == {threading.get_ident()}


@pytest.mark.parametrize(
    ("test", "options", "labels"),
    [
        (pr.ips, {"reps": 19}, ["statistic", "p-value"]),
        (pr.ips, {"method": "none"}, ["statistic"]),
        (pr.fmols, {"x": {"oil": X}}, ["oil"]),
        (pr.diagnose, {"reps": 99}, ["", "p-value"]),
    ],
)
def test_rolling_results_plot_and_are_still_frames(test, options, labels):
    import matplotlib.pyplot as plt

    found = pickle.loads(pickle.dumps(pr.rolling(test, Y, 50, 20, **options)))
    assert [ax.get_ylabel() for ax in found.plot().figure.axes] == labels
    column = found.select_dtypes(float).columns[0]
    for ax in (found.plot(y=column), found.plot.line(y=column), found[column].plot(ax=plt.axes())):
        np.testing.assert_array_equal(ax.lines[-1].get_ydata(), found[column])
    plt.close("all")
