"""Writes the R package's functions, NAMESPACE and help pages: `python r/generate`.

With --check it writes nothing, and fails if any of them is stale.
"""

import re
import sys
from pathlib import Path

import panelroots as pr
from exports import exports
from pages import page
from sources import MARK, functions, namespace

ROOT = Path(__file__).parents[1]


def read(path):
    return path.read_text(encoding="utf-8")


def files():
    found = exports()
    links = {export.python: export.name for export in found}
    methods = re.findall(r"(?m)^([\w.]+)\.(panelroots\w*) <-", read(ROOT / "R/methods.R"))
    description = re.sub(
        r"(?m)^(Version: ).*", rf"\g<1>{pr.__version__}", read(ROOT / "DESCRIPTION")
    )
    return {
        ROOT / "DESCRIPTION": description,
        ROOT / "NAMESPACE": namespace(found, methods),
        ROOT / "R/generated.R": functions(found),
        **{ROOT / f"man/{export.name}.Rd": page(export, links) for export in found},
    }


if __name__ == "__main__":
    wanted = files()
    stale = [path for path, text in wanted.items() if not path.exists() or read(path) != text]
    spare = [path for path in ROOT.glob("man/*.Rd") if path not in wanted and MARK in read(path)]
    if "--check" in sys.argv and (stale or spare):
        sys.exit(f"Run `python r/generate`; stale: {', '.join(p.name for p in stale + spare)}")
    for path in stale:
        path.write_text(wanted[path], encoding="utf-8")
    for path in spare:
        path.unlink()
