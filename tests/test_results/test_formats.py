"""Every format holds the numbers and the notes, fits its page, and keeps labels as text."""

import csv
import dataclasses
import io
import json
import re
import shutil
import subprocess
import warnings
from html import unescape
from pathlib import Path

import docx
import numpy as np
import openpyxl
import pandas as pd
import pytest

import panelroots as pr
from panelroots import _figures

STORED = Path(__file__).parents[1] / "stored/other_kinds"
QUICK = {"reps": 99, "threads": 1}
LABELS = [
    "=1+1",
    "@SUM(A1)",
    "#N/A",
    "<script>alert(1)</script>",
    r"$\bad{$ & 50%_#~^",
    "国内生产总值",
    "Δπ Côte Łódź Đắk",
    "GDP per capita, PPP (constant 2017 international $), seasonally adjusted",
    "NY.GDP.MKTP.KD.ZG_a_long_name_without_spaces",
]
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def walks(seed=0, n_units=6):
    return pr.simulate.random_walks(n_units, 30, seed)


@pytest.fixture(scope="module")
def table():
    data = {label: walks(k) for k, label in enumerate([*LABELS, "a|b\nc\x01"])}
    data[LABELS[0]][:, 2] = 1
    return pr.table(data, tests=["llc", "ips"], **QUICK)


@pytest.fixture(scope="module")
def report():
    return pr.diagnose(pr.Panel(pr.datasets.grunfeld(), "inv").log(), **QUICK)


@pytest.fixture(scope="module")
def estimate():
    return pr.dols(walks(), {LABELS[7]: walks(1) * 1e6, "Δx": walks(2)}, lags=1, leads=1)


def word_text(found):
    file = io.BytesIO()
    found.to_docx(file)
    document = docx.Document(file)
    cells = (cell for part in document.tables for row in part.rows for cell in row.cells)
    return "\n".join(item.text for item in [*cells, *document.paragraphs])


def workbook(found):
    file = io.BytesIO()
    found.to_excel(file)
    return openpyxl.load_workbook(file)


def readable(found):
    """Each format, as the text that a reader would see."""
    cells = [cell.value for row in workbook(found).worksheets[0] for cell in row]
    texts = {
        "text": str(found),
        "markdown": unescape(re.sub(r"\\(.)", r"\1", found.to_markdown())),
        "html": unescape(re.sub("<[^>]*>", "", found.to_html())),
        "word": word_text(found).replace("−", "-"),
        "excel": " ".join(f"{c:.2f}" if isinstance(c, float) else str(c) for c in cells),
        "latex": found.to_latex().replace("\\%", "%"),
    }
    return {name: " ".join(text.split()) for name, text in texts.items()}


def test_every_format_has_the_numbers_the_labels_and_the_footnotes(table):
    numbers = [f"{abs(value):.2f}" for value in table.to_frame()["statistic"].dropna()]
    phrases = [
        "every unit has a unit root",
        "by BIC",
        "99 replications",
        "at 1%",
        "Order, by tests at 5%",
    ]
    for name, text in readable(table).items():
        labels = LABELS if name != "latex" else ["国内生产总值"]
        for wanted in [*numbers, *labels, *phrases, "unit 2 is constant", "Im, Pesaran and Shin"]:
            assert wanted in text, (name, wanted)


def test_stars_follow_the_pvalues(table):
    cells = re.findall(r"-?\d+\.\d\d(\**) +\((<?)([\d.]+)\)", str(table))
    pvalues = table.to_frame()["pvalue"].dropna()
    assert sorted(float(p) for _, _, p in cells) == sorted(pvalues.round(3))
    for stars, bound, p in cells:
        assert len(stars) == sum(float(p) <= level for level in (0.01, 0.05, 0.1))
        assert bool(bound) == (float(p) == 0.01)


