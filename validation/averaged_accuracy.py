"""Measures the surfaces of CIPS and CSB against the papers, and against fresh simulations.

    python validation/averaged_accuracy.py [--reference DIR] [--write-docs]

DIR is as for papers.py. Without it, only the figures stored in published.csv are compared.
"""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

import panelroots as pr
import papers
from docs_tables import markdown, publish

REPS, PANELS, DESIGNS = 10_000, 120, 24
TESTS = {"cips": (pr.cips, {}), "truncated": (pr.cips, {"truncate": True}), "csb": (pr.csb, {})}
#: Units, periods, k and options of the cases that the surfaces were not fitted to.
OTHER_CASES: dict[str, tuple[int, int, int, dict[str, Any]]] = {
    "N=3,000, T=12": (3000, 12, 0, {"lags": 0, "reps": 2000}),
    "N=5, T=3,000": (5, 3000, 0, {"lags": 1, "reps": 4000}),
    "k=30, N=10, T=120": (10, 120, 30, {"lags": 0, "reps": 4000}),
    "30 lags, N=10, T=150": (10, 150, 0, {"lags": 30, "reps": 4000}),
    "Units start in periods 1 to 25": (20, 50, 0, {"lags": 1, "late": 25}),
    "Half the units have a trend": (20, 50, 0, {"lags": 1, "trend": ["c", "ct"] * 10}),
    "Lags of 0 to 3, by unit": (20, 50, 0, {"lags": [0, 1, 2, 3] * 5}),
    "`weights` of 1 to 20": (20, 50, 0, {"lags": 1, "weights": list(range(1, 21))}),
    "`detrend_x`, k=1": (20, 50, 1, {"lags": 1, "detrend_x": True}),
    '`lags="bic"`, at most 4': (20, 50, 0, {"lags": "bic", "max_lags": 4, "reps": 4000}),
    '`lags="aic"`, at most 4': (20, 50, 0, {"lags": "aic", "max_lags": 4, "reps": 4000}),
}


def gap(statistic: str, ours: float, theirs: float) -> float:
    """CSB's critical values span orders of magnitude, so its gaps are relative."""
    return abs(ours / theirs - 1 if statistic == "csb" else ours - theirs)


def spread(statistic: str, gaps: list[float]) -> list[str]:
    form = "{:.1%}" if statistic == "csb" else "{:.3f}"
    return [form.format(value) for value in np.quantile(gaps, [0.5, 0.99, 1])]


def against_papers(folder: str | None) -> str:
    figures, rows = papers.load(folder), []
    for table in ("Pesaran 3", "PSY B1-B2", "PSY B3-B4"):
        gaps = []
        for keys, part in figures[figures["table"] == table].groupby(papers.KEYS):
            d = pd.Series(keys, papers.KEYS)
            try:
                ours = pr.critical_values(
                    d.statistic,
                    n_units=int(d.units),
                    nobs=int(papers.regression_rows(d)),
                    trend=d.trend,
                    lags=int(d.lags),
                    k=int(d.k),
                    reps=19,  # only the units' p-values are simulated
                    method="asymptotic",
                )
            except pr.PanelDataError:  # fewer than three degrees of freedom
                continue
            gaps += [gap(d.statistic, ours[float(a)], v) for a, v in part[["what", "value"]].values]
        rows.append([table, len(gaps), *spread(d.statistic, gaps)])
    return markdown(["Table", "Figures", "Median gap", "99th percentile", "Largest gap"], rows)


def measure(
    test: Callable[..., pr.Result], units: int, periods: int, k: int, **options: Any
) -> tuple[dict[str, float], list[tuple[float, float]]]:
    """Each row's size at 5%, and the critical values by surface and by simulation.

    The size is the simulated p-value of a panel whose p-value by surface is 5%. It is read from a
    line through the probits of the null panels whose p-values lie around that.
    """
    starts = np.linspace(0, options.pop("late", 1) - 1, units).round()
    options = {"reps": REPS, "seed": 7, "threads": 1, **options}
    probits = []
    for seed in range(PANELS):
        rng = np.random.default_rng(seed)
        y = rng.standard_normal((periods, units)).cumsum(axis=0)
        y[np.arange(periods)[:, None] < starts] = np.nan
        x = list(rng.standard_normal((k, periods, 1)).cumsum(axis=1)) or None
        pair = [test(y, x, method=method, **options) for method in ("asymptotic", "simulated")]
        probits.append([special.ndtri([p for _, p in found.rows.values()]) for found in pair])
    sizes = {}
    for row, (ours, simulated) in zip(pair[0].rows, np.transpose(probits), strict=True):
        near = np.argsort(abs(ours - special.ndtri(0.05)))[: PANELS // 6]
        line = np.polyfit(ours[near], simulated[near], 1)
        sizes[row] = special.ndtr(np.polyval(line, special.ndtri(0.05)))
    return sizes, list(zip(*(found.critical_values.values() for found in pair), strict=True))


def against_simulations() -> str:
    rng = np.random.default_rng(1)
    sizes: dict[str, list[float]] = {name: [] for name in ("cips", "truncated", "cp", "cz", "csb")}
    gaps: dict[str, list[float]] = {name: [] for name in TESTS}
    for number in range(DESIGNS):
        units, degrees = np.exp(rng.uniform(np.log([2, 3]), np.log([150, 200]))).round().astype(int)
        lags, k = rng.choice([0, 0, 1, 2, 3, 4]), rng.choice([0, 0, 0, 1, 2, 3])
        periods = degrees + 2 * k + 4 + number % 3 + (k + 3) * lags
        options = {"trend": ("n", "c", "ct")[number % 3], "lags": int(lags)}
        for name, (test, own) in TESTS.items():
            found, values = measure(test, units, periods, k, **options, **own)
            gaps[name] += [gap(name, *pair) for pair in values]
            for row, size in ({name: found["cips"]} if own else found).items():
                sizes[row].append(100 * size)
    rows = [
        [
            name,
            *(spread(name, gaps[name])[::2] if name in gaps else ["", ""]),
            f"{np.median(np.abs(np.subtract(found, 5))):.2f}",
            f"{min(found):.1f} to {max(found):.1f}",
        ]
        for name, found in sizes.items()
    ]
    return markdown(["Row", "Median gap", "Largest gap", "Median size error", "Sizes, %"], rows)


def other_cases() -> str:
    rows = []
    for name, (units, periods, k, options) in OTHER_CASES.items():
        found = [measure(test, units, periods, k, **options)[0] for test in (pr.cips, pr.csb)]
        rows.append([name, *(f"{100 * size:.1f}" for sizes in found for size in sizes.values())])
    return markdown(["Size, %", "cips", "cp", "cz", "csb"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--reference")
    parser.add_argument("--write-docs", action="store_true")
    args = parser.parse_args()
    publish("validation.md", "surface-papers", against_papers(args.reference), args.write_docs)
    publish("validation.md", "surface-fresh", against_simulations(), args.write_docs)
    publish("validation.md", "surface-other", other_cases(), args.write_docs)
