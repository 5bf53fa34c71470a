import io
import json
import subprocess
import sys

import numpy as np
import pytest

import panelroots as pr
from panelroots.cli import main
from panels import COINTEGRATION, SINGLE, TESTS

# Windows says this in the user's language.
ABSENT = "" if sys.platform == "win32" else "No such file"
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


@pytest.mark.parametrize("name", [*TESTS, "fmols", "dols", "cce", "n_factors", "diagnose"])
def test_every_test_prints_a_summary_and_json(run, name):
    arguments = f"inv --test {name}" + " --reps 19" * (name in [*TESTS, "diagnose"])
    arguments += " --x value" * (
        name in [*COINTEGRATION, "fmols", "dols", "cce", "hansen_cadf"]
    ) + " --only 2" * (name in SINGLE)
    code, out, err = run(arguments)
    assert (code, err) == (0, "") and len(out.splitlines()) > 2
    assert json.loads(run(f"{arguments} --json")[1])["format_version"] == 1


def test_flags_do_what_the_library_does(run, tmp_path):
    flags = (
        "inv --log --diff --test pcadf --x value --log-x --diff-x --trend ct --lags 1 --method"
        f" asymptotic --option cd_level=1 --json --out {tmp_path}/out.html"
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
        ("gdp", "no column or series 'gdp'"),
        ("inv --test nope", "invalid choice"),
        ("inv --test ips --lags many", "'aic'"),
        ("inv --test ips --lags 15", "too short"),
        ("inv --test ips --x value", "no option 'x'"),
        ("inv --test ips --option truncate", "NAME=VALUE"),
        ("inv --test kao", "--x"),
        ("inv --test adf", "--only"),
        ("inv --only 77", "no unit '77'"),
        ("inv --drop-units 77", "no unit '77'"),
        ("inv value", "need --table"),
        ("inv gdp --table", "'gdp'"),
        ("--table --tests ipss", "'ips'"),
        ("--table --tests kao", "--x"),
        ("--table --lags 15", "no cell could be computed"),
        ("--table --log-of gdp", "'gdp'"),
        ("--table --out table.pdf", ".docx"),
        ("inv --encoding nope", "--encoding"),
        ("inv --test ips --out /no/such/folder/out.html", f"out.html: {ABSENT}"),
        ("inv --test ips --with-data --out a.xlsx", "--json"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, arguments, message):
    code, out, err = run(arguments)
    assert (code, out) == (2, "") and message in err and len(err.splitlines()) == 1


def test_a_missing_file_and_overwriting_the_data_are_refused(run, tmp_path):
    assert run("", "absent.csv")[0] == run(f"inv --out {tmp_path}/firms.csv")[0] == 2
    assert (tmp_path / "firms.csv").read_text().startswith("firm,")


def test_json_holds_the_data_only_when_asked(run, tmp_path):
    flags = f"inv --test panel_lm --method none --json --out {tmp_path}/out.json"
    for asked in (False, True):
        printed = run(flags + " --with-data" * asked)[1]
        assert printed == (tmp_path / "out.json").read_text()
        assert ("series" in pr.Result.from_json(printed).details) == asked


@pytest.mark.parametrize("name", ["folder.tex", "firms.csv/a.tex", "loop.tex", "x" * 300 + ".tex"])
def test_an_unwritable_file_is_refused_before_the_data_are_read(run, tmp_path, name):
    (tmp_path / "folder.tex").mkdir()
    if sys.platform != "win32":
        (tmp_path / "loop.tex").symlink_to("loop.tex")
    elif name == "loop.tex":
        pytest.skip("needs symbolic links")
    before = set(tmp_path.iterdir())
    code, _, err = run(f"--out {tmp_path}/fine.md --out {tmp_path}/{name}", "absent.csv")
    assert code == 2 and str(tmp_path / name) in err and set(tmp_path.iterdir()) == before


@pytest.mark.parametrize("name", ["other.csv", "other.txt", "other.xlsx"])
def test_another_data_file_is_not_overwritten(run, tmp_path, name):
    path = tmp_path / name
    TABLE.to_excel(path, sheet_name="Table 1") if name == "other.xlsx" else TABLE.to_csv(path)
    before = path.read_bytes()
    code, _, err = run(f"inv --test ips --method none --out {path}")
    assert code == 2 and "delete that file" in err and path.read_bytes() == before


@pytest.mark.parametrize(
    "flags",
    ["--table --method none", "--reps 99", "--test ips --method none", "--test cce --x value"],
)
def test_earlier_outputs_are_overwritten(run, tmp_path, flags):
    files = " ".join(f"--out {tmp_path}/out.{suffix}" for suffix in ("csv", "txt", "xlsx"))
    assert run(f"inv {flags} {files}")[0] == run(f"inv --test cd --method none {files}")[0] == 0
    assert "CD test" in (tmp_path / "out.txt").read_text()


def test_the_answer_is_printed_though_its_file_fails(run, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    code, out, err = run(f"inv --test ips --method none --out {tmp_path}/out.tex")
    assert code == 2 and "w_t_bar" in out and "out.tex: No space" in err


@pytest.mark.outside
def test_example_runs_without_r_or_any_extra():
    blocked = "rpy2 matplotlib scipy openpyxl dask".split()
    code = (
        f"import sys; sys.modules.update(dict.fromkeys({blocked})); from panelroots.cli import"
        " main; main(['--example'])"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert "17 units" in done.stdout and "Conclusion" in done.stdout and done.stderr == ""


def test_one_command_writes_the_table_in_every_format(run, tmp_path):
    suffixes = "tex md html xlsx docx csv json txt".split()
    files = " ".join(f"--out {tmp_path}/table.{suffix}" for suffix in suffixes)
    code, out, err = run(f"--table --reps 19 --lags 1 {files}")
    expected = pr.table(TABLE, reps=19, lags=1)
    assert (code, err) == (0, "") and out.splitlines()[:18] == str(expected).splitlines()[:18]
    assert all((tmp_path / f"table.{suffix}").stat().st_size > 500 for suffix in suffixes)
    stored = pr.Table.from_json((tmp_path / "table.json").read_text())
    assert stored.to_frame().equals(expected.to_frame())


@pytest.mark.parametrize("name", ["diagnose", "kao", "fmols"])
def test_every_kind_of_result_writes_every_format(run, tmp_path, name):
    suffixes = "tex md xlsx docx csv json".split()
    files = " ".join(f"--out {tmp_path}/out.{suffix}" for suffix in suffixes)
    assert run(f"inv --test {name} --x value {'--reps 19' * (name != 'fmols')} {files}")[0] == 0
    assert all((tmp_path / f"out.{suffix}").stat().st_size > 100 for suffix in suffixes)


def test_a_table_takes_the_flags_that_prepare_data_and_each_test_its_options(run):
    flags = (
        "inv value --tests IPS fisher:test=pp,combine=logit --trend n ct --no-differences --log-of"
        " inv --drop-units 2 --from 1937 --to 1953 --drop-periods 1937 --method none --json"
    )
    results = pr.Table.from_json(run(flags)[1]).results
    assert len(results) == 8 and ("value", "ips", "n", "level") in results
    kept = pr.Panel(TABLE.query("firm != 2 and 1938 <= year <= 1953"), "inv").log()
    alone = pr.fisher(kept, test="pp", combine="logit", trend="ct", method="none")
    assert results["log inv", "fisher", "ct", "level"].statistic == alone.statistic


def test_units_and_periods_are_left_out_of_y_and_x(run):
    out = run("inv --test kao --x value --drop-units 1 5 --from 1938 --method none --json")[1]
    kept = TABLE.query("1 < firm < 5 and year >= 1938")
    alone = pr.kao(kept, "value", value="inv", method="none")
    assert pr.Result.from_json(out).statistic == alone.statistic


def test_a_remark_names_the_flag_that_follows_it(run, tmp_path):
    names = dict(enumerate(["France", "Spain", "Chile", "Peru", "World"], 1))
    TABLE.assign(firm=TABLE["firm"].map(names)).to_csv(tmp_path / "world.csv", index=False)
    assert "--drop-units" in run("inv --table --method none", "world.csv")[1]
    assert "--drop-units" not in run("inv --table --method none --drop-units World", "world.csv")[1]


@pytest.mark.parametrize("flags", [["--table"], ["--test", "ips"], []])
def test_output_survives_a_cp1252_terminal(tmp_path, monkeypatch, flags):
    frame = pr.Panel(pr.simulate.autoregressive(4, 40, root=0.0)).to_frame()
    frame.columns = ["Łódź", "中国", "Việt Nam", "Perú"]
    frame.rename_axis("year").to_csv(tmp_path / "Δ.csv", encoding="utf-8")
    terminal = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.setattr(sys, "stdout", terminal)
    assert main([str(tmp_path / "Δ.csv"), "--reps", "99", *flags]) == 0
    assert "IPS" in terminal.buffer.getvalue().decode("cp1252").replace("Im-Pesaran-Shin", "IPS")
