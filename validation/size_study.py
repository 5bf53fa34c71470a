"""The size study behind method="auto" and docs/size.md.

    python validation/size_study.py [--write-docs] [--quick] [PART ...]

Parts: methods, tests, shapes, persistence, estimators, diagnose. --quick runs a few cells of each
and fails if a default test misses its size by more than Monte Carlo error.
"""

import argparse
import itertools
import sys
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import numpy as np

import panelroots as pr
import rlink
from docs_tables import markdown, publish
from error_kinds import KINDS, arguments, rooted
from panelroots._statistics.catalogue import CATALOGUE, TESTS, Null

simulate = pr.simulate
CORE_KINDS = ("Gaussian", "Negative MA", "Three factors", "Falling volatility", "All at once")
PEER_KINDS = ("Gaussian", "Negative MA", "Falling volatility")


class Cell(NamedTuple):
    name: str
    kind: str
    panels: int
    options: dict
    units: int = 20
    periods: int = 40
    power: bool = False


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
    rng = np.random.default_rng([cell.units, cell.periods, list(KINDS).index(cell.kind)])
    root = 1 - 5 / cell.periods if cell.power else None
    rejected = 0
    for seed in range(cell.panels):
        name = "ips" if cell.name == "boot_panel" else cell.name
        data = arguments(name, cell.kind, rng, cell.units, cell.periods, root)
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
    return f"{value:.0f}" if cell.power else f"**{value:.1f}**" if value > 9 else f"{value:.1f}"


def tabulate(run, header, rows):
    """`rows` maps a label to its cells. Also says whether every default size is within 9%, up to
    Monte Carlo error."""
    found = rates(run, list(rows.values()))
    pairs = [list(zip(*row, strict=True)) for row in zip(rows.values(), found, strict=True)]
    body = [
        [label, *(shown(*pair) for pair in row)] for label, row in zip(rows, pairs, strict=True)
    ]
    holds = all(
        value <= 9 + 258 * np.sqrt(0.09 * 0.91 / cell.panels)
        for cell, value in itertools.chain(*pairs)
        if not cell.power and "method" not in cell.options and cell.name in TESTS
    )
    return markdown(header, body), holds


def methods(run, quick):
    panels, peer = (100, False) if quick else (500, bool(rlink.version("bootUR")))

    def cells(kind, power=False):
        reps = 399 if power else 39
        ways = [{"method": "asymptotic"}, {"method": "simulated"}, {"reps": reps}]
        row = [Cell("ips", kind, panels, options, power=power) for options in ways]
        tried = 100 if kind in PEER_KINDS else 0  # a call takes a second
        row += [Cell("boot_panel", kind, tried, {"reps": 99 if power else 39}, power=power)] * peer
        ways = [{"method": "simulated"}, {"reps": reps}]
        return row + [Cell("cips", kind, panels, options, power=power) for options in ways]

    rows = {kind: cells(kind) for kind in (CORE_KINDS if quick else KINDS)}
    rows["*Power, Gaussian*"] = cells("Gaussian", power=True)
    header = ["Errors", "`ips`, formula", "`ips`, simulated", "`ips`, default"]
    header += ["bootUR"] * peer + ["`cips`, simulated", "`cips`, default"]
    return tabulate(run, header, rows)


