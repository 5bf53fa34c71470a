import json
import subprocess
import sys

import numpy as np
import pytest

import panelroots as pr
from panelroots.cli import main
from panels import COINTEGRATION, SINGLE, TESTS

TABLE = pr.datasets.grunfeld().query("firm <= 5")


@pytest.fixture
def run(tmp_path, capsys):
    TABLE.to_csv(tmp_path / "firms.csv", index=False)

    def run(arguments, file="firms.csv"):
        try:
            code = main([str(tmp_path / file), *arguments.split()])
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


@pytest.mark.parametrize("name", [*TESTS, "fmols", "dols", "n_factors", "diagnose"])
def test_every_test_prints_a_summary_and_json(run, name):
    arguments = f"inv --test {name}" + " --reps 19" * (name in [*TESTS, "diagnose"])
    arguments += " --x value" * (
        name in [*COINTEGRATION, "fmols", "dols", "hansen_cadf"]
    ) + " --only 2" * (name in SINGLE)
    code, out, err = run(arguments)
    assert (code, err) == (0, "") and len(out.splitlines()) > 2
    assert json.loads(run(f"{arguments} --json")[1])["format_version"] == 1


def test_flags_do_what_the_library_does(run, tmp_path):
    flags = (
        "inv --log --diff --test pcadf --x value --log-x --diff-x --trend ct --lags 1 --method"
        f" asymptotic --option cd_level=1 --json --html {tmp_path}/out.html"
    )
    printed = pr.Result.from_json(run(flags)[1])
    y, x = (
        np.log(TABLE.pivot(index="year", columns="firm", values=v)).diff() for v in ("inv", "value")
    )
    expected = pr.pcadf(y, x, trend="ct", lags=1, method="asymptotic", cd_level=1)
    assert printed.statistic == pytest.approx(expected.statistic)
    assert "data:image/png" in (tmp_path / "out.html").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "'inv', 'value', 'capital'"),
        ("gdp", "no column 'gdp'"),
        ("inv --test nope", "invalid choice"),
        ("inv --test ips --lags many", "'aic'"),
        ("inv --test ips --lags 15", "too short"),
        ("inv --test ips --x value", "no option 'x'"),
        ("inv --test ips --option truncate", "NAME=VALUE"),
        ("inv --test kao", "--x"),
        ("inv --test adf", "--only"),
        ("inv --only 77", "no unit '77'"),
        ("inv --encoding nope", "--encoding"),
        ("inv --test ips --html /no/such/folder/out.html", "No such file"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, arguments, message):
    code, out, err = run(arguments)
    assert (code, out) == (2, "") and message in err and len(err.splitlines()) == 1


def test_a_missing_file_and_overwriting_the_data_are_refused(run, tmp_path):
    assert run("", "absent.csv")[0] == run(f"inv --html {tmp_path}/firms.csv")[0] == 2
    assert (tmp_path / "firms.csv").read_text().startswith("firm,")


@pytest.mark.outside
def test_example_runs_without_r_or_any_extra():
    blocked = "rpy2 matplotlib scipy openpyxl dask".split()
    code = (
        f"import sys; sys.modules.update(dict.fromkeys({blocked})); from panelroots.cli import"
        " main; main(['--example'])"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert "17 units" in done.stdout and "Conclusion" in done.stdout and done.stderr == ""
