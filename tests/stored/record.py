"""Records what the installed release promises to keep: `python tests/stored/record.py`.

Run it once, when a release is made. It writes a folder named after the version, which must never
change afterwards; test_released.py holds later code to every such folder.
"""

import contextlib
import gzip
import inspect
import io
import json
import pickle
import re
from pathlib import Path

import numpy as np
import pandas as pd

import panelroots as pr
from panelroots.cli import main


def public_objects():
    """Every public name with its object, the members of classes included."""
    found = {}

    def visit(prefix, owner, names):
        for name in names:
            item = found[prefix + name] = getattr(owner, name, None)
            if inspect.ismodule(item):
                visit(f"{prefix}{name}.", item, item.__all__)
            elif inspect.isclass(item) and not issubclass(item, Exception):
                members = {*dir(item), *getattr(item, "__dataclass_fields__", ())} - {*dir(tuple)}
                visit(f"{prefix}{name}.", item, sorted(m for m in members if m[0] != "_"))

    visit("", pr, pr.__all__)
    return found


def parameters(item):
    """Each as "kind name=default"; None where the object has no signature."""
    try:
        found = inspect.signature(item).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        f"{p.kind.name} {p.name}" + f"={p.default!r}" * (p.default is not p.empty) for p in found
    ]


def printed(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        main(arguments)
    return text.getvalue()


def flags():
    """Each flag of the command line, with the choices that its help lists."""
    lines = re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)(?: \{(.*?)\})?", printed("--help"))
    return {flag: choices.split(",") if choices else [] for flag, choices in lines}


def examples():
    firms = pr.datasets.grunfeld().query("firm <= 4")
    inv, value = (pr.Panel(firms, name, unit="firm", time="year") for name in ("inv", "value"))
    rates = pr.datasets.parity().query("country < 'DEN'").iloc[3:]
    ragged = pr.Panel(rates[rates["time"] < "1981"], "q", unit="country", time="time")
    days = pd.bdate_range("2020-01-06", periods=20, tz="Europe/Paris").delete(7)
    walks = pr.simulate.random_walks(3, 19)
    daily = pr.Panel(pd.DataFrame(walks, days, ["a", "b", "flat"]).assign(flat=1.0))
    return {
        "panel_years": inv,
        "panel_ragged_quarters": ragged,
        "panel_days": daily,
        "panel_array": pr.Panel(walks),
        "result_dropped": pr.ips(daily, lags=0, reps=19, bad_units="drop"),
        "result_bootstrap": pr.cips(ragged, lags=1, method="bootstrap", reps=19),
        "result_factors": pr.panic(inv, n_factors=1, reps=19),
        "result_cointegration": pr.kao(inv, {"value": value}, method="none"),
        "estimate_fmols": pr.fmols(inv, {"value": value}),
        "estimate_dols": pr.dols(inv, {"value": value}, lags=1, leads=1, pooled=True),
        "factors": pr.n_factors(inv, max_factors=2),
        "report": pr.diagnose(inv, reps=99),
        "result_short": pr.ips(pr.simulate.random_walks(12, 8), lags=0, reps=19),
        "result_breaks": pr.panel_kpss(inv, breaks=1, reps=19),
        "table_grid": pr.table({"inv": inv, "value": value}, tests=["ips", "hadri"], reps=19),
        "table_results": pr.table({"IPS": pr.ips(inv, reps=19), "LLC": pr.llc(inv, reps=19)}),
        "table_estimates": pr.table({"FMOLS": pr.fmols(inv, value), "CCE": pr.cce(inv, value)}),
    }


def write(folder):
    folder.mkdir()
    interface = {name: parameters(item) for name, item in public_objects().items()}
    interface |= dict.fromkeys(
        ["Result", "Estimate", "Report", "Table", "FactorCount"]
    )  # not called
    lines = ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in interface.items())
    (folder / "signatures.json").write_text(f"{{\n{lines}\n}}\n")
    root = Path(__file__).parents[2]
    manual = " ".join(p.read_text("utf-8") for p in [root / "README.md", *root.glob("docs/*.md")])
    shown = set(re.findall(r"--[\w-]+", manual))
    promised = {flag: choices for flag, choices in flags().items() if flag in shown}
    (folder / "flags.json").write_text(json.dumps(promised) + "\n")
    (folder / "writer.json").write_text(
        json.dumps({"numpy": np.__version__, "pandas": pd.__version__}) + "\n"
    )
    (folder / "command_n_factors.json").write_text(
        printed("--example", "--test", "n_factors", "--json")
    )
    for name, item in examples().items():
        (folder / f"{name}.pickle.gz").write_bytes(gzip.compress(pickle.dumps(item), mtime=0))
        if hasattr(item, "to_json"):
            (folder / f"{name}.json").write_text(item.to_json(data=True) + "\n")


if __name__ == "__main__":
    write(Path(__file__).parent / pr.__version__)
