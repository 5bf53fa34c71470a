"""The size study behind method="auto" and docs/size.md.

    python validation/size_study.py [--write-docs] [--quick] [PART ...]

Parts: grid, errors, cointegration, estimators, diagnose. --quick runs a few cells of each and
fails if a default test misses its size by more than Monte Carlo error.
"""

import argparse
import itertools
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import panelroots as pr
from docs_tables import markdown, publish

simulate = pr.simulate
TRENDS = ("n", "c", "ct")
SHORT_GRID = ((5, 50), (20, 20), (20, 50), (100, 50))
FOUNDING = ["llc", "ips", "fisher", "cips", "csb", "cd", "pcadf", "pcadf x='mean'"]
LATER = [
    "fisher test='pp'", "fisher test='dfgls'", "ips truncate=True", "hadri", "breitung",
    "breitung robust=True", "harris_tzavalis", "panic n_factors=1", "moon_perron n_factors=1",
    "ploberger_phillips n_factors=1", "cpo n_factors=1", "chang_iv", "chang_song", "suradf",
    "smith_bootstrap", "granger",
]  # fmt: skip
COINTEGRATION = ["kao", "pedroni", "westerlund", "mccoskey_kao"]
BALANCED_ONLY = ("robust", "harris", "n_factors", "suradf")
ERRORS = {
    "Gaussian": {},
    "AR(1) 0.3": {"ar": 0.3},
    "AR(1) -0.3": {"ar": -0.3},
    "t(3)": {"tail_degrees": 3},
    "Variance × 9 midway": {"late_scale": 3},
    "Factor, AR(1) 0.3": {"factor": 1.5, "ar": 0.3},
}


def parse(label):
    """ "ips truncate=True" is pr.ips(..., truncate=True)."""
    name, *pairs = label.split()
    return name, {key: eval(value) for key, value in (pair.split("=") for pair in pairs)}


def code(label):
    name, *pairs = label.replace("'", '"').split()
    return f"`{name}({', '.join(pairs)})`" if pairs else f"`{name}`"


def ragged(y):
    """Half the units start up to a quarter late, and a third end up to a tenth early."""
    unit, period = np.arange(y.shape[1]), np.arange(len(y))[:, None]
    late = (unit % 2) * (1 + unit % 5) * len(y) // 20
    early = (unit % 3 == 0) * (1 + unit % 2) * len(y) // 20
    return np.where((period < late) | (period >= len(y) - early), np.nan, y)


def draw(label, n, t, holes, settings, seed):
    cut = ragged if holes else np.asarray
    if label.split()[0] in COINTEGRATION:
        root = settings.get("root", 0 if "mccoskey" in label else 1)
        y, x, _ = simulate.cointegrated(
            n, t, seed, **{**settings, "root": root}, beta=int(root < 1)
        )
        return cut(y), [cut(column) for column in x]
    defaults = {"root": 0} if "hadri" in label else {"factor": 1} if "n_factors" in label else {}
    return cut(simulate.autoregressive(n, t, seed, **{**defaults, **settings}))


def rates(cell):
    """The 5% rejection rate of every row of one test, in percent, on one core."""
    label, n, t, holes, settings, reps, options = cell
    name, own = parse(label)
    options = {**own, **options, "threads": 1}
    if name in ("smith_bootstrap", "suradf") or options.get("method") == "bootstrap":
        # Their null is redrawn for each panel. With 39 or 99 draws the 5% level is still exact.
        options["reps"] = 39 if name in COINTEGRATION else 99
    process, test = partial(draw, label, n, t, holes, settings), getattr(pr, name)
    rows = []
    for seed in range(10_000 * (n + t), 10_000 * (n + t) + reps):
        data = process(seed)
        fresh = {"seed": seed} if "reps" in options else {}
        found = test(*(data if isinstance(data, tuple) else [data]), **options, **fresh)
        rows.append([pvalue <= 0.05 for _, pvalue in found._rows.values()])
    return 100 * np.mean(rows, axis=0)


def outside(rate, reps):
    """Beyond 4% to 6% by more than 2.58 standard errors."""
    return abs(rate - 5) > 1 + 258 * np.sqrt(0.05 * 0.95 / reps)


def grid_cells(label, quick):
    designs = (
        itertools.product((5, 20, 100, 1000), (20, 50, 200)) if label in FOUNDING else SHORT_GRID
    )
    trends = {"hadri": TRENDS[1:], "kao": ["c"]}.get(
        label, TRENDS if label in FOUNDING else TRENDS[1:]
    )
    shapes = [False] if any(word in label for word in BALANCED_ONLY) else [False, True]
    if label in ("suradf", "granger", "smith_bootstrap"):
        designs = ((5, 50), (10, 100))
    if quick:
        designs, trends, shapes = [(8, 40)], ["c"], shapes[-1:]
    for (n, t), trend, holes in itertools.product(designs, trends, shapes):
        slow = label in ("suradf", "smith_bootstrap") or n * t >= 50_000
        reps = 500 if n == 1000 and label.startswith("pcadf") else 1000 if slow else 2000
        yield label, n, t, holes, {}, reps // 2 if quick else reps, {"trend": trend}


