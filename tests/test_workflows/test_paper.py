"""The tables of a paper: their numbers, their labels, and the section that holds them all."""

import itertools
import pickle
import re
import shutil
import subprocess
from pathlib import Path

import docx
import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panelroots.cli import main
from panels import PANEL_TESTS, call, panel

FIRMS = pr.datasets.grunfeld()
QUICK = {"reps": 19, "threads": 1}
MODEL = {"value": "inv", "x": ["value"]}
CODE = re.compile(r"\w=|[a-z]\((?!s\))|Panel\(|tvalues|\b[a-z]+_[a-z]+\b|was taken as|'\w+'")
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def words(text):
    return " ".join(str(text).split())


def correlations(wide):
    """CD and the mean correlation, each pair over the periods that it shares."""
    found = []
    for a, b in itertools.combinations(wide.T, 2):
        both = ~np.isnan(a + b)
        found.append((both.sum(), np.corrcoef(a[both], b[both])[0, 1]))
    shared, r = np.array(found).T
    return (np.sqrt(shared) * r).sum() / np.sqrt(len(r)), r.mean()


@pytest.fixture
def ragged():
    y = pr.simulate.autoregressive(6, 30, factor=1.0)
    y[:4, 0] = y[10:12, 1] = y[-1, 2] = y[:, 5] = np.nan
    return y


def test_descriptive_statistics_match_numpy(ragged):
    found = pr.describe({"y": ragged})
    cd, mean = correlations(ragged[:, :5])
    moments = np.nanmean(ragged), np.nanstd(ragged, ddof=1), np.nanmin(ragged), np.nanmax(ragged)
    expected = [5, 30, 143, 2, *moments, cd, mean]
    np.testing.assert_allclose(found.to_frame().iloc[0, 1:].astype(float), expected)
    assert "Left out 1 unit (5), for lack of data" in words(found)


def test_a_variable_that_cannot_be_described_costs_no_other():
    found = pr.describe(FIRMS.assign(endless=np.inf, none=np.nan), ["endless", "inv", "none"])
    assert found.to_frame()["variable"].tolist() == ["inv"]
    assert "endless is left out: infinite" in words(found) and "none is left out" in words(found)
    flat = pr.describe(FIRMS.assign(inv=FIRMS["inv"].mask(FIRMS["firm"] == 2, 1.0)), "inv")
    rest = pr.describe(FIRMS.query("firm != 2"), "inv")
    assert flat.to_frame()["cd"].equals(rest.to_frame()["cd"]) and "CD leaves out 2" in words(flat)
    one = pr.describe(FIRMS.query("firm == 1")["inv"].to_numpy())
    assert np.isnan(one.to_frame()["cd"].item()) and "CD was not computed" in words(one)


def test_dependence_is_of_the_variable_itself_and_of_its_residuals(ragged):
    frame = pr.dependence({"y": ragged}, lags=1, **QUICK).to_frame().set_index("series")
    itself = frame.loc["itself", ["statistic", "mean_correlation"]].astype(float)
    np.testing.assert_allclose(itself, correlations(ragged[:, :5]))
    alone = pr.cd(ragged[:, :5], lags=1, lm=False, **QUICK)
    expected = [alone.statistic, alone.pvalue, alone.details["exponent"]]
    assert frame.loc["residuals", ["statistic", "pvalue", "exponent"]].tolist() == expected


def test_causality_names_the_direction_in_which_it_runs():
    x, e = np.random.default_rng(0).standard_normal((2, 41, 10))
    data = {"oil": x[1:], "gdp": 0.8 * x[:-1] + e[1:]}
    found = pr.causality(data, method="asymptotic")
    frame = found.to_frame().set_index(["cause", "effect"])
    assert frame["pvalue"]["oil", "gdp"] < 0.001 and frame["pvalue"]["gdp", "oil"] > 0.05
    alone = pr.dumitrescu_hurlin(data["gdp"], data["oil"], method="asymptotic")
    row = f"oil does not cause gdp 10 1 {alone.details['w_bar']:.2f} {alone.rows['z_bar'][0]:.2f}"
    assert row in words(found)
    summed = {name: values.cumsum(axis=0) for name, values in data.items()}
    changes = pr.causality(summed, differences=True, method="none").results["oil", "gdp"]
    later = pr.dumitrescu_hurlin(data["gdp"][1:], data["oil"][1:], method="none")
    assert changes.statistic == pytest.approx(later.statistic)
    beside = words(pr.table([pr.dumitrescu_hurlin(FIRMS, **MODEL, **QUICK)]))
    assert "(from value to inv) W-bar" in beside


