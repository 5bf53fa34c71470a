"""How fast shocks die out, for a diagnosis that found mean reversion."""

from __future__ import annotations

from .._errors import PanelDataError, counted
from .._panel.panel import part
from .._results.half_lives import in_words
from .._statistics.persistence import persistence
from .battery import Battery

#: A diagnosis only quotes the half-life, so it reads no more than this of a large panel.
_MOST_PERIODS, _MOST_VALUES = 500, 4000


def half_life(battery: Battery) -> list[str]:
    """A sentence, if the panel reverts. Of a mixed panel it takes the units shown to revert."""
    evidence, panel, subject = battery.evidence, battery.panel, "the units"
    if evidence.order == "mixed" and evidence.stationary:
        panel = part(panel, columns=panel.units.isin(evidence.stationary).nonzero()[0])
        subject = "the units shown to be stationary"
    elif evidence.order != "I(0)":
        return []
    periods = min(panel.n_periods, _MOST_PERIODS)
    step = -(-panel.n_units * periods // _MOST_VALUES)
    read = part(panel, slice(-periods, None), slice(None, None, step))
    shared = {
        k: v for k, v in battery.options.items() if k in ("lags", "max_lags", "seed", "threads")
    }
    shared |= {"trend": evidence.trend, "bad_units": "drop"}
    try:
        found = persistence(read, **shared)
    except PanelDataError as error:
        battery.notes.append(f"The half-life was not computed: {error}")
        return []
    sample = ""
    if (len(found.units), periods) != (panel.n_units, panel.n_periods):
        sample = (
            f" That is from {counted(len(found.units), 'unit')} over the last {periods:,} periods."
        )
    return [
        f"If {subject} share one root, the half-life of a shock, with its 95% interval, is "
        f"{in_words(found, found.common)}.{sample} pr.persistence gives each unit's own."
    ]
