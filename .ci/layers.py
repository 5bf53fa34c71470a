"""Fails if a C++ include points up a layer, or if includes run in a circle."""

import graphlib
import re
import sys
from pathlib import Path

CPP = Path(__file__).resolve().parents[1] / "cpp"
LAYERS = (
    "simd runtime panel linalg regression distributions statistic null processes packed "
    "inference unitroot breaks dependence cointegration estimation panelroots"
).split()
# A public header belongs to the layer of its own name, unless it is listed here.
HEADER_LAYERS = {
    "execution": "runtime",
    "options": "panel",
    "simulate": "processes",
    "null_fit": "statistic",
}


def layer_of(name: str) -> int:
    folder = name.partition("/")[0]
    if folder == "panelroots":
        folder = HEADER_LAYERS.get(Path(name).stem, Path(name).stem)
    if folder not in LAYERS:
        sys.exit(f"{name} is in no layer; place it in {__file__}")
    return LAYERS.index(folder)


def main() -> None:
    includes = {
        path.relative_to(root).as_posix(): re.findall(
            r'^\s*#\s*include\s*(?:"|<(?=panelroots/))([^">]+)', path.read_text("utf-8"), re.M
        )
        for root in (CPP / "include", CPP / "src")
        for path in sorted(root.rglob("*.[ch]pp"))
    }
    faults = [
        f"{name} includes {used}, from a layer above it"
        for name, all_used in includes.items()
        for used in all_used
        if layer_of(used) > layer_of(name)
    ]
    try:
        graphlib.TopologicalSorter(includes).prepare()
    except graphlib.CycleError as error:
        faults.append("includes run in a circle: " + " <- ".join(error.args[1]))
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
