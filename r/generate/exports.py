"""Which of Python's functions and methods R gets, and with what arguments."""

import inspect
from dataclasses import dataclass
from inspect import Parameter

import panelroots as pr
from panelroots._reticulate.calls import data_parameter
from panelroots._reticulate.wording import PREFIXED, r_name


@dataclass(frozen=True)
class Export:
    python: str
    source: object
    parameters: dict[str, Parameter]
    """By their names in R."""
    owners: tuple[str, ...] = ()
    """The classes of a method."""

    @property
    def name(self):
        return r_name(self.python)


def _parameters(function):
    found = inspect.signature(function).parameters.values()
    return {
        "..." if p.kind is p.VAR_KEYWORD else p.name: p
        for p in found
        if p.name != "executor"  # R has none to pass
    }


def _function(name):
    source = getattr(pr, name)
    own, first = _parameters(source), data_parameter(source)
    if first is None:
        return Export(name, source, own)
    items = [("y" if key == first else key, p) for key, p in own.items()]
    place = sum(p.kind is p.POSITIONAL_OR_KEYWORD for p in own.values())
    items.insert(place, ("data", Parameter("formula_data", Parameter.KEYWORD_ONLY)))
    return Export(name, source, dict(items))


def _methods():
    """The exports to files, the units' table, and the ways to cut a panel."""
    owners = {}
    for kind in filter(inspect.isclass, (getattr(pr, name) for name in pr.__all__)):
        for name, _ in inspect.getmembers(kind, inspect.isfunction):
            exports = name.startswith("to_") and name not in ("to_dict", "to_frame")
            if exports or name in ("unit_table", "test") or (kind is pr.Panel and name in PREFIXED):
                owners.setdefault(name, []).append(kind)
    for name, kinds in owners.items():
        source = max((getattr(kind, name) for kind in kinds), key=lambda f: len(_parameters(f)))
        own = {"x" if key == "self" else key: p for key, p in _parameters(source).items()}
        yield Export(name, source, own, tuple(kind.__name__ for kind in kinds))


def exports():
    names = [name for name in pr.__all__ if inspect.isfunction(getattr(pr, name))]
    found = [*map(_function, [*names, "Panel"]), *_methods()]
    return sorted({export.name: export for export in found}.values(), key=lambda e: e.name)
