"""Reading files, beside the parser alone."""

from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from docs_tables import markdown
from timing import alone, shown
from workloads import walks


def _write(folder, layout, units, periods=800):
    dates = pd.bdate_range("2015-01-01", periods=periods, name="date")
    names = pd.Index([f"S{i:04}" for i in range(units)], name="ticker")
    wide = pd.DataFrame(100 + walks(units, periods).round(4), dates, names)
    path = Path(folder) / f"{layout}{units}.csv"
    (wide if layout == "Wide" else wide.unstack().rename("price")).to_csv(path, float_format="%.4f")
    return str(path)


def reading():
    rows = []
    with TemporaryDirectory() as folder:
        for layout in ("Long", "Wide"):
            tiny, tenth, whole = (_write(folder, layout, units) for units in (5, 100, 1000))
            (ours, our_bytes), (theirs, their_bytes), (smaller, _), (threaded, _) = (
                alone(f"{read}({path!r})", warm=f"{read}({tiny!r})", cores=cores)
                for read, path, cores in (
                    ("pr.read_panel", whole, 1),
                    ("pd.read_csv", whole, 1),
                    ("pr.read_panel", tenth, 1),
                    ("pd.read_csv", whole, 2),
                )
            )
            rows.append(
                [
                    layout,
                    f"{shown(ours)}; {our_bytes / 1e6:.0f} MB",
                    f"{shown(theirs)}; {their_bytes / 1e6:.0f} MB",
                    f"{ours / theirs:.1f}×",
                    f"{our_bytes / their_bytes:.1f}×",
                    f"{ours / smaller:.1f}×",
                    shown(threaded),
                ]
            )
    header = ["800,000 values", "`read_panel`", "`pandas.read_csv`", "Time", "Memory"]
    return markdown([*header, "Over 80,000 values", "pandas, 2 cores"], rows)