def test_labels_are_no_formulas_and_no_markup(table, tmp_path):
    book = workbook(table)
    assert {cell.data_type for page in book for row in page for cell in row} == {"s", "n"}
    stored = pd.DataFrame(list(book["Cells"].values)[1:], columns=next(book["Cells"].values))
    np.testing.assert_allclose(stored["statistic"].astype(float), table.to_frame()["statistic"])
    table.to_csv(tmp_path / "table.csv")
    with open(tmp_path / "table.csv", encoding="utf-8-sig") as file:
        names = list(dict.fromkeys(row["variable"] for row in csv.DictReader(file)))
    assert names[:-1] == ["'=1+1", "'@SUM(A1)", *LABELS[2:]]
    assert "<script" not in table.to_html() + table._repr_html_() + table.to_markdown()
    rows = [line for line in table.to_markdown().splitlines() if line.startswith("|")]
    assert {line.replace(r"\|", "").count("|") for line in rows} == {6}


@pytest.mark.parametrize("label", ["a;=1+1", 'a;"@b"', "a; -1;+2", "\t=1", "＝1", ("a;=1", 2)])
@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_of_csv_is_a_formula_whatever_separates_them(label, separator):
    text = pr.table({label: walks()}, tests=["hadri"], method="none").to_csv()
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
    assert not [cell for cell in cells if re.match(r'[\s"]*[-=+@＝]', cell) and not is_number(cell)]


def is_number(text):
    return re.fullmatch(r"-?\d+\.\d+", text)


def test_a_workbook_keeps_labels_that_look_like_its_escapes(tmp_path):
    labels = ["gdp_x2020_real", "_x0041_x0042_", "_x005F_", "a_x000d_"]
    found = pr.table(dict.fromkeys(labels, walks()), tests=["ips"], method="none")
    found.to_excel(tmp_path / "table.xlsx")
    book = pd.read_excel(tmp_path / "table.xlsx", None, header=None, engine="calamine")
    assert len(book) == 2 and all(set(labels) <= set(page[0]) for page in book.values())
    assert all(label in word_text(found) for label in labels)


def test_no_format_holds_a_control_character():
    label = "a\x00b\x1b[31m\x07\x9b\rc"
    frame = pd.DataFrame(walks()).add_prefix(label)
    y, x = pr.Panel(frame), {label: frame.iloc[::-1].to_numpy()}
    y.name = label
    result = pr.kao(y, x, method="none")
    tables = pr.table({label: y}, tests=["ips"], method="none"), pr.table({label: result})
    for found in (result, pr.fmols(y, x), pr.diagnose(y, x, **QUICK), *tables):
        texts = [repr(found), str(found), found._repr_html_(), found.to_html(), found.to_json()]
        texts += [found.to_latex(), found.to_markdown(), *readable(found).values()]
        texts += [found.to_csv()] if found in tables else []
        assert not [text for text in texts if re.search("[\x00\x1b\x07\x9b\r]", text)]


@pytest.mark.parametrize("width", [40, 60, 80, 110])
def test_text_fits_its_width_and_loses_nothing(width):
    found = pr.table(walks(), tests="llc ips fisher breitung hadri".split(), method="asymptotic")
    text = found.summary(width)
    assert max(map(len, text.splitlines())) <= width
    assert len(re.findall(r"\(<?\d\.\d{3}\)", text)) == 20


