"""The size study behind method="auto" and docs/size.md.

    python validation/size_study.py [--write-docs] [--quick] [PART ...]

Parts: methods, tests, shapes, persistence, estimators, diagnose. --quick runs a few cells of each.
Either way it fails, and names the cell, if a default test rejects too many true nulls, or too few
plainly false ones.
"""

import argparse
import itertools
import sys
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.util import find_spec
from typing import NamedTuple

import numpy as np

import panelroots as pr
import rlink
from docs_tables import markdown, publish
from error_kinds import FEATURES, KINDS, arguments, error_correcting, rooted
from panelroots._statistics.catalogue import CATALOGUE, TESTS, Need, Null

simulate = pr.simulate
EVERY_KIND = [*KINDS, *FEATURES]
CORE_KINDS = ("Gaussian", "Negative MA", "Three factors", "Falling volatility", "All at once")
PEER_KINDS = ("Gaussian", "Negative MA", "Falling volatility")
PLAIN_ROOT = 0.3
#: In percent: the most true nulls that a default test may reject, and the fewest at PLAIN_ROOT.
SIZE_CEILING, POWER_FLOOR = 10, 50
#: The limits that docs/limits.md states.
STATED_CEILINGS = {
    "Own cycles": 20,
    "Noise in some units": 20,
    "Two groups": 15,
    "Longer negative MA": 20,
}
ONE_SERIES_CEILINGS = {"Negative MA": 25, "Business cycle": 35}


class Cell(NamedTuple):
    name: str
    kind: str
    panels: int
    options: dict
    units: int = 20
    periods: int = 40
    root: float | None = None
    """Under the alternative; None under the null."""

    @property
    def ceiling(self):
        single = Need.ONE_SERIES in CATALOGUE[self.name].needs
        return (ONE_SERIES_CEILINGS if single else STATED_CEILINGS).get(self.kind, SIZE_CEILING)


def beyond(percent, bound, panels):
    """Whether a rate is more than two standard errors above a bound."""
    return percent > bound + 2 * np.sqrt(bound * (100 - bound) / panels)


def misses(cell, percent):
    """Only default p-values are held to account."""
    if cell.name not in TESTS or "method" in cell.options:
        return False
    if cell.root is None:
        return beyond(percent, cell.ceiling, cell.panels)
    return cell.root <= PLAIN_ROOT and beyond(100 - percent, 100 - POWER_FLOOR, cell.panels)


def boot_panel_pvalue(y, seed, reps):
    """bootUR's default panel test."""
    robjects = rlink.session()
    robjects.globalenv["m"] = robjects.r.matrix(robjects.FloatVector(y.ravel("F")), nrow=len(y))
    return robjects.r(
        f"set.seed({seed}); suppressWarnings(bootUR::boot_panel("
        f"m, B = {reps}, do_parallel = FALSE, show_progress = FALSE))$p.value"
    )[0]


def rate(cell):
    """The percentage of panels that a 5% test rejects."""
    warnings.simplefilter("ignore")
    rng = np.random.default_rng([cell.units, cell.periods, EVERY_KIND.index(cell.kind)])
    rejected = 0
    for seed in range(cell.panels):
        name = "ips" if cell.name == "boot_panel" else cell.name
        data = arguments(name, cell.kind, rng, cell.units, cell.periods, cell.root)
        if cell.name == "boot_panel":
            rejected += boot_panel_pvalue(*data, seed, **cell.options) <= 0.05
            continue
        # Gaussian draws serve every panel. A fitted null is drawn anew, and with 19, 39 or 99 draws
        # the 5% level is still exact; power wants more.
        own = {} if "method" in cell.options else {"seed": seed}
        rejected += TESTS[name](*data, threads=1, **own, **cell.options).pvalue <= 0.05
    return 100 * rejected / cell.panels if cell.panels else None


def rates(run, rows):
    found = iter(run(rate, [cell for row in rows for cell in row]))
    return [[next(found) for _ in row] for row in rows]


def shown(cell, value):
    if value is None:
        return ""
    if cell.root is not None:
        return f"{value:.0f}"
    return f"**{value:.1f}**" if value > SIZE_CEILING else f"{value:.1f}"


def tabulate(run, header, rows):
    """`rows` maps a label to its cells. Also lists those that miss."""
    found = rates(run, list(rows.values()))
    pairs = [list(zip(*row, strict=True)) for row in zip(rows.values(), found, strict=True)]
    body = [
        [label, *(shown(*pair) for pair in row)] for label, row in zip(rows, pairs, strict=True)
    ]
    missed = [
        f"{value:.1f}% in {cell}" for cell, value in itertools.chain(*pairs) if misses(cell, value)
    ]
    return markdown(header, body), missed


