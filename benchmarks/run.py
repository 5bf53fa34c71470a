"""Times panelroots beside its peers, in one run.

    python benchmarks/run.py [--write-docs] [SECTION ...]

Needs tsecon, arch and statsmodels, and R with plm through rpy2. CADFtest, punitroots and bootUR are
timed where R has them. Each time is for the whole Python call, with an empty cache.
"""

import argparse
import platform
import re
import sys
import time
import warnings
from importlib.metadata import version
from pathlib import Path

import panelroots as pr

sys.path.insert(0, str(Path(__file__).parents[1] / "validation"))

import rlink
from breaks import breaks
from defaults import defaults, simulation
from docs_tables import publish
from from_r import from_r
from growth import growth, memory, replications
from peers import calibrated, peers
from reading import reading
from statistic import layouts


def machine():
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    packages = ("numpy", "pandas", "tsecon", "arch", "statsmodels")
    return (
        f"{model[1] if model else platform.processor()}, {pr.instruction_set()} kernels; Python"
        f" {platform.python_version()}, {', '.join(f'{p} {version(p)}' for p in packages)}, plm"
        f" {rlink.version('plm')}."
    )


SECTIONS = (
    machine,
    defaults,
    calibrated,
    replications,
    peers,
    breaks,
    from_r,
    reading,
    simulation,
    layouts,
    growth,
    memory,
)

if __name__ == "__main__":
    sections = {section.__name__: section for section in SECTIONS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="SECTION", help=", ".join(sections))
    parser.add_argument("--write-docs", action="store_true")
    args = parser.parse_args()
    if unknown := set(args.names) - set(sections):
        parser.error(f"no section is named {unknown.pop()}; they are {', '.join(sections)}")
    warnings.filterwarnings("ignore", category=UserWarning)  # cautions about the panels
    for name in args.names or sections:
        start = time.perf_counter()
        publish("performance.md", name, sections[name](), args.write_docs)
        print(f"({name} took {time.perf_counter() - start:.0f} s)", file=sys.stderr)
