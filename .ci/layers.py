"""Fails if a C++ include points up a layer, if includes run in a circle, or if a public header, a
binding or an example includes a private header."""

import graphlib
import re
import sys
from pathlib import Path

CPP = Path(__file__).resolve().parents[1] / "cpp"
LAYERS = (
    "simd runtime panel linalg series regression distributions statistic null processes "
    "inference unitroot breaks dependence cointegration estimation panelroots"
).split()
# A public header belongs to the layer of its own name, unless it is listed here.
HEADER_LAYERS = {
    "execution": "runtime",
    "options": "panel",
    "screening": "panel",
    "simulate": "processes",
    "null_fit": "statistic",
    "persistence": "estimation",
}


def layer_of(name: str) -> int:
    folder = name.partition("/")[0]
    if folder == "panelroots":
        folder = HEADER_LAYERS.get(Path(name).stem, Path(name).stem)
    if folder not in LAYERS:
        sys.exit(f"{name} is in no layer; place it in {__file__}")
    return LAYERS.index(folder)


def includes_of(path: Path) -> list[str]:
    """The library's own headers that a file includes, as it spells them."""
    found = re.findall(r'^\s*#\s*include\s*(["<])([^">]+)', path.read_text("utf-8"), re.M)
    return [
        name for mark, name in found if mark == '"' or name.partition("/")[0] in (*LAYERS, "..")
    ]


def private_includes() -> list[str]:
    """Outside cpp/src and the tests, a file sees only the public headers and those beside it."""
    public = {f"panelroots/{path.name}" for path in (CPP / "include/panelroots").iterdir()}
    return [
        f"{path.relative_to(CPP).as_posix()} includes {used}, which is not a public header"
        for folder in ("include", "bindings", "examples")
        for path in sorted((CPP / folder).rglob("*.[ch]pp"))
        for used in includes_of(path)
        if used not in public and used not in (other.name for other in path.parent.iterdir())
    ]


def main() -> None:
    includes = {
        path.relative_to(root).as_posix(): includes_of(path)
        for root in (CPP / "include", CPP / "src")
        for path in sorted(root.rglob("*.[ch]pp"))
    }
    faults = private_includes() + [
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
