"""Runs the tests of a general table, of which one that fails costs no other."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Mapping
from functools import partial
from typing import TypeVar

from .._errors import PanelDataError, quietly
from .._notes import not_computed
from .._results import footnotes
from .._results.result import Result
from .callables import as_result
from .executor import run_tasks

K = TypeVar("K", bound=Hashable)


def _attempt(call: Callable[[], Result], optional: bool) -> Result | ValueError:
    try:
        with quietly():  # the table has the warnings as notes
            return as_result(call())
    except ValueError as error:
        if optional or isinstance(error, PanelDataError):
            return error
        raise


def run_all(
    task: str,
    calls: Mapping[K, Callable[[], Result]],
    name: Callable[[K], str],
    optional: Collection[K] = (),
) -> tuple[dict[K, Result], list[str]]:
    """The results, and each note or failure once, after the `name` of the rows that it is about.

    A wrong option is an error, except that it passes over the `optional` calls, which the user did
    not ask for.
    """
    work = [partial(_attempt, call, key in optional) for key, call in calls.items()]
    done = dict(zip(calls, run_tasks(task, work, None, [1] * len(work)), strict=True))
    results = {key: found for key, found in done.items() if isinstance(found, Result)}
    if not results:
        raise PanelDataError(str(next(iter(done.values()))))
    notes: dict[str, dict[str, None]] = {}
    for key, found in done.items():
        if isinstance(found, Result):
            own = footnotes.of(found)
        elif not isinstance(found, PanelDataError):
            continue
        else:
            own = [not_computed(found)]
        notes.setdefault(name(key), {}).update(dict.fromkeys(own))
    return results, list(footnotes.scoped(list(notes.items())))
