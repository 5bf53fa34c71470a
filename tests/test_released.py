"""What a release's manual showed keeps working, and its files open. stored/record.py wrote them."""

import gzip
import json
import pickle
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from stored import record

STORED = Path(__file__).parent / "stored"
READERS = {"result": pr.Result, "estimate": pr.Estimate, "report": pr.Report, "table": pr.Table}
#: Breaks that were made on purpose. The changelog gives the step for each.
REMOVED = {"--html", "Result.cautions"}
NEW_DEFAULTS = {
    ("moon_perron", "from_first=False"): "from_first=None",
    ("n_factors", "criterion='ic2'"): "criterion='gr'",
    ("cips", "truncate=False"): "truncate=None",
    ("dols", "lags=2"): "lags=None",
    ("dols", "leads=2"): "leads=None",
    ("Estimate.conf_int", "corrected=False"): "corrected=None",
    ("Estimate.test", "corrected=False"): "corrected=None",
}
#: The first two releases recorded these too, though their manuals did not show them.
NEVER_SHOWN = {
    *"Result Estimate Report Table FactorCount".split(),  # as constructors
    *"""--version --unit --time --layout --sheet --encoding --delimiter --decimal --dayfirst
    --monthfirst --na-values --only --balanced --bad-units --max-lags --demean --breaks
    --break-dates --shift --method --bootstrap --reps --seed --threads --compat""".split(),
}


def promised(path):
    recorded = json.loads(path.read_text())
    dropped = REMOVED | (NEVER_SHOWN if path.parent.name in ("0.1.0", "0.2.0") else set())
    return {name: item for name, item in recorded.items() if name not in dropped}


def each(*patterns):
    paths = sorted(path for pattern in patterns for path in STORED.glob(f"*/{pattern}"))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parent.name}/{p.name}")


def assert_holds(now, then, where="content"):
    """Keys may have been added, and nothing else changed."""
    if isinstance(then, dict):
        for key, item in then.items():
            assert_holds(now[key], item, f"{where}.{key}")
    elif isinstance(then, list) and then and all(isinstance(item, dict) for item in then):
        for k, pair in enumerate(zip(now, then, strict=True)):
            assert_holds(*pair, f"{where}[{k}]")
    else:
        assert now == pytest.approx(then, rel=1e-9) if type(then) is float else now == then, where


@each("signatures.json")
def test_names_and_signatures(path):
    objects = record.public_objects()
    for name, then in promised(path).items():
        assert name in objects
        if then is None:
            continue
        now = record.parameters(objects[name])
        positional = [p for p in then if p.startswith("POSITIONAL")]
        for old, new in zip(positional, now[: len(positional)], strict=True):
            assert new == old or new.startswith(f"{old}="), name
        for old in then[len(positional) :]:
            kind, parameter = old.split(" ", 1)
            parameter = NEW_DEFAULTS.get((name, parameter), parameter)
            if kind.startswith("VAR"):
                assert any(new.startswith(kind) for new in now), name
            else:
                assert any(f" {parameter}=" in f"{new}=" for new in now), f"{name}: {parameter}"
        known = {p.split(" ", 1)[1].partition("=")[0] for p in then}
        required = {p.split(" ", 1)[1] for p in now if "=" not in p and not p.startswith("VAR")}
        assert required <= known, name


@each("flags.json")
def test_flags(path):
    now = record.flags()
    for flag, choices in promised(path).items():
        assert set(choices) <= set(now[flag]), flag


@each("command_n_factors.json")
def test_factor_counts_keep_their_json(path):
    command = "--example --test n_factors --option criterion=ic2 --json"
    now = json.loads(record.printed(*command.split()))
    then = json.loads(path.read_text())
    np.testing.assert_allclose(now["table"].pop("data"), then["table"].pop("data"), atol=1e-9)
    assert set(then.pop("notes")) <= set(now["notes"])
    assert_holds(now, then)


