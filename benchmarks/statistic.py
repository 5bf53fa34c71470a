"""The statistic alone, by layout and by size."""

from functools import partial

import numpy as np

import panelroots as pr
from docs_tables import markdown
from timing import alone, best, shown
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


def scaling():
    sizes = [(10_000, 250), (100_000, 250), (10_000, 2500)]
    rows = []
    for name, own in (("ips", ""), ("cips", ""), ("cd", "lm=False"), ("cd", "")):
        call = f'pr.{name}(y, lags=2, method="none", threads=1, {own})'
        warm = f"y = pr.simulate.random_walks(50, 50); {call}"
        runs = [alone(call, warm, f"y = pr.simulate.random_walks({n}, {t})") for n, t in sizes]
        cells = []
        for (taken, held), (n, t) in zip(runs, sizes, strict=True):
            relative = f" ({taken / runs[0][0]:.1f}×)" if cells else ""
            cells.append(f"{shown(taken)}{relative}; {held / (8 * n * t):.2f}")
        rows.append([f"`{name}({own})`" if own else f"`{name}`", *cells])
    return markdown(["2 lags, 1 thread", *(f"{t:,} × {n:,}" for n, t in sizes)], rows)
