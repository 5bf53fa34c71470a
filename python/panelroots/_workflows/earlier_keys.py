"""The keys that `Report.results` had in release 0.1.0, which programs may still ask for."""

from __future__ import annotations

from typing import Any

from .._errors import quietly
from .._panel.panel import Panel
from .._results.result import Result
from .._statistics.catalogue import CATALOGUE

_STATIONARITY = {"bandwidth": 0}
#: Each key's test, and the options that it had beside the report's.
_TESTS: dict[str, tuple[str, dict[str, Any]]] = {
    **{name: (name, {}) for name in ("llc", "fisher", "harris_tzavalis", "cips", "csb", "panic")},
    "adf_average": ("adf", {}),
    "ips_trend": ("ips", {"trend": "ct"}),
    "hadri": ("hadri", _STATIONARITY),
    "hadri_trend": ("hadri", {**_STATIONARITY, "trend": "ct"}),
    "hadri_demeaned": ("hadri", {**_STATIONARITY, "demean": True}),
}


class Results(dict[str, Result]):
    """The tests that a report ran. One that it no longer runs is run when its key is looked up."""

    def __init__(
        self, ran: dict[str, Result], panel: Panel, x: dict[str, Panel], options: dict[str, Any]
    ) -> None:
        """`x` are the regressors that have unit roots."""
        super().__init__(ran)
        self._panel, self._x, self._options = panel, x, options

    def __missing__(self, key: str) -> Result:
        if key == "ips_bootstrap":
            return self["ips"]
        test, own = _TESTS[key]
        entry, data = CATALOGUE[test], [self._panel]
        options = {name: value for name, value in self._options.items() if entry.takes(name)}
        if test == "adf":
            data = [Panel(self._panel.to_frame().mean(axis=1))]
        elif test in ("cips", "csb") and self._x:
            options["x"] = self._x
        elif test == "hadri" and options["trend"] == "n":
            options["trend"] = "c"
        with quietly():
            result: Result = entry.function(*data, **{**options, **own})
        return result