def tests(run, quick):
    names = [n for n in TESTS if CATALOGUE[n].null is not Null.OTHER and n != "hansen_cadf"]
    kinds, panels = (CORE_KINDS[-1:], 40) if quick else (CORE_KINDS, 200)
    rows = {
        f"`{name}`": [
            *(Cell(name, kind, panels, {"reps": 19}) for kind in kinds),
            Cell(name, "Gaussian", panels // 4, {"reps": 99}, power=True),
        ]
        for name in sorted(names, key=lambda name: CATALOGUE[name].family.value)
    }
    return tabulate(run, ["Test", *kinds, "Power"], rows)


def shapes(run, quick):
    designs = [(80, 20)] if quick else [(5, 200), (20, 100), (80, 30), (400, 12)]
    panels, rows = 100 if quick else 300, {}
    for (n, t), trend in itertools.product(designs, ("c", "ct")):
        fitted, gaussian = {"trend": trend, "reps": 19}, {"trend": trend, "method": "simulated"}
        rows[f'N={n}, T={t}, `"{trend}"`'] = [
            *(Cell("ips", kind, panels, fitted, n, t) for kind in CORE_KINDS),
            Cell("ips", "Gaussian", panels // 2, {**fitted, "reps": 199}, n, t, power=True),
            Cell("ips", "Gaussian", panels // 2, gaussian, n, t, power=True),
        ]
    return tabulate(run, ["`ips`", *CORE_KINDS, "Power", "Power, simulated"], rows)


def stationarity_rates(cell):
    """The percentages of Gaussian panels that are rejected, and rejected without a warning."""
    warnings.simplefilter("ignore")
    name, periods, root, panels, options = cell
    rng, found = np.random.default_rng(periods), []
    for seed in range(panels):
        own = {} if "method" in options else {"seed": seed, "reps": 99}
        data = rooted(name, "Gaussian", rng, 20, periods, root)
        result = TESTS[name](*data, threads=1, **own, **options)
        found.append((result.reject(), result.reject() and not result.cautions))
    return 100 * np.mean(found, axis=0)


def persistence(run, quick):
    calls = [("hadri", {}), ("hadri", {"trend": "ct"}), ("mccoskey_kao", {})]
    calls += [("mccoskey_kao", {"trend": "ct"}), ("panel_kpss", {}), ("fourier_kpss", {})]
    designs = list(itertools.product(calls[:3] if quick else calls, (40,) if quick else (40, 100)))
    roots, panels = (0.5, 0.8, 0.9, 0.95, 1), 100 if quick else 400
    gaussian = {"method": "simulated", "reps": 999}
    ways = [*((root, {}) for root in roots), (0.5, gaussian), (1, gaussian)]
    cells = [
        (name, t, root, panels, {**options, **way})
        for (name, options), t in designs
        for root, way in ways
    ]
    found = np.reshape(list(run(stationarity_rates, cells)), (len(designs), len(ways), 2))
    rows = [
        [
            f"`{name}`{', trend' * bool(options)}, T={t}",
            *(f"{every:.0f} ({unwarned:.0f})" for every, unwarned in row[:4]),
            *(f"{every:.0f}" for every, _ in row[4:]),
        ]
        for ((name, options), t), row in zip(designs, found, strict=True)
    ]
    header = ["Test", *(f"Root {root}" for root in roots[:4]), "Power"]
    header += ["Simulated, root 0.5", "Simulated, power"]
    holds = found[:, :2, 1].max() <= 9 + 258 * np.sqrt(0.09 * 0.91 / panels)
    return markdown(header, rows), bool(holds and found[:, 4, 0].min() >= 80)


def estimates(cell):
    periods, reps = cell
    rows = []
    for seed in range(reps):
        y, (x,), _ = simulate.cointegrated(20, periods, seed, root=0.4, endogeneity=0.6)
        centred = x - x.mean(axis=0)
        rows.append([[((centred * y).sum(axis=0) / (centred**2).sum(axis=0)).mean() - 1, np.nan]])
        for estimator, pooled in itertools.product((pr.fmols, pr.dols), (False, True)):
            found = estimator(y, x, pooled=pooled, threads=1)
            low, high = found.conf_int().to_numpy()[0]
            rows[-1].append([found.params.iloc[0] - 1, low <= 1 <= high])
    return np.mean(rows, axis=0)


def estimators(run, quick):
    lengths = (100,) if quick else (50, 100, 200, 500)
    found = np.array(list(run(estimates, [(t, 50 if quick else 400) for t in lengths])))
    names = ["OLS, group mean", "`fmols`", "`fmols(pooled=True)`", "`dols`", "`dols(pooled=True)`"]
    rows = [
        [
            name,
            *(
                f"{bias:.4f}" + (f" / {100 * cover:.0f}" if k else "")
                for bias, cover in found[:, k]
            ),
        ]
        for k, name in enumerate(names)
    ]
    return markdown(["Estimator", *(f"T={t}" for t in lengths)], rows), bool(
        (abs(found[:, 1:, 0]) < found[:, :1, 0] / 2).all()
    )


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
    return markdown(header, rows), not quick or all(int(row[1].split()[0]) >= 60 for row in rows)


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
            table, passed = parts[name](pool.map, args.quick)
            page = "diagnose.md" if name == "diagnose" else "size.md"
            publish(page, name, table, args.write_docs and not args.quick)
            failed += [] if passed else [name]
    sys.exit(f"missed: {', '.join(failed)}" if failed and args.quick else 0)
