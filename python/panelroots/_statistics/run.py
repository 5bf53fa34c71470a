"""What every test function shares: its run, and the making of its Result."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._errors import OptionError, PanelDataError, counted, listed
from .._notes import Note, advised
from .._options import (
    INFERENCE_DEFAULTS,
    Inference,
    core_inference,
    core_null,
)
from .._panel.panel import Panel, as_panel, seasons_of
from .._progress import Progress
from .._results.result import LEVELS, Result
from .._version import __version__
from .advice import advised_note
from .catalogue import Entry, Need
from .job import Job
from .null_model import disagreement, null_model
from .programs import program_notes
from .samples import apply_start

_COUNTS = {"lags", "x_lags", "x_leads", "nobs", "n_factors", "pairs", "mqc_trends", "mqf_trends"}


def one_series(y: Any, test: str, instead: str) -> Panel:
    panel = as_panel(y)
    if panel.n_units != 1:
        raise PanelDataError(
            f"{test} tests one series, and this has {panel.n_units} units; pick one, or use"
            f" {instead}"
        )
    return panel


def share_pvalue(raw: dict[str, Any]) -> None:
    """The only unit has the test's own p-value, by every method."""
    if raw["pvalues"]:
        raw["units"]["pvalue"] = np.array([raw["pvalues"][raw["headline"]]])
        raw["units"]["critical_5"] = np.array(raw["critical_values"][1:2])


def prepare(entry: Entry, data: Any, x: Any, inference: Inference, /, **options: Any) -> Job:
    job = Job(
        data, x, entry.match, {"function": entry.name, **options, **INFERENCE_DEFAULTS, **inference}
    )
    if Need.REGRESSORS in entry.needs and not job.x:
        raise OptionError(f"{entry.name} needs at least one regressor in x")
    if options.get("start") is not None:
        apply_start(job)
    return job


def run(
    entry: Entry,
    job: Job,
    make: Callable[[_core.Options], _core.Statistic],
    finish: Callable[[dict[str, Any]], None] | None = None,
) -> Result:
    """`finish` may edit the core's raw output, to label its tables and add notes. What follows a
    note's last semicolon is advice, which a paper's reader is not given."""
    assert entry.hypotheses is not None
    options = job.options
    inference = core_inference(options)
    if options["seasons"] is None:
        options["seasons"] = seasons_of(job.y)
    null = core_null(options["permanent"], options["max_root"], options["seasons"])

    def work() -> dict[str, Any]:
        y, x = job.arrays
        return _core.run(make(job.core_options()), y, x, *inference, null, progress)

    with Progress(entry.name) as progress:
        raw = job.attempt(work)
    raw["notes"] = [advised_note(*note) for note in raw["notes"]]
    details = raw["details"]
    for name in _COUNTS & details.keys():
        details[name] = int(details[name])
    if finish is not None:
        finish(raw)
    method = raw["method"].name
    _record_choices(job, raw, method)
    _record_pvalues(job, raw)
    headline, values = raw["headline"], raw["values"]
    pvalues = raw["pvalues"] or [np.nan] * len(values)
    return Result(
        name=entry.title,
        null=entry.hypotheses.null,
        alternative=entry.hypotheses.alternative,
        statistic=values[headline],
        pvalue=pvalues[headline],
        critical_values={
            level: value
            for level, value in zip(LEVELS, raw["critical_values"], strict=False)
            if not np.isnan(value)  # too few replications to resolve it
        },
        method=method,
        options=options,
        details=details,
        notes=(
            *job.notes(raw),
            *_method_notes(job, raw, method),
            *program_notes(entry.name, job, raw),
        ),
        dropped=job.dropped,
        n_periods=job.y.n_periods,
        tail=raw["tails"][headline].name,
        _rows=_headline_first(raw["names"], values, pvalues, headline),
        _labels=job.y.units,
        _columns=raw["units"],
        _null_curve=raw["null_curve"],
        y_name=job.y_name,
    )


def _headline_first(
    names: list[str], values: list[float], pvalues: list[float], headline: int
) -> Mapping[str, tuple[float, float]]:
    rows = dict(zip(names, zip(values, pvalues, strict=True), strict=True))
    return {names[headline]: rows[names[headline]], **rows}


def _record_choices(job: Job, raw: dict[str, Any], method: str) -> None:
    """Replaces each option that was left open by what was used."""
    options = job.options
    for name, value in options.items():
        if isinstance(value, np.generic):
            options[name] = value.item()
    # What differs between the units is recorded so that the options still give the same result.
    if options.get("lags", 0) is None:
        lags = [int(count) for count in raw["units"]["lags"]]
        options["lags"] = lags[0] if len(set(lags)) == 1 else lags
    if isinstance(options.get("lags"), str) and options.get("max_lags", 0) is None:
        fewest, most = map(_core.default_max_lags, raw["lengths"])
        (options if fewest == most else raw["details"])["max_lags"] = most
    if job.x:
        options["x"] = [x.name for x in job.x]
    options["method"] = method
    options["reps"] = raw["reps"] or None
    options["bootstrap"] = raw["resampling"].name if method == "bootstrap" else None
    options["block_length"] = raw["block_length"] or None
    options["version"] = __version__
    if raw["pool"]:
        raw["details"]["pooled_panels"] = raw["pool"]


def _record_pvalues(job: Job, raw: dict[str, Any]) -> None:
    """Adds to the details what stands behind the p-value, and what stands beside it."""
    details, fit = raw["details"], raw["null_fit"]
    if raw["pvalue_error"]:
        details["pvalue_se"] = raw["pvalue_error"]
    for key in ("pvalue_held", "pvalue_textbook"):
        if raw[key] is not None:
            details[key] = raw[key]
    if fit.variables:
        names, permanent = [x.name for x in job.x], float(job.options["permanent"])
        details["null_model"] = null_model(fit, names, permanent)
    if raw["disagreement"] is not None:
        details["disagreement"] = disagreement(
            raw["disagreement"], fit, raw["pvalue_textbook"] <= 0.05
        )


def _method_notes(job: Job, raw: dict[str, Any], method: str) -> list[str]:
    notes: list[str] = []
    if raw["capped"]:
        what = "max_lags was" if isinstance(job.options.get("lags"), str) else "The lags were"
        capped = (
            f"capped for {counted(len(raw['capped']), 'short unit')} "
            f"({listed(job.y.units[raw['capped']])})."
        )
        told = "capped, as the series are short." if len(raw["capped"]) == job.y.n_units else capped
        notes.append(Note(f"{what} {capped}", "method", f"The lags were {told}"))
    if method == "none":
        notes.append(Note('No p-values were computed (method="none").', "option"))
    return [*notes, *(advised(note, "method") for note in raw["notes"])]


def by_unit(table: Any, job: Job, rows: str, columns: str) -> pd.DataFrame:
    """A square table of the units, with its axes named."""
    units = job.y.units.to_flat_index()
    return pd.DataFrame(table, units.rename(rows), units.rename(columns))
