"""What Hansen's regression asks of covariates: no unit roots, and levels that y does not follow."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from .. import _core
from .._errors import PanelDataError, quietly
from .._options import TRENDS
from .._panel.matrix import Floats
from .._panel.panel import Panel, remarked, with_values
from .._results.result import Result
from .catalogue import TESTS
from .job import Job

_REPS = 199
_TRANSFORMS = ("", "first differences", "second differences")


def checks_covariates(job: Job) -> bool:
    """Other programs make no checks, so neither does `compat`."""
    return bool(job.x and job.options["check_covariates"] and job.options["compat"] is None)


def _trend(job: Job) -> str:
    return "c" if isinstance(job.options["trend"], str) and job.options["trend"] != "ct" else "ct"


def _run(test: str, job: Job, *data: Any, **options: Any) -> Result:
    shared = {"trend": _trend(job), "threads": job.options["threads"], "bad_units": "drop"}
    with quietly():
        result: Result = TESTS[test](*data, reps=_REPS, **shared, **options)
    return result


def _may_have_unit_roots(panel: Panel, job: Job) -> bool:
    if _core.plainly_stationary(panel.values, _trend(job) == "ct"):
        return False
    try:
        if panel.n_units == 1:  # a null fitted to one short series would doubt too many
            return not _run("adf", job, panel, method="asymptotic").reject(0.05)
        return not _run("ips", job, panel).reject(0.05) or _run("hadri", job, panel).reject(0.01)
    except PanelDataError:  # the test itself will say what is wrong, and name the covariate
        return False


def make_stationary(job: Job) -> list[str]:
    """Differences each covariate until it shows itself stationary, and returns notes on that.
    Differencing needlessly costs some power; a unit root left in would make the test reject."""
    notes = []
    for k, x in enumerate(job.x):
        panel, order = remarked(x.panel, ()), 0
        while order + 1 < len(_TRANSFORMS) and _may_have_unit_roots(panel, job):
            changes = np.diff(panel.values, axis=0, prepend=np.nan)
            panel, order = remarked(with_values(panel, changes), ()), order + 1
        if order:
            job.x[k] = replace(x, panel=panel)
            notes.append(
                f"Covariates must be stationary, and {x.name} may have unit roots, so its "
                f"{_TRANSFORMS[order]} were used; check_covariates=False takes it as it is."
            )
    return notes


def _cumulated(changes: Floats) -> Floats:
    """Levels from changes. The period before the first change is 0; after a gap, unknown."""
    missing = np.isnan(changes)
    started = np.cumsum(~missing, axis=0) > 0
    levels: Floats = np.where(missing, 0.0, changes).cumsum(axis=0)
    before_first = ~started & np.roll(started, -1, axis=0)
    levels[(~started & ~before_first) | (np.cumsum(missing & started, axis=0) > 0)] = np.nan
    return levels


def _follows_levels(job: Job, levels: dict[str, Panel]) -> bool:
    """Whether they enter y's regression, by a margin that holds however dependent the units are."""
    try:
        arrays = [panel.values for panel in levels.values()]
        effect = _core.level_effect(job.y.values, arrays, TRENDS[_trend(job)])
    except _core.DataError:  # the test itself will say what is wrong
        return False
    return _core.chi_square_sf(effect, len(levels)) <= 0.01


def check_levels(job: Job, details: dict[str, float], report: bool) -> list[str]:
    """Leaves out the covariates if y is cointegrated with their levels, and returns a note on that.
    With `report` there is a note whatever the verdict. Westerlund's test does not decide alone,
    since it also rejects where y is stationary by itself, which is no fault."""
    levels = {x.name: with_values(x.panel, _cumulated(x.panel.values)) for x in job.x}
    follows = _follows_levels(job, levels)
    if not (follows or report):
        return []
    try:
        rows = _run("westerlund", job, job.y, levels).rows
    except PanelDataError as error:
        return [f"Westerlund's test of cointegration with the covariates could not run: {error}"]
    gt, ga = rows["gt"][1], rows["ga"][1]
    details.update(westerlund_gt_pvalue=gt, westerlund_ga_pvalue=ga)
    if min(gt, ga) > 0.05:
        verdict = "no evidence that y is cointegrated with the level of the covariates"
    elif not follows:
        verdict = "y reverts, but not to the level of the covariates, so they are valid"
    else:
        verdict = "y appears cointegrated with the level of the covariates, so they are not valid"
        if checks_covariates(job):
            verdict += " and were left out; check_covariates=False keeps them"
            job.x = []
    return [f"Westerlund's test (Gt p = {gt:.3f}, Ga p = {ga:.3f}): {verdict}."]