def test_each_cell_of_sensitivity_is_the_test_called_alone():
    found = pr.sensitivity(pr.fisher, FIRMS, value="inv", test="adf", lags=1, **QUICK)
    frame = found.to_frame()
    assert set(frame["option"]) == {"baseline", "lags", "method", "permanent"}
    assert set(frame["trend"]) == {"c", "ct"} and len(frame) == 2 * (1 + 5 + 2 + 2)
    for cell in frame.itertuples():
        change = {} if cell.option == "baseline" else {cell.option: cell.value}
        alone = pr.fisher(FIRMS, value="inv", trend=cell.trend, **{"lags": 1, **QUICK, **change})
        assert (cell.statistic, cell.pvalue) == (alone.statistic, alone.pvalue)
    assert f"in {(frame['pvalue'] <= 0.05).sum()} of the 20 cells" in words(found)


def test_sensitivity_takes_a_function_of_ones_own():
    y = pr.Panel(FIRMS, "inv")
    own = pr.sensitivity(lambda data, **options: pr.ips(data, **options), y, **QUICK)
    assert own == pr.sensitivity(pr.ips, y, **QUICK)


def test_sensitivity_tries_the_values_that_are_listed():
    lists = {"lags": [1, 3, 15], "trend": ["ct"], "method": ["asymptotic"]}
    found = pr.sensitivity("ips", FIRMS, value="inv", **lists)
    assert list(found.results) == [("baseline", None, "ct"), ("lags", 3, "ct")]
    assert "15 n/a" in words(found) and "Lags 15: Not computed" in words(found)
    assert not CODE.search(found.to_markdown().replace("\\", ""))


@pytest.mark.parametrize("name", PANEL_TESTS)
def test_every_test_has_a_sensitivity_table_and_one_of_units(name):
    y = panel(n_units=5, n_periods=40)
    result = call(name, y, **QUICK)
    units = result.unit_table()
    frame = units.to_frame().set_index("unit").rename_axis(result.units.index.name)
    np.testing.assert_array_equal(frame["statistic"], result.units["statistic"])
    x = [pr.simulate.random_walks(5, 40, 3)] if result.options.get("x") == ["x1"] else []
    varied = pr.sensitivity(name, y, *x, **QUICK)
    assert len(varied.results) > 1
    for found in (units, varied):
        copy = pr.Table.from_json(found.to_json())
        assert copy == found and copy.to_latex(digits=1) == found.to_latex(digits=1)
        assert not CODE.search(found.to_markdown().replace("\\", ""))


