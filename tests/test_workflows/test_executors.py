"""Every workflow that takes an executor gives what it gives locally, and stops with its caller."""

import os
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panelroots import _progress
from panelroots._workflows import executor as executors

walks = pr.simulate.random_walks
MONTHS = pd.period_range("2000-01", periods=30, freq="M")
PANELS = [pr.Panel(pd.DataFrame(walks(5 + k, 30, k), MONTHS)) for k in range(6)]
PAIRS = [(y, pr.Panel(walks(y.n_units, 30, 9))) for y in PANELS]
FIRMS = pr.datasets.grunfeld()
WORKFLOWS = {
    "tests": lambda e: pr.batch(pr.cips, [*PANELS, np.ones((30, 4)), "no"], e, reps=19),
    "persistence": lambda e: pr.batch(pr.persistence, PANELS, e, reps=39),
    "estimators": lambda e: pr.batch(pr.fmols, PAIRS, e),
    "diagnoses": lambda e: pr.batch(pr.diagnose, PANELS[:4], e, reps=99),
    "table": lambda e: pr.table(
        FIRMS, ["inv", "capital"], ["ips", "pedroni"], x="value", executor=e, reps=19
    ).to_frame(),
    "experiment": lambda e: (
        pr.simulate.experiment(pr.ips, partial(walks, 6, 30), 8, e, lags=0).all_pvalues
    ),
    "power": lambda e: pr.power(pr.ips, PANELS[0], (1, 0.8), 20, executor=e, reps=19),
}


@pytest.mark.outside
@pytest.mark.parametrize("kind", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_executors_change_nothing(kind):
    with kind(2) as executor:
        for run in WORKFLOWS.values():
            pd.testing.assert_frame_equal(run(executor), run(None))


class Fatal:
    """A Dask client on which the worker that first takes the third task dies."""

    def __init__(self, client, marker):
        self.client, self.marker, self.tasks = client, marker, 0
        self.scheduler_info = client.scheduler_info

    def submit(self, function, task, **options):
        marker, self.tasks = self.marker, self.tasks + 1

        def dying(task):
            if not marker.exists():
                marker.touch()
                os._exit(1)
            return function(task)

        return self.client.submit(dying if self.tasks == 3 else function, task, **options)


@pytest.mark.outside
def test_dask_changes_nothing_even_when_workers_die(tmp_path):
    from distributed import Client, LocalCluster

    here = "127.0.0.1"
    addresses = {"dashboard_address": f"{here}:0", "worker_dashboard_address": f"{here}:0"}
    settings = {"host": here, "local_directory": str(tmp_path), "silence_logs": 50, **addresses}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster,
        Client(cluster) as client,
    ):
        for name, run in WORKFLOWS.items():
            pd.testing.assert_frame_equal(run(Fatal(client, tmp_path / name)), run(None), obj=name)
            assert (tmp_path / name).exists()


@pytest.mark.parametrize("name", WORKFLOWS)
def test_an_interrupt_ends_the_tasks_on_a_users_threads(name):
    begun, ended, abandoned = threading.Event(), threading.Event(), threading.Event()

    def endless():
        begun.set()
        try:
            while not abandoned.is_set():
                pr.ips(walks(50, 100), reps=999, threads=1)
        finally:
            ended.set()

    class Interrupted(ThreadPoolExecutor):
        def submit(self, function, task):
            if begun.is_set():
                raise KeyboardInterrupt
            future = super().submit(function, endless)
            begun.wait(60)
            return future

    with Interrupted(1) as pool:
        try:
            with pytest.raises(KeyboardInterrupt):
                WORKFLOWS[name](pool)
            assert ended.wait(60)
        finally:
            abandoned.set()


def test_an_error_ends_the_librarys_own_threads_within_a_call_of_the_core(monkeypatch):
    monkeypatch.setattr(executors, "_WORTH_A_THREAD_SECONDS", 0)
    inside, outcomes, report = threading.Event(), [], _progress.Progress.__call__

    def noticed(self, done, total):
        if total > 1000:
            inside.set()
        report(self, done, total)

    def failing(threads):
        inside.wait(60)
        raise ZeroDivisionError

    def long(threads):
        try:
            outcomes.append(pr.ips(walks(100, 200), reps=10**6, threads=threads))
        except BaseException as error:
            outcomes.append(type(error))

    monkeypatch.setattr(_progress.Progress, "__call__", noticed)
    before = set(threading.enumerate())
    with pytest.raises(ZeroDivisionError):
        executors.run_on_threads("", [lambda threads: None, failing, long], 2)
    assert outcomes == [_progress.Stopped] and set(threading.enumerate()) <= before
