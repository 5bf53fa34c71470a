"""What a replication of each test costs, and how each default call grows with the panel."""

from functools import partial

import panelroots as pr
from docs_tables import markdown
from panelroots._statistics.catalogue import CATALOGUE, Need
from timing import added_bytes, best, once, shown
from workloads import ragged, walks, with_factor


def _call(name, y, x, **options):
    """The function on what it takes of two panels, on one thread."""
    if name not in CATALOGUE:
        return partial(getattr(pr, name), {"y": y} if name == "table" else y, threads=1, **options)
    entry = CATALOGUE[name]
    data = [y, x] if Need.REGRESSORS in entry.needs else [y]
    if name == "hansen_cadf":
        data = [y[1:], x[1:] - x[:-1]]
    if Need.ONE_SERIES in entry.needs:
        data = [values[:, 0] for values in data]
    options = {key: value for key, value in {"threads": 1, **options}.items() if entry.takes(key)}
    return partial(entry.function, *data, **options)


def replications():
    """The slope of the time in `reps`, over enough of them to outweigh the rest of the call."""
    y, x, few = walks(40, 120, seed=1), walks(40, 120, seed=2), 64
    unit, rows = None, []
    for name in sorted(CATALOGUE, key=lambda name: (name != "ips", name)):
        if CATALOGUE[name].hypotheses is None:
            continue
        short = _call(name, y, x, reps=few)
        short()
        more = few
        while once(_call(name, y, x, reps=few + more)) < 0.05 + 2 * once(short):
            more *= 4
        least, most = best(short, _call(name, y, x, reps=few + more))
        each = (most - least) / more
        unit = unit or each
        rows.append([f"`{name}`", shown(each), f"{each / unit:.1f}"])
    header = ["120 × 40, 1 thread", "A further replication", "Over `ips`'s"]
    return markdown(header, rows)


def growth():
    sizes = [(200, 15), (200, 150), (2000, 15)]
    panels = [(walks(n, t, seed=1), walks(n, t, seed=2)) for t, n in sizes]
    rows = []
    for name in [*sorted(CATALOGUE), "table", "diagnose"]:
        calls = [_call(name, *panel, reps=99) for panel in panels]
        calls[0]()
        base, wide, long = best(*calls, seconds=0.15)
        one_series = name in CATALOGUE and Need.ONE_SERIES in CATALOGUE[name].needs
        ratios = ["" if one_series else f"{wide / base:.1f}×", f"{long / base:.1f}×"]
        added = max(map(added_bytes, calls[1:]))
        rows.append([f"`{name}`", shown(base), *ratios, f"{added / 1e6:.0f} MB"])
    header = ["99 replications, 1 thread", "200 × 15", "Ten times N", "Ten times T", "Added memory"]
    return markdown(header, rows)


def memory():
    kinds = {
        "Long, 50,000 × 100": lambda seed: with_factor(100, 50_000, seed),
        "Wide, 250 × 20,000": lambda seed: with_factor(20_000, 250, seed),
        "Wide, independent": lambda seed: walks(20_000, 250, seed),
        "Wide, ragged": lambda seed: ragged(with_factor(20_000, 250, seed)),
        "Short, 10 × 100,000": lambda seed: with_factor(100_000, 10, seed),
    }
    names, rows = ("ips", "cips", "hadri", "pedroni"), []
    for kind, make in kinds.items():
        y, x = make(0), make(1)
        added = [added_bytes(_call(name, y, x, reps=19)) for name in names]
        rows.append([kind, *(f"{size / 1e6:.0f} MB" for size in (y.nbytes, *added))])
    tests = markdown(["Panel (T × N)", "Each variable", *(f"`{name}`" for name in names)], rows)
    y, x = with_factor(4000, 250, 0), with_factor(4000, 250, 1)
    names = ("mean_group", "cce", "fmols", "dols", "panel_ardl", "cs_ardl", "persistence")
    added = [added_bytes(_call(name, y, x, reps=19)) for name in names]
    row = ["250 × 4,000", *(f"{size / 1e6:.0f} MB" for size in (y.nbytes, *added))]
    header = ["Panel (T × N)", "Each variable", *(f"`{name}`" for name in names)]
    return f"{tests}\n\n{markdown(header, [row])}"
