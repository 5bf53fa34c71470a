"""Programs and files from every release keep working. stored/record.py wrote what is read here."""

import gzip
import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from stored import record

STORED = Path(__file__).parent / "stored"
READERS = {"result": pr.Result, "estimate": pr.Estimate, "report": pr.Report, "table": pr.Table}


def each(*patterns):
    paths = sorted(path for pattern in patterns for path in STORED.glob(f"*/{pattern}"))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parent.name}/{p.name}")


def assert_holds(now, then, where="content"):
    """Keys may have been added, and nothing else changed."""
    if isinstance(then, dict):
        for key, item in then.items():
            assert_holds(now[key], item, f"{where}.{key}")
    else:
        assert now == pytest.approx(then, rel=1e-9) if type(then) is float else now == then, where


@each("signatures.json")
def test_names_and_signatures(path):
    objects = record.public_objects()
    for name, then in json.loads(path.read_text()).items():
        assert name in objects
        if then is None:
            continue
        now = record.parameters(objects[name])
        positional = [p for p in then if p.startswith("POSITIONAL")]
        for old, new in zip(positional, now[: len(positional)], strict=True):
            assert new == old or new.startswith(f"{old}="), name
        for old in then[len(positional) :]:
            kind, parameter = old.split(" ", 1)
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
    for flag, choices in json.loads(path.read_text()).items():
        assert set(choices) <= set(now[flag]), flag


@each("command_n_factors.json")
def test_factor_counts_keep_their_json(path):
    now = json.loads(record.printed("--example", "--test", "n_factors", "--json"))
    then = json.loads(path.read_text())
    np.testing.assert_allclose(now["table"].pop("data"), then["table"].pop("data"), atol=1e-9)
    assert set(then.pop("notes")) <= set(now["notes"])
    assert_holds(now, then)


@each(*(f"{kind}*.json" for kind in READERS))
def test_json_opens_whole(path):
    found = READERS[path.stem.partition("_")[0]].from_json(path.read_text())
    assert_holds(found.to_dict(), json.loads(path.read_text()))
    assert found.summary() and found.to_markdown()


@each("*.pickle.gz")
def test_pickles_open_whole(path):
    writer = json.loads(path.with_name("writer.json").read_text())["pandas"]
    if int(pd.__version__.partition(".")[0]) < int(writer.partition(".")[0]):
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
        assert_holds(found.to_dict(), json.loads(beside.read_text()))
        assert found._repr_html_()


def test_a_report_still_answers_to_its_earlier_keys():
    y = pr.simulate.autoregressive(8, 40, factor=1)
    report = pr.diagnose(y, trend="c", reps=99, seed=3)
    for results in (report.results, pickle.loads(pickle.dumps(report)).results):
        assert results["ips_bootstrap"] is results["ips"]
        for name in ("fisher", "csb", "panic", "harris_tzavalis", "llc"):
            assert results[name].pvalue == getattr(pr, name)(y, reps=99, seed=3).pvalue
    assert report.results["adf_average"].statistic == pytest.approx(pr.adf(y.mean(1)).statistic)
    assert report.results["hadri_trend"].options["trend"] == "ct"
    assert "fisher" not in report.to_dict()["results"]
    with pytest.raises(KeyError):
        report.results["kao"]