def grid(run, quick):
    labels = FOUNDING + LATER + COINTEGRATION
    cells = [cell for label in labels for cell in grid_cells(label, quick)]
    formula = [
        (label, n, t, False, {}, 1000, {"method": "asymptotic"})
        for label in labels
        for n, t in ((20, 50), (100, 20))
        if not label.startswith(("cips", "csb", "suradf", "smith", "granger")) and not quick
    ]
    found = list(zip(cells, run(rates, cells), strict=True))
    by_formula = list(zip(formula, run(rates, formula), strict=True))
    rows, misses = [], []
    for label in labels:
        own = [(cell, rate) for cell, rate in found if cell[0] == label]
        head, every = [rate[0] for _, rate in own], np.concatenate([rate for _, rate in own])
        plain = [f"{rate[0]:.1f}" for cell, rate in by_formula if cell[0] == label] or ["", ""]
        rows.append(
            [
                code(label),
                len(own),
                f"{np.mean(head):.1f}",
                f"{min(head):.1f}–{max(head):.1f}",
                f"{every.min():.1f}–{every.max():.1f}",
                *plain,
            ]
        )
        for (_, n, t, holes, _, reps, options), rate in own:
            if outside(rate[0], reps):
                misses.append(
                    [
                        code(label),
                        options["trend"],
                        "ragged" if holes else "balanced",
                        n,
                        t,
                        f"{rate[0]:.1f}",
                    ]
                )
    header = [
        "Test",
        "Cells",
        "Mean",
        "Range",
        "Range over all rows",
        "Formula, N=20, T=50",
        "Formula, N=100, T=20",
    ]
    listing = (
        markdown(["Test", "Trend", "Shape", "N", "T", "Size"], misses, 3) if misses else "None."
    )
    text = (
        f"{markdown(header, rows)}\n\nCells outside 4% to 6% by more than 2.58 standard"
        f" errors:\n\n{listing}"
    )
    return text, not any(float(miss[-1]) > 8 or "pcadf" not in miss[0] for miss in misses)


def two_way(run, labels, columns, make_cells):
    """A table with a pair of rates, size / power, in each cell."""
    cells = [cell for label in labels for column in columns for cell in make_cells(label, column)]
    found = np.reshape([rate[0] for rate in run(rates, cells)], (len(labels), len(columns), -1))

    def entry(size, *power):
        return " / ".join(
            [f"**{size:.1f}**" if size > 8 else f"{size:.1f}", *(f"{p:.0f}" for p in power)]
        )

    rows = [
        [code(label), *(entry(*pair) for pair in row)]
        for label, row in zip(labels, found, strict=True)
    ]
    return markdown(["Test", *columns], rows), found


def errors(run, quick):
    robust = ["cips", "csb", "pcadf", "ips method='bootstrap'"]
    labels = [
        label for label in FOUNDING + LATER if label not in ("cd", "granger", "ips truncate=True")
    ]
    labels += [
        "ips bootstrap='sieve'",
        "ips bootstrap='block'",
        "ips bootstrap='wild'",
        "hadri bootstrap='sieve'",
    ]
    labels, columns = (robust, list(ERRORS)[-1:]) if quick else (labels, list(ERRORS))

    def make_cells(label, column):
        resampled = "bootstrap" in label or label == "suradf"
        options = {"method": "bootstrap"} if "bootstrap=" in label else {}
        alternative = (
            {"root": 0.0, "share": 0.8} if "hadri" in label else {"root": 0.95, "burn_in": 50}
        )
        size_reps = 400 if label == "suradf" or quick else 1000 if resampled else 2000
        yield label, 20, 100, False, ERRORS[column], size_reps, options
        yield (
            label,
            20,
            100,
            False,
            {**ERRORS[column], **alternative},
            100 if resampled else 500,
            options,
        )

    table, found = two_way(run, labels, columns, make_cells)
    return table, not quick or found[..., 0].max() <= 8 + 258 * np.sqrt(0.08 * 0.92 / 400)


def cointegration(run, quick):
    labels = COINTEGRATION + (
        [] if quick else [f"{name} method='bootstrap'" for name in COINTEGRATION[1:]]
    )
    columns = {
        "T=25": (25, {}),
        "T=50": (50, {}),
        "T=100": (100, {}),
        "T=50, 3 regressors": (50, {"k": 3}),
        "T=50, common shocks": (50, {"factor": 1.5}),
        "T=50, endogenous x": (50, {"endogeneity": 0.5}),
    }

    def make_cells(label, column):
        periods, settings = columns[column]
        reps = 600 if quick or "bootstrap" in label else 2000
        yield label, 20, periods, False, settings, reps, {}
        yield (
            label,
            20,
            periods,
            False,
            {**settings, "root": 1 if "mccoskey" in label else 0.85},
            reps // 5,
            {},
        )

    table, found = two_way(run, labels, list(columns)[: 2 if quick else None], make_cells)
    return table, bool((found[:4, 1, 1] >= found[:4, 0, 1]).all())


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
    found = np.array(list(run(estimates, [(t, 50 if quick else 1000) for t in lengths])))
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
    cells = [(truth, factor, t, 10 if quick else 200) for truth in TRUTHS for factor, t in designs]
    found = np.reshape(list(run(verdicts, cells)), (len(TRUTHS), -1))
    header = [
        "Truth",
        *(f"{'Factor' if factor else 'Independent'}, T={t}" for factor, t in designs),
    ]
    rows = [[truth, *row] for truth, row in zip(TRUTHS, found, strict=True)]
    return markdown(header, rows), not quick or all(int(row[1].split()[0]) >= 60 for row in rows)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (grid, errors, cointegration, estimators, diagnose)}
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
