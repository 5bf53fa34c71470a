"""The statistic alone, by the layout of the data."""

from functools import partial

import numpy as np

import panelroots as pr
from docs_tables import markdown
from timing import best, shown
from workloads import AIC, FIXED, walks


def layouts():
    balanced, rng = walks(1000, 250), np.random.default_rng(0)
    period = np.arange(250)[:, None]
    ragged = np.where(
        (period < rng.integers(0, 60, 1000)) | (period >= rng.integers(190, 251, 1000)),
        np.nan,
        balanced,
    )
    gapped = np.where(rng.random(ragged.shape) < 0.005, np.nan, ragged)
    panels = [balanced, np.asfortranarray(balanced), ragged, np.asfortranarray(ragged), gapped]
    tasks = {
        "`ips`, AIC up to 8": partial(pr.ips, **AIC),
        "`ips`, 2 lags": partial(pr.ips, **FIXED),
        "`cips`, 2 lags": partial(pr.cips, lags=2, method="none"),
        "`pcadf`, BIC search": partial(pr.pcadf, x="mean", x_lags=1, method="none"),
    }
    floor, tiny, sampler = best(
        balanced.sum, partial(pr.ips, walks(10, 30), **FIXED), partial(walks, 1000, 100)
    )
    rows = []
    for name, task in tasks.items():
        first, *others = best(*(partial(task, panel, threads=1) for panel in panels))
        rows.append(
            [name, shown(first), f"{first / floor:.0f}×", *(f"{t / first:.2f}×" for t in others)]
        )
    header = [
        "250 × 1,000, 1 thread",
        "Balanced, C order",
        "Over one pass",
        "F order",
        "Ragged",
        "Ragged, F order",
        "Ragged with gaps",
    ]
    return (
        f"{markdown(header, rows)}\n\nOne pass over the data (`numpy.sum`) takes {shown(floor)}. "
        f"A whole call on a 30 × 10 panel takes {shown(tiny)}. "
        f"Simulating a random walk takes {sampler / 1e5 * 1e9:.1f} ns a step."
    )