def methods(run, quick):
    panels, peer = (
        (200, False) if quick else (500, bool(find_spec("rpy2") and rlink.version("bootUR")))
    )

    def cells(kind, root=None):
        reps = 399 if root else 39
        shape = {"periods": 96 if kind == "Monthly seasons" else 40, "root": root}
        formula, default = {"method": "asymptotic"}, {"reps": reps}
        ways = [formula, default, {**default, "trend": "ct"}]
        row = [Cell(name, kind, panels, way, **shape) for name in ("ips", "cips") for way in ways]
        tried = 100 if kind in PEER_KINDS else 0  # a call takes a second
        return row + [Cell("boot_panel", kind, tried, {"reps": min(reps, 99)}, **shape)] * peer

    kinds = (
        ["Negative MA", "Fading growth", "Business cycle", "Monthly seasons"]
        if quick
        else EVERY_KIND
    )
    rows = {kind: cells(kind) for kind in kinds}
    if not quick:
        rows["*Power, Gaussian*"] = cells("Gaussian", 0.875)
        rows["*Power, three factors*"] = cells("Three factors", 0.875)
    ways = ("formula", "default", "default, trend")
    header = ["Data", *(f"`{name}`, {way}" for name in ("ips", "cips") for way in ways)]
    return tabulate(run, header + ["bootUR"] * peer, rows)


def tests(run, quick):
    names = [name for name in TESTS if CATALOGUE[name].null is not Null.OTHER]
    kinds = CORE_KINDS[-1:] if quick else (*CORE_KINDS, "Business cycle", "Quarterly seasons")
    roots = [PLAIN_ROOT] if quick else [0.875, PLAIN_ROOT]
    rows = {
        f"`{name}`": [
            *(Cell(name, kind, 200, {"reps": 19}) for kind in kinds),
            *(Cell(name, "Gaussian", 25 if quick else 100, {"reps": 39}, root=r) for r in roots),
        ]
        for name in sorted(names, key=lambda name: CATALOGUE[name].family.value)
    }
    return tabulate(run, ["Test", *kinds, *(f"Power, {root}" for root in roots)], rows)


