"""Runs independent tasks here, on a concurrent.futures executor, or on a Dask client."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from .._errors import OptionError
from .._progress import Progress
from .callables import accepts

T = TypeVar("T")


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
