"""Runs tests on one panel with shared options, and keeps their results."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from .._errors import PanelDataError, listed
from .._notes import advised, failure
from .._panel.panel import Panel, matrix_of, over, part, remarked
from .._results.result import Result
from .._statistics.catalogue import CATALOGUE, Null
from .evidence import Evidence

UNIT_ROOTS = "all have a unit root"
#: The tests whose cost outgrows the panel see at most so many periods and units, evenly spaced.
_MOST_PERIODS, _MOST_UNITS = 250, 200


def bare(panel: Panel, dropped: dict[Hashable, str]) -> Panel:
    """Without notes or remarks, which a report gives once and not under every test."""
    return remarked(over(replace(matrix_of(panel.drop(list(dropped))), notes=()), panel.name), ())


class Battery:
    """`options` go to every test that takes them. `notes` says what could not be done."""

    def __init__(self, panel: Panel, trend: str, level: float, options: dict[str, Any]) -> None:
        periods = int(np.median((~np.isnan(panel.values)).sum(axis=0)))
        self.evidence = Evidence(panel.n_units, periods, trend, level)
        self.notes: list[str] = []
        self.panel, self.options = panel, options

    def thinned(self, panel: Panel) -> Panel:
        """A series keeps its order of integration when it is observed less often."""
        rows, columns = -(-panel.n_periods // _MOST_PERIODS), -(-panel.n_units // _MOST_UNITS)
        if rows == columns == 1:
            return panel
        note = (
            f"The tests with breaks and the second opinions used at most {_MOST_PERIODS} periods "
            f"and {_MOST_UNITS} units, evenly spaced."
        )
        self.notes += [note] * (note not in self.notes)
        return remarked(part(panel, slice(None, None, rows), slice(None, None, columns)), ())

    def call(self, test: str, *data: Any, **own: Any) -> Result:
        entry = CATALOGUE[test]
        shared = {**self.options, "trend": self.evidence.trend}
        if entry.null is not Null.STATIONARITY:
            shared.pop("max_root", None)
        if own.get("method"):
            shared["reps"] = None
        options = {key: value for key, value in shared.items() if entry.takes(key)}
        result: Result = entry.function(*(data or [self.panel]), **{**options, **own})
        return result

    def attempt(self, test: str, *data: Any, **own: Any) -> Result | None:
        label = CATALOGUE[test].short
        try:
            result = self.call(test, *data, **own)
        except PanelDataError as error:
            self.notes.append(failure(f"{label} could not run: {error}"))
            return None
        if result.dropped:
            note = advised(
                f"{label} left out {listed(result.dropped)}; its result says why.", "sample"
            )
            self.notes += [note] * (note not in self.notes)
        return result

    def record(self, key: str, question: str, result: Result | None, label: str = "{}") -> None:
        """`label` has {} for the name of the test."""
        if result is not None:
            e, name = self.evidence, CATALOGUE[result.options["function"]].short
            e.results[key], e.questions[key] = result, question
            e.labels[key] = label.replace("{}", name, 1)