def test_units_are_printed_with_their_own_coefficients():
    y = pr.Panel(FIRMS, "inv").values
    root = np.polyfit(y[:-1, 0], y[1:, 0], 1)[0]
    lines = str(pr.ips(FIRMS, value="inv", lags=0, **QUICK).unit_table()).splitlines()
    assert "AR coefficient" in lines[2] and lines[4].split()[-3:] == [f"{root:.3f}", "0", "19"]
    estimate = pr.dols(FIRMS, "value", value="inv")
    slope, error = estimate.units.iloc[2, 0], estimate.unit_std_errors.iloc[2, 0]
    assert f" 3 {slope:.4f} ({error:.4f})" in words(estimate.unit_table())


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: pr.describe(FIRMS, lags=1), "no option 'lags'"),
        (lambda: pr.dependence(FIRMS, residuals=True), "leave out residuals"),
        (lambda: pr.dependence(FIRMS, lags="many"), "'aic'"),
        (lambda: pr.causality(FIRMS, "inv"), "two or more"),
        (lambda: pr.sensitivity("ips", FIRMS, value="inv", lags=[]), "lags is empty"),
        (lambda: pr.sensitivity("ips", FIRMS, value="inv", lags=[1, "x"], **QUICK), "'aic'"),
        (lambda: pr.sensitivity(pr.fmols, FIRMS, **MODEL), "must return a Result"),
        (lambda: pr.table([pr.describe(FIRMS), FIRMS]), "not a DataFrame"),
    ],
)
def test_a_wrong_request_is_refused(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_labels_say_what_the_number_is():
    found = pr.table(FIRMS, "inv", ["cips", "cd", "westerlund"], "c", x="value", **QUICK)
    head = found.to_markdown().splitlines()[2]
    for label in ("CIPS (extra regressors)", "CD (ADF residuals)", "Westerlund (standardised)"):
        assert label in head
    assert "(extra" not in str(pr.table(FIRMS, "inv", ["cips"], **QUICK))
    raw = words(pr.table([pr.cd(FIRMS, value="inv", residuals=True, **QUICK)]))
    assert "ADF" not in raw and "Lags" not in raw and "stationarity" not in raw


def test_a_unit_that_lacks_a_variable_is_left_out_of_its_cells():
    data = FIRMS.assign(inv=FIRMS["inv"].mask(FIRMS["firm"] == 3))
    options = {"trend": "c", "differences": False, "method": "none"}
    alone = pr.table(data, ["inv", "value"], ["ips"], **options)
    assert [result.n_units for result in alone.results.values()] == [9, 10]
    assert "inv: Left out 1 unit (3)" in alone.to_markdown()
    for value, x in (("inv", "value"), ("value", "inv")):
        (found,) = pr.table(data, value, ["kao"], x=x, **options).results.values()
        rest = pr.kao(FIRMS.query("firm != 3"), x, value=value, method="none")
        assert found.statistic == rest.statistic
    both_ways = pr.causality(data, ["inv", "value"], method="none")
    assert both_ways.to_frame()["units"].tolist() == [9, 9]


@pytest.fixture(scope="module")
def section(tmp_path_factory):
    """The manual's own program, in a folder of its own."""
    manual = (Path(__file__).parents[2] / "docs/tables.md").read_text(encoding="utf-8")
    code = re.search(r"(?s)```python\n(.*?)```", manual)[1]
    assert len(code.strip().splitlines()) < 15
    folder, names = tmp_path_factory.mktemp("paper"), {}
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        exec(code, names)
    return names["paper"], folder


def test_an_empirical_section_is_one_file_that_needs_no_editing(section):
    paper, folder = section
    document, latex = docx.Document(folder / "paper.docx"), (folder / "paper.tex").read_text()
    assert len(document.tables) == latex.count(r"\label{tab:") == latex.count(r"\caption") == 6
    assert len(document.tables[4].columns) == 7  # the six estimates
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    text = "\n".join([*cells, *(paragraph.text for paragraph in document.paragraphs)])
    assert not CODE.findall(text) and "n/a" not in cells and "continued" not in text + latex
    for copy in (pr.Table.from_json(paper.to_json()), pickle.loads(pickle.dumps(paper))):
        assert copy == paper and str(copy) == str(paper) and copy.to_csv() == paper.to_csv()
    cited = " ".join(paper.references)
    assert all(name in cited for name in ("Dumitrescu", "Westerlund", "Mark, N.", "Bailey"))


@pytest.mark.outside
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_the_section_compiles_within_the_margins(section):
    folder, result = section[1], pr.ips(FIRMS, value="inv", **QUICK)
    more = [result.unit_table().to_latex(), result.to_latex(caption="50% & more", label="a_b")]
    start = r"\documentclass[a4paper]{article}\usepackage{booktabs}\begin{document}\input{paper}"
    (folder / "main.tex").write_text("\n".join([start, *more, r"\end{document}"]))
    command = ["pdflatex", "-interaction=nonstopmode", "main.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
    assert done.returncode == 0 and not re.findall("Overfull.*|Float too large.*", done.stdout)
    assert r"\newlabel{a_b}{{8}" in (folder / "main.aux").read_text()


@pytest.mark.parametrize(
    ("flags", "make"),
    [
        ("inv value --describe", lambda: pr.describe(FIRMS, ["inv", "value"])),
        ("--dependence --lags 1 --reps 19", lambda: pr.dependence(FIRMS, lags=1, reps=19)),
        ("--causality --lags 2 --reps 19", lambda: pr.causality(FIRMS, lags=2, reps=19)),
        (
            "inv --test ips --sensitivity --lags 1,2 --reps 19",
            lambda: pr.sensitivity(pr.ips, FIRMS, value="inv", lags=[1, 2], reps=19),
        ),
        (
            "inv --test ips --unit-table --reps 19",
            lambda: pr.ips(FIRMS, value="inv", reps=19).unit_table(),
        ),
        ("inv --test cce --x value --unit-table", lambda: pr.cce(FIRMS, **MODEL).unit_table()),
    ],
)
def test_the_command_line_writes_each_table_in_every_format(flags, make, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    FIRMS.to_csv("firms.csv", index=False)
    files = [f"--out=t.{suffix}" for suffix in "tex md html xlsx docx csv json txt".split()]
    style = "--caption Mine --label tab:mine --digits 1 --no-notes".split()
    for _ in range(2):  # the second run may overwrite the first's files
        assert main(["firms.csv", *flags.split(), *files, *style]) == 0
    expected = make()
    latex = expected.to_latex(caption="Mine", label="tab:mine", digits=1, notes=False)
    assert Path("t.tex").read_text(encoding="utf-8") == latex + "\n"
    stored = pr.Table.from_json(Path("t.json").read_text())
    pd.testing.assert_frame_equal(stored.to_frame(), expected.to_frame())


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--sensitivity", "needs a test"),
        ("--describe --lags 1", "no option 'lags'"),
        ("--causality --x ld", "leave out --test and --x"),
        ("--describe --table", "not allowed with"),
        ("--describe --label a --out t.md", "ends in one of .tex"),
        ("--describe --digits 99 --out t.md", "digits"),
    ],
)
def test_the_command_line_refuses_flags_that_would_do_nothing(flags, message, capsys):
    try:
        code = main(["--example", *flags.split()])
    except SystemExit as stop:
        code = stop.code
    assert code == 2 and message in capsys.readouterr().err