@each(*(f"{kind}*.json" for kind in READERS))
def test_json_opens_whole(path):
    found = READERS[path.stem.partition("_")[0]].from_json(path.read_text())
    assert_holds(found.to_dict(data=True), json.loads(path.read_text()))
    assert found.summary() and found.to_markdown()


def readable(path):
    writer = json.loads(path.with_name("writer.json").read_text())["pandas"]
    return int(pd.__version__.partition(".")[0]) >= int(writer.partition(".")[0])


@each("*.pickle.gz")
def test_pickles_open_whole(path):
    if not readable(path):
        pytest.skip("pandas does not read the pickles of a later version")
    found = pickle.loads(gzip.decompress(path.read_bytes()))
    if isinstance(found, pr.Panel):
        again = pr.Panel(found.to_frame())
        assert again.periods.equals(found.periods) and repr(found.diff())
        options = {"lags": 0, "method": "none", "bad_units": "drop"}
        assert pr.ips(found, **options).statistic == pr.ips(again, **options).statistic
        return
    assert found.summary() and pickle.loads(pickle.dumps(found)).summary() == found.summary()
    beside = path.with_name(path.name.replace(".pickle.gz", ".json"))
    if beside.exists():
        assert_holds(found.to_dict(data=True), json.loads(beside.read_text()))
        assert found._repr_html_()


@pytest.mark.outside
def test_old_pickles_open_before_the_package_is_imported():
    code = (
        "import gzip, pickle, sys\n"
        "for name in sys.argv[1:]:\n"
        "    report = pickle.load(gzip.open(name))\n"
        "    assert type(report.results) is dict and report.answer and report.panel.diff()"
    )
    for path in STORED.glob("*/report.pickle.gz"):
        if readable(path):
            subprocess.run([sys.executable, "-c", code, path], check=True)


@pytest.mark.parametrize("name", ["estimate_fmols", "estimate_dols"])
def test_an_estimate_of_the_first_release_prints_its_own_numbers(name):
    path = STORED / "0.1.0" / f"{name}.pickle.gz"
    source = path.with_name(f"{name}.json").read_text()
    then = json.loads(source)
    unpickled = [pickle.loads(gzip.decompress(path.read_bytes()))] if readable(path) else []
    for found in (pr.Estimate.from_json(source), *unpickled):
        for copy in (found, pr.Estimate.from_json(found.to_json())):
            assert_holds(dict(copy.ratios), then["tvalues"])
            assert_holds(dict(copy.pvalues), then["pvalues"])
            reach = copy.conf_int()["upper"] - copy.params
            np.testing.assert_allclose(reach, 1.959964 * copy.std_errors, rtol=1e-6)


def test_the_cautions_of_an_old_report_become_its_notes():
    stored = json.loads((STORED / "0.2.0/report.json").read_text())
    stored["results"]["ips"] = short = json.loads((STORED / "0.2.0/result_short.json").read_text())
    report = pr.Report.from_json(json.dumps(stored))
    assert report.notes == (f"IPS: {short['notes'][0]}", *stored["notes"])
    assert pr.Report.from_json(report.to_json()).notes == report.notes


def test_an_old_file_is_written_again_without_its_data():
    old = pr.Result.from_json((STORED / "0.2.0/result_breaks.json").read_text())
    again = pr.Result.from_json(old.to_json())
    assert again.withheld == ("series", "fitted") and again.summary() == old.summary()
    pd.testing.assert_frame_equal(again.units, old.units)


def test_the_notice_holds_the_licence_of_pybind11():
    """Its second clause asks a binary for the conditions and the disclaimer."""
    root = Path(__file__).parents[1]
    files = metadata.files(pytest.importorskip("pybind11").__name__)
    licence = next(file for file in files if file.name == "LICENSE").read_text()
    assert licence.partition("Please also refer")[0].strip() in (root / "NOTICE").read_text()
    assert 'license-files = ["LICENSE", "NOTICE"]' in (root / "pyproject.toml").read_text()
