"""Runs independent tasks in turn, on threads, on an executor, or on a Dask client."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import Any, TypeVar

from .. import _core
from .._errors import OptionError
from .._options import threads_of
from .._progress import Progress
from .callables import accepts

T = TypeVar("T")

#: A quicker task is mostly Python, which threads cannot share.
_WORTH_A_THREAD_SECONDS = 0.002


def worker_options(
    test: Callable[..., Any], options: Mapping[str, Any], executor: Any
) -> dict[str, Any]:
    """An executor brings its own parallelism, so each of its tasks gets one thread."""
    single = {"threads": 1} if executor is not None and accepts(test, "threads") else {}
    return {**single, **options}


def _call(task: Callable[[], T]) -> T:
    with Progress(""):  # hides the bars of the tests inside
        return task()


def run_tasks(
    label: str, tasks: Sequence[Callable[[], T]], executor: Any, sizes: Sequence[int]
) -> list[T]:
    """The tasks' results, in order. `sizes` count their panels, for the progress bar."""
    if executor is not None and not hasattr(executor, "submit"):
        raise OptionError("executor must be a concurrent.futures.Executor or a Dask Client")
    dask = {"pure": False} if hasattr(executor, "scheduler_info") else {}
    futures: list[Any] = []
    results, done, total = [], 0, sum(sizes)
    try:
        with Progress(label) as progress:
            for task in tasks if executor is not None else ():
                futures.append(executor.submit(_call, task, **dask))
            for k, task in enumerate(tasks):
                results.append(futures[k].result() if futures else task())
                done += sizes[k]
                progress(done, total)
    finally:
        for future in futures[len(results) :]:
            future.cancel()
    return results


def run_on_threads(label: str, tasks: Sequence[Callable[..., T]], threads: int | None) -> list[T]:
    """The results, in order, of tasks that take `threads`. The first runs alone with all the
    threads, which fills the caches that the rest may share; those then get a thread each."""
    count = threads_of(threads) or _core.available_threads()
    results: list[T] = []
    with Progress(label) as progress:
        for task in tasks:
            start = time.perf_counter()
            results.append(task(threads=threads))
            progress(len(results), len(tasks))
            slow = time.perf_counter() - start > _WORTH_A_THREAD_SECONDS
            if slow and 1 < count <= len(tasks) - len(results):
                break
        else:
            return results
        pool = ThreadPoolExecutor(count)
        try:
            rest = tasks[len(results) :]
            for future in [pool.submit(copy_context().run, task, threads=1) for task in rest]:
                results.append(future.result())
                progress(len(results), len(tasks))
        finally:
            pool.shutdown(wait=len(results) == len(tasks), cancel_futures=True)
    return results
