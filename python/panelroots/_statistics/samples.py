"""Options that prepare a test's sample as a paper did: `start`, and `detrend_x` by name."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .. import _core
from .._errors import OptionError, PanelDataError, counted, listed, shown
from .._options import flag, integer
from .._panel.lookup import rows_between
from .._panel.panel import part, with_values
from .job import Job


def apply_start(job: Job) -> None:
    """Cuts y and x so that the first row of every regression is the period `start`."""
    start, lags = job.options["start"], job.options["lags"]
    if lags is None or isinstance(lags, str | list):
        raise OptionError("start needs one number of lags for all units, like lags=2")
    periods, needed = job.y.periods, integer("lags", lags) + 1
    first = int(rows_between(periods, start, None)[0])
    if first < needed:
        raise PanelDataError(
            f"with lags={lags}, start needs {counted(needed, 'period')} before it, and there "
            f"{'is' if first == 1 else 'are'} {first} before {shown(periods[first])}"
        )
    rows = slice(first - needed, None)
    job.y = part(job.y, rows)
    job.x = [replace(x, panel=part(x.panel, rows)) for x in job.x]
    if not isinstance(start, int | float | str | np.number):
        job.options["start"] = str(periods[first])  # JSON holds no dates


def apply_detrend_x(job: Job) -> bool:
    """Whether the core is to detrend every x. Where only some are named, they are detrended here,
    once, and the replications take them as data."""
    wanted = job.options["detrend_x"]
    if not isinstance(wanted, str | list | tuple):
        return flag("detrend_x", wanted)
    names = job.options["detrend_x"] = [wanted] if isinstance(wanted, str) else list(wanted)
    known = [x.name for x in job.x]
    unknown = [name for name in names if name not in known]
    if unknown:
        there = f"x has {listed(known)}" if known else "there is no x"
        raise OptionError(f"detrend_x names {listed(unknown)}, but {there}")
    if set(names) == set(known):
        return bool(names)
    job.x = [
        replace(x, panel=with_values(x.panel, _core.detrended_units(x.panel.values)))
        if x.name in names
        else x
        for x in job.x
    ]
    return False
