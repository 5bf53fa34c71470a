"""Times panelroots beside its peers, in one run.

    python benchmarks/run.py [--write-docs] [peers] [layouts] [simulation] [scaling]

Needs tsecon, and R with plm through rpy2. CADFtest and punitroots are timed where R has them.
Each time is the best of several, for the whole Python call.
"""

import argparse
import platform
import re
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np

import panelroots as pr

sys.path.insert(0, str(Path(__file__).parents[1] / "validation"))

import rlink  # noqa: E402
from batched_numpy import cips_null  # noqa: E402
from docs_tables import markdown, publish  # noqa: E402

walks = pr.simulate.random_walks
AIC = {"lags": "aic", "max_lags": 8, "method": "asymptotic"}
FIXED = {"lags": 2, "method": "asymptotic"}


def best(*works, rounds=8):
    """Each one's least time. They take turns, so that a busy spell cannot fall on one alone."""
    least = [np.inf] * len(works)
    for _ in range(rounds):
        for k, work in enumerate(works):
            end = time.perf_counter() + 0.1
            while time.perf_counter() < end:
                pr.clear_cache()
                start = time.perf_counter()
                work()
                least[k] = min(least[k], time.perf_counter() - start)
    return least


def shown(seconds):
    scale, unit = next((s, u) for s, u in ((1, "s"), (1e-3, "ms"), (1e-6, "µs")) if seconds >= s)
    return f"{seconds / scale:.3g} {unit}"


def in_r(code, data):
    """The R call alone, with its input already converted."""
    session = rlink.session()
    session.globalenv["m"] = rlink._to_r(data)
    session.r("long <- as_pseries(m); wide <- as.data.frame(m)")
    return lambda: session.r(f"invisible({code})")


def peers():
    import tsecon

    large, small = walks(1000, 250), walks(100, 100)
    by_unit = np.ascontiguousarray(large.T)
    their_ips = partial(tsecon.panel_unit_root, by_unit, test="ips")
    purtest = 'purtest({}, test = "ips", exo = "intercept", lags = "SIC", pmax = {})'
    replications = (
        "10,000 CIPS replications, 105 × 50, 4 lags, k=1",
        partial(pr.critical_values, "cips", n_units=50, nobs=100, lags=4, k=1),
    )
    cases = [
        (
            "`ips`, formula, AIC up to 8, 250 × 1,000",
            partial(pr.ips, large, **AIC),
            "tsecon",
            lambda: partial(their_ips, lags="aic", max_lags=8),
        ),
        (
            "`ips`, formula, 2 lags, 250 × 1,000",
            partial(pr.ips, large, **FIXED),
            "tsecon",
            lambda: partial(their_ips, lags=2),
        ),
        (
            "`ips`, first default call, 100 × 100",
            partial(pr.ips, small),
            "plm, no calibration",
            lambda: in_r(purtest.format("wide", 8), small),
        ),
        (
            "`ips`, first default call, 250 × 1,000",
            partial(pr.ips, large),
            "plm, no calibration",
            lambda: in_r(purtest.format("wide", 10), large),
        ),
        (
            "`cips`, statistic, 2 lags, 100 × 100",
            partial(pr.cips, small, lags=2, method="none"),
            "plm",
            lambda: in_r('cipstest(long, lags = 2, type = "drift")', small),
        ),
        (*replications, "batched numpy", lambda: partial(cips_null, 50, 100, 4, 1, 10_000, False)),
        (*replications, "tuned numpy", lambda: partial(cips_null, 50, 100, 4, 1, 10_000, True)),
    ]
    if all(map(rlink.version, rlink.Recorded.PACKAGES)):
        rlink.session().r("suppressMessages({library(CADFtest); library(punitroots)})")
        few, search = walks(10, 100), {"max_lags": 4, "x_lags": 2, "method": "asymptotic"}
        same = 'type = "drift", max.lag.y = 4, max.lag.X = 2, criterion = "BIC"'
        pair = np.column_stack([few[1:, 0], np.diff(few[:, 1])])
        cases += [
            (
                "`hansen_cadf`, BIC search, T=100",
                partial(pr.hansen_cadf, *pair.T, **search),
                "CADFtest",
                lambda: in_r(f"CADFtest(ts(m[, 1]), ts(m[, 2]), {same})", pair),
            ),
            (
                "`pcadf`, formula, BIC search, 100 × 10",
                partial(pr.pcadf, few, "pc", **search),
                "punitroots",
                lambda: in_r(f'pCADFtest(ts(m), covariates = "PC", {same})', few),
            ),
        ]
    rows = []
    for task, ours, peer, make_theirs in cases:
        one, two, theirs = best(
            partial(ours, threads=1), partial(ours, threads=2), make_theirs(), rounds=5
        )
        rows.append(
            [
                task,
                peer,
                shown(theirs),
                shown(one),
                shown(two),
                f"{theirs / one:,.1f}×",
                f"{theirs / two:,.1f}×",
            ]
        )
    return markdown(
        ["Task (T × N)", "Peer", "Peer's time", "1 thread", "2 threads", "Ratio, 1", "Ratio, 2"],
        rows,
        2,
    )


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