@pytest.mark.outside
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_latex_compiles_within_the_margins(table, report, estimate, tmp_path):
    tests = "llc ips fisher breitung hadri harris_tzavalis cips ploberger_phillips".split()
    result = pr.pedroni(walks(), walks(1), **QUICK)
    sources = [
        table.to_latex(),
        pr.table(walks(), tests=tests, **QUICK).to_latex(),
        pr.table({label: [result, estimate] for label in LABELS[4:]}).to_latex(),
        pr.to_latex(dict.fromkeys(LABELS[5:], result)),
        pr.to_latex([estimate, estimate]),
        estimate.to_latex(),
        report.to_latex(),
    ]
    start = r"\documentclass[a4paper]{article}\usepackage{booktabs}\begin{document}"
    document = "\n".join([start, "\n\\clearpage\n".join(sources), r"\end{document}"])
    (tmp_path / "paper.tex").write_text(document, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0 and not re.findall("Overfull.*|Float too large.*", done.stdout)


def test_reports_and_estimates_survive_json(report, estimate):
    for found in (report, estimate):
        copy = type(found).from_json(found.to_json())
        assert copy.to_dict() == found.to_dict() and copy.summary() == found.summary()
        assert copy.to_latex() == found.to_latex() and copy.to_markdown() == found.to_markdown()
    pd.testing.assert_frame_equal(copy.test(2), estimate.test(2))
    pd.testing.assert_frame_equal(copy.conf_int(0.9), estimate.conf_int(0.9))
    pd.testing.assert_series_equal(copy.nobs, estimate.nobs)
    assert "e-0" in estimate.summary()  # a coefficient of about 1e-7 is not printed as 0.0000
    with pytest.raises(ValueError, match=r"Report\.from_json"):
        pr.Result.from_json(report.to_json())


@pytest.mark.parametrize(
    ("name", "t_at_one"), [("group_mean", 0.561687), ("pooled", 0.690735), ("report", None)]
)
def test_files_of_the_first_release_open_whole(name, t_at_one):
    """Never regenerate them. `t_at_one` is what that release's `test(1)` gave."""
    source = (STORED / f"version1_{name}.json").read_text()
    found = (pr.Report if name == "report" else pr.Estimate).from_json(source)
    stored, again = json.loads(source), found.to_dict(data=True)
    assert {key: again[key] for key in stored} == stored and found.to_latex()
    assert all(note in word_text(found) for note in stored["notes"])
    if t_at_one is not None:
        assert found.test(1)["textbook_statistic"].item() == pytest.approx(t_at_one, abs=1e-6)


def test_a_summary_tells_what_was_fitted_and_how_precise_the_pvalue_is():
    base = pr.ips(walks(), method="simulated", **QUICK)
    model = {"summary": "One MA(1) for all units.", "data": [1, 2], "fit": {"ma": [-0.5]}}
    caution = "Too few periods to fit a null."
    result = dataclasses.replace(
        base,
        details={"null_model": model, "pvalue_se": 0.0125},
        notes=(caution,),
        critical_values={0.1: -1.3},
    )
    copy = pr.Result.from_json(result.to_json())
    assert copy.details == result.details and copy.plot("null").axes
    for text in (copy.summary(), copy._repr_html_()):
        assert model["summary"] in text and "Monte Carlo error 0.0125" in text and caution in text
    assert all(caution in text for text in readable(pr.table([copy])).values())
    assert dataclasses.replace(result, critical_values={}).plot("null").axes


def test_a_pvalue_at_its_floor_prints_as_a_bound():
    result = pr.ips(np.diff(walks(), axis=0), reps=149, threads=1)
    assert result.pvalue == pytest.approx(1 / 150)
    assert "<0.0067" in result.summary() and "(<0.007)" in str(pr.table([result]))


def labels_in(figure):
    figure.draw_without_rendering()
    return {item.get_text() for item in figure.findobj(lambda item: hasattr(item, "get_text"))}


@pytest.mark.parametrize("n_units", [17, 120])
def test_plots_name_the_units_or_at_least_the_extremes(n_units):
    frame = pd.DataFrame(walks(n_units=n_units)).add_prefix("unit ")
    result = pr.ips(frame, method="none")
    for figure, ranks in (
        (pr.Panel(frame).plot(), frame.iloc[-1]),
        (result.plot(), result.units["statistic"]),
    ):
        named = labels_in(figure) & set(frame.columns)
        assert len(named) == n_units if n_units < 50 else len(named) >= 10
        assert {ranks.idxmin(), ranks.idxmax()} <= named


def test_a_missing_font_is_named(monkeypatch):
    monkeypatch.setattr(_figures, "_fonts_for", lambda letters: ((), letters))
    result = pr.ips(pd.DataFrame(walks(n_units=3), columns=["北京", "上海", "Köln"]), method="none")
    with pytest.warns(UserWarning, match="Install Noto Sans CJK") as caught:
        result.plot()
    assert "北京" in str(caught[0].message) and "Köln" not in str(caught[0].message)
    assert "Noto Sans CJK" in result.to_html()


def test_an_installed_font_is_found():
    """matplotlib's own STIX has these letters, and its default font does not."""
    frame = pd.DataFrame(walks(n_units=2), columns=["𝒜", "𝒞"])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert {"𝒜", "𝒞"} <= labels_in(pr.Panel(frame).plot())
