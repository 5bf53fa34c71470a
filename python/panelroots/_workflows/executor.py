"""Runs independent tasks in turn, on threads, on an executor, or on a Dask client."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from functools import partial
from itertools import accumulate
from typing import Any, TypeVar

from .. import _core
from .._errors import OptionError
from .._options import threads_of
from .._progress import Progress, Stop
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


@contextmanager
def _submitted(tasks: Sequence[Callable[[], T]], executor: Any) -> Iterator[Iterator[T]]:
    """The results, in order. Leaving, as on an error or Ctrl-C, ends the tasks that remain."""
    if not hasattr(executor, "submit"):
        raise OptionError("executor must be a concurrent.futures.Executor or a Dask Client")
    dask = {"pure": False} if hasattr(executor, "scheduler_info") else {}
    stop, futures = Stop(), []
    try:
        for task in tasks:
            futures.append(executor.submit(stop.run, task, **dask))
        yield (future.result() for future in futures)
    finally:
        stop.requested = True
        for future in futures:
            if not future.done():
                future.cancel()


def run_tasks(
    label: str, tasks: Sequence[Callable[[], T]], executor: Any, sizes: Sequence[int]
) -> list[T]:
    """The tasks' results, in order. `sizes` count their panels, for the progress bar."""
    in_turn = nullcontext(task() for task in tasks)
    results, total = [], sum(sizes)
    with (
        Progress(label) as progress,
        in_turn if executor is None else _submitted(tasks, executor) as arriving,
    ):
        for result, done in zip(arriving, accumulate(sizes), strict=True):
            results.append(result)
            progress(done, total)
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
        rest = [partial(task, threads=1) for task in tasks[len(results) :]]
        with ThreadPoolExecutor(count) as pool, _submitted(rest, pool) as arriving:
            for result in arriving:
                results.append(result)
                progress(len(results), len(tasks))
    return results