def simulation():
    y = pr.Panel(pr.datasets.parity(), "q", unit="country", time="time")
    tasks = {
        "`ips`, 100 × 100, 9,999 pooled replications": partial(pr.ips, walks(100, 100)),
        "`cips`, 100 × 50, 9,999 replications": partial(pr.cips, walks(50, 100), reps=9999),
        "`ips`, 104 × 17, 9,999 bootstraps": partial(pr.ips, y, method="bootstrap", reps=9999),
        "`rolling(ips)`, 191 windows of 60 × 100": partial(pr.rolling, pr.ips, walks(100, 250)),
    }
    rows = []
    for name, task in tasks.items():
        one, two = best(partial(task, threads=1), partial(task, threads=2), rounds=15)
        rows.append([name, shown(one), shown(two), f"{one / two:.2f}×"])
    return markdown(["Task, with an empty cache", "1 thread", "2 threads", "Gain"], rows)


# Run in its own process, so that the peak memory is this call's alone.
_ONE_CALL = """
import re, sys, time, numpy as np, panelroots as pr
def memory(field):
    return int(re.search(field + r":\\s+(\\d+)", open("/proc/self/status").read())[1]) * 1024
test, units, periods = getattr(pr, sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
options = {"lags": 2, "method": "none", "threads": 1, **eval(sys.argv[4])}
test(pr.simulate.random_walks(50, 50), **options)
before, times = memory("VmRSS"), []
y = pr.simulate.random_walks(units, periods)
for _ in range(3):
    start = time.perf_counter(); test(y, **options); times.append(time.perf_counter() - start)
print(min(times), (memory("VmHWM") - before) / y.nbytes)
"""


def scaling():
    sizes = [(10_000, 250), (100_000, 250), (10_000, 2500)]
    rows = []
    for name, own in (("ips", ""), ("cips", ""), ("cd", "lm=False"), ("cd", "")):
        command = [sys.executable, "-c", _ONE_CALL, name]
        runs = (
            subprocess.check_output([*command, *map(str, size), f"dict({own})"]) for size in sizes
        )
        (base, memory), *larger = (map(float, run.split()) for run in runs)
        rows.append(
            [
                f"`{name}({own})`" if own else f"`{name}`",
                f"{shown(base)}; {memory:.2f}",
                *(f"{shown(t)} ({t / base:.1f}×); {m:.2f}" for t, m in larger),
            ]
        )
    return markdown(["2 lags, 1 thread", *(f"{t:,} × {n:,}" for n, t in sizes)], rows)


def machine():
    from importlib.metadata import version

    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    return (
        f"{model[1] if model else platform.processor()}, {pr.instruction_set()} kernels; Python"
        f" {platform.python_version()}, numpy {np.__version__}, tsecon {version('tsecon')}, plm"
        f" {rlink.version('plm')}."
    )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (machine, peers, layouts, simulation, scaling)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--write-docs", action="store_true")
    args = parser.parse_args()
    for name in args.parts:
        publish("performance.md", name, parts[name](), args.write_docs)
