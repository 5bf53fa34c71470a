"""Times `read_panel` against `pandas.read_csv` on files of 800,000 values, and on a tenth of each.

    python benchmarks/read.py

Times are CPU seconds, the best of three. Memory is the growth of the peak, which only Linux gives.
"""

import multiprocessing
import re
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import panelroots as pr

#: Periods, units, decimals and the layout.
FILES = [(1600, 500, 4, "long"), (400, 2000, 17, "long"), (40, 20_000, 4, "long")]
FILES += [(1600, 500, 4, "wide"), (400, 2000, 17, "wide"), (40, 20_000, 4, "across")]


def write(path, periods, units, decimals, layout):
    walks = 50 + np.random.default_rng(0).standard_normal((periods, units)).cumsum(0)
    dates = pd.bdate_range("2000-01-03", periods=periods, name="date")
    names = pd.Index([f"firm {k}" for k in range(units)], name="firm")
    wide = pd.DataFrame(walks.round(decimals), dates, names)
    {"wide": wide, "across": wide.T, "long": wide.unstack().rename("y")}[layout].to_csv(path)


def seconds(read, path):
    times = []
    for _ in range(3):
        start = time.process_time()
        read(path)
        times.append(time.process_time() - start)
    return min(times)


def _growth(read, path):
    def megabytes(key):
        return int(re.search(rf"{key}:\s+(\d+)", Path("/proc/self/status").read_text())[1]) / 1000

    Path("/proc/self/clear_refs").write_text("5")
    before = megabytes("VmRSS")
    read(path)
    return megabytes("VmHWM") - before


def memory(read, path):
    if not Path("/proc/self/clear_refs").exists():
        return float("nan")
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_growth, (read, path))


def main():
    print(
        "| File | pandas, s | Times pandas | Times its memory | Times a tenth |\n"
        + "|---" * 5
        + "|"
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "panel.csv")
        for periods, units, decimals, layout in FILES:
            write(path, periods, units // 10, decimals, layout)
            tenth = seconds(pr.read_panel, path)
            write(path, periods, units, decimals, layout)
            theirs, ours = (seconds(read, path) for read in (pd.read_csv, pr.read_panel))
            ratio = memory(pr.read_panel, path) / memory(pd.read_csv, path)
            print(
                f"| {layout}, {units:,} units by {periods:,} periods, {decimals} decimals "
                f"| {theirs:.2f} | {ours / theirs:.1f} | {ratio:.1f} | {ours / tenth:.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