def shapes(run, quick):
    designs = [(80, 20)] if quick else [(5, 200), (20, 100), (80, 30), (400, 12), (100, 7)]
    panels, rows = 200 if quick else 300, {}
    for (n, t), trend in itertools.product(designs, ("c", "ct")):
        fitted, gaussian = {"trend": trend, "reps": 19}, {"trend": trend, "method": "simulated"}
        root = round(max(1 - 5 / t, 0.5), 3)
        rows[f'N={n}, T={t}, `"{trend}"`'] = [
            *(Cell("ips", kind, panels, fitted, n, t) for kind in CORE_KINDS),
            Cell("ips", "Gaussian", panels // 2, {**fitted, "reps": 199}, n, t, root),
            Cell("ips", "Gaussian", panels // 2, gaussian, n, t, root),
        ]
    return tabulate(run, ["`ips`", *CORE_KINDS, "Power", "Power, simulated"], rows)


def stationarity_rate(cell):
    """The percentage of Gaussian panels that are rejected, and their mean max_root."""
    warnings.simplefilter("ignore")
    name, periods, root, panels, options = cell
    rng, found = np.random.default_rng(periods), []
    for seed in range(panels):
        data = rooted(name, "Gaussian", rng, 20, periods, root)
        result = TESTS[name](*data, threads=1, seed=seed, reps=39, **options)
        found.append((100 * result.reject(), result.details["null_model"]["max_root"]))
    return np.mean(found, axis=0)


def persistence(run, quick):
    calls = [("hadri", {}), ("hadri", {"trend": "ct"}), ("mccoskey_kao", {})]
    calls += [("mccoskey_kao", {"trend": "ct"}), ("panel_kpss", {}), ("fourier_kpss", {})]
    designs = list(itertools.product(calls[:2] if quick else calls, (40,) if quick else (40, 100)))
    roots, panels = (0.5, 0.8, 0.9, 0.95, 1), 200
    cells = [(name, t, root, panels, options) for (name, options), t in designs for root in roots]
    found = list(run(stationarity_rate, cells))
    missed = [
        f"{percent:.1f}% in {cell}"
        for cell, (percent, bound) in zip(cells, found, strict=True)
        if (cell[2] <= bound and beyond(percent, SIZE_CEILING, panels))
        or (cell[2] == 1 and beyond(100 - percent, 100 - POWER_FLOOR, panels))
    ]
    rows = [
        [
            f"`{name}`{', trend' * bool(options)}, T={t}",
            f"{row[2, 1]:.2f}",
            *(f"{p:.0f}" for p in row[:, 0]),
        ]
        for ((name, options), t), row in zip(
            designs, np.reshape(found, (-1, len(roots), 2)), strict=True
        )
    ]
    header = ["Test", "`max_root`", *(f"Root {root}" for root in roots[:-1]), "Power"]
    return markdown(header, rows), missed


ESTIMATORS = {
    "`panel_ardl`": pr.panel_ardl,
    '`panel_ardl(estimator="mg")`': partial(pr.panel_ardl, estimator="mg"),
    '`panel_ardl(estimator="dfe")`': partial(pr.panel_ardl, estimator="dfe"),
    "`cs_ardl`": pr.cs_ardl,
    "`cs_dl`": pr.cs_dl,
    "`fmols`": pr.fmols,
    "`fmols(pooled=True)`": partial(pr.fmols, pooled=True),
    "`dols`": pr.dols,
    "`dols(pooled=True)`": partial(pr.dols, pooled=True),
}
#: These take x to be unrelated to the error, so in their panels y follows x at once.
STATIC = {"`mean_group`": pr.mean_group, "`cce`": pr.cce, "`amg`": pr.amg}
SPEEDS = {"Fast": (0.2, 0.6), "Slow": (0.05, 0.3)}


def estimates(cell):
    """The textbook interval's coverage, the default's, and its width over what its errors need."""
    name, speeds, periods, panels = cell
    warnings.simplefilter("ignore")
    rng, rows = np.random.default_rng(0), []
    for seed in range(panels):
        data = error_correcting(
            rng, 20, periods, SPEEDS[speeds], impact=1 if name in STATIC else 0.5
        )
        found = (ESTIMATORS | STATIC)[name](*data, reps=199, seed=seed, threads=1)
        row = found.coefficients.iloc[0]
        textbook = abs(row["textbook_estimate"] - 1) < 1.96 * row["textbook_error"]
        hausman = found.details.get("hausman_pvalue", 1) <= 0.05
        rows.append([textbook, abs(row["estimate"] - 1), row["upper"] - row["estimate"], hausman])
    textbook, errors, reaches, hausman = np.transpose(rows)
    width = np.median(reaches) / np.quantile(errors, 0.95)
    return textbook.mean(), np.mean(errors < reaches), width, hausman.mean()


def estimators(run, quick):
    designs = [("Fast", 40)] if quick else list(itertools.product(SPEEDS, (40, 100)))
    names = [*ESTIMATORS, *STATIC]
    cells = [(name, *design, 40 if quick else 300) for name in names for design in designs]
    found = np.reshape(list(run(estimates, cells)), (len(names), len(designs), -1))
    rows = [
        [
            name,
            *(f"{100 * cover:.0f} ({100 * old:.0f}) / {width:.2f}" for old, cover, width, _ in row),
        ]
        for name, row in zip(names, found, strict=True)
    ]
    rows.append(["Hausman's test rejects", *(f"{100 * rate:.0f}" for rate in found[0, :, 3])])
    poor = (found[:, :, 1] < 0.8).any(axis=1)
    missed = [f"{name} covers in under 80% of panels" for name in np.array(names)[poor]]
    return markdown(["Estimator", *(f"{s}, T={t}" for s, t in designs)], rows), missed


TRUTHS = {
    "I(0), root 0.5": ("I(0)", {"root": 0.5, "burn_in": 50}),
    "I(0), root 0.85": ("I(0)", {"root": 0.85, "burn_in": 50}),
    "I(1)": ("I(1)", {"ar": 0.3}),
    "I(2)": ("I(2)", {}),
    "Half I(0) with root 0.5, half I(1)": ("mixed", {"root": 0.5, "share": 0.5, "burn_in": 50}),
}


def verdicts(cell):
    warnings.simplefilter("ignore")
    truth, factor, periods, reps = cell
    order, settings = TRUTHS[truth]
    counts = Counter()
    for seed in range(reps):
        y = simulate.autoregressive(20, periods, seed, factor=factor, **settings)
        counts[
            pr.diagnose(
                y.cumsum(axis=0) if order == "I(2)" else y, reps=199, seed=seed, threads=1
            ).order
        ] += 1
    right = counts.pop(order, 0)
    other = [
        f" ({name} {100 * count / reps:.0f})"
        for name, count in counts.most_common(1)
        if count >= reps / 10
    ]
    return f"{100 * right / reps:.0f}{''.join(other)}"


def diagnose(run, quick):
    designs = [(0, 100)] if quick else list(itertools.product((0, 1), (40, 100)))
    cells = [(truth, factor, t, 10 if quick else 100) for truth in TRUTHS for factor, t in designs]
    found = np.reshape(list(run(verdicts, cells)), (len(TRUTHS), -1))
    header = [
        "Truth",
        *(f"{'Factor' if factor else 'Independent'}, T={t}" for factor, t in designs),
    ]
    rows = [[truth, *row] for truth, row in zip(TRUTHS, found, strict=True)]
    plainest = found[:, designs.index((0, 100))]
    missed = [
        f"{truth} is found in {cell}"
        for truth, cell in zip(TRUTHS, plainest, strict=True)
        if int(cell.split()[0]) < 60
    ]
    return markdown(header, rows), missed


if __name__ == "__main__":
    parts = {
        part.__name__: part for part in (methods, tests, shapes, persistence, estimators, diagnose)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--write-docs", action="store_true")
    args = parser.parse_args()
    failed = []
    with ProcessPoolExecutor() as pool:
        for name in args.parts:
            table, missed = parts[name](pool.map, args.quick)
            page = "diagnose.md" if name == "diagnose" else "size.md"
            publish(page, name, table, args.write_docs and not args.quick)
            failed += [f"{name}: {miss}" for miss in missed]
    sys.exit("\n".join(["Missed:", *failed]) if failed else 0)
