"""What exports say under a table, the options that they take, and the references."""

import io
import json
import pickle
import re
from pathlib import Path

import docx
import numpy as np
import openpyxl
import pytest

import panelroots as pr
from panelroots._results import bibliography
from panelroots._statistics.catalogue import CATALOGUE

FIRMS = pr.datasets.grunfeld()
QUICK = {"reps": 99, "threads": 1}
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def exports(found, **style):
    found.to_docx(word := io.BytesIO(), **style)
    found.to_excel(excel := io.BytesIO(), **style)
    document, book = docx.Document(word), openpyxl.load_workbook(excel)
    cells = (cell for part in document.tables for row in part.rows for cell in row.cells)
    return {
        "latex": found.to_latex(**style),
        "markdown": found.to_markdown(**style).replace("\\", ""),
        "html": re.sub(r'src="data:[^"]*"', "", found.to_html(**style)),
        "word": " ".join(item.text for item in [*cells, *document.paragraphs]),
        "excel": " ".join(str(cell.value) for page in book for row in page for cell in row),
    }


@pytest.fixture(scope="module", params=["result", "estimate", "report", "table", "describe"])
def found(request):
    """Of data with a note on their reading, and one with advice."""
    names = dict(enumerate(["France", "Spain", "Chile", "Peru", "World"], 1))
    data = FIRMS.query("firm <= 5").assign(firm=lambda table: table["firm"].map(names))
    return {
        "result": lambda: pr.ips(data, value="inv", lags=1, max_lags=3, **QUICK),
        "estimate": lambda: pr.fmols(data, "value", value="inv"),
        "report": lambda: pr.diagnose(data, value="inv", **QUICK),
        "table": lambda: pr.table(data, "inv", ["ips"], lags=1, max_lags=3, **QUICK),
        "describe": lambda: pr.describe(data, "inv"),
    }[request.param]()


def test_the_reader_gets_the_finding_and_the_analyst_the_advice(found):
    assert "Panel(data).drop" in str(found)
    for item in (found, type(found).from_json(found.to_json()), pickle.loads(pickle.dumps(found))):
        for name, text in exports(item).items():
            assert "(World) looks like an aggregate" in text, name
            assert not re.findall(r"Panel\(data|taken as|no effect|tvalues", text), name


def test_exports_take_a_caption_and_notes(found):
    for name, text in exports(found, caption="My title", notes=False).items():
        assert "My title" in text and "aggregate" not in text, name
    for name, text in exports(found, notes="Source: mine.").items():
        assert "Source: mine." in text and "aggregate" not in text, name
    latex = found.to_latex(caption="A & B", label="tab:a_b")
    assert r"\caption{A \& B}\label{tab:a_b}" in latex and r"\begin{table}" in latex


def test_digits_round_the_statistics_and_not_the_pvalues_or_counts():
    result = pr.ips(FIRMS, value="inv", method="asymptotic")
    for name, text in exports(pr.table([result]), digits=6).items():
        assert name == "excel" or f"{result.statistic:.6f}" in text, name
        assert name == "excel" or f"({result.pvalue:.3f})" in text, name
    assert f"| {result.statistic:.1f} | {result.pvalue:.4f} | 10 |" in result.to_markdown(digits=1)


@pytest.mark.parametrize(
    "style",
    [{"label": "a}b"}, {"caption": 3}, {"caption": ["a", "b"]}, {"digits": -1}, {"notes": None}],
)
def test_a_wrong_option_is_named(style):
    with pytest.raises(ValueError, match=next(iter(style))):
        pr.describe(FIRMS).to_latex(**style)


def test_a_failed_cell_gives_the_reader_its_cause_and_no_call():
    y = pr.simulate.random_walks(5, 30)
    y[:, 2] = 1
    table = pr.table({"a": y, "b": pr.simulate.random_walks(5, 30)}, tests=["ips"], method="none")
    assert "bad_units" in str(table) and "bad" not in table.to_markdown()
    assert "unit 2 is constant" in table.to_markdown()
    assert "[a" in table.to_markdown() and "[a" not in table.to_markdown(notes=False)


def test_notes_are_strings_with_a_kind_and_an_audience():
    result = pr.ips(pr.Panel(FIRMS, "inv").drop(1), lags=1, max_lags=3, **QUICK)
    for notes in (result.notes, pr.Result.from_json(result.to_json()).notes):
        assert type(notes) is tuple and notes[1] == "Left out 1 unit (1)."
        kinds = [(note.kind, note.audience) for note in notes]
        assert kinds == [("layout", "analyst"), ("sample", "reader"), ("option", "analyst")]


def test_the_reading_notes_of_old_files_stay_out_of_exports():
    """0.2.0 marked them by their positions in JSON, and by a class in pickles."""
    stored = json.loads(
        (Path(__file__).parents[1] / "stored/0.2.0/estimate_fmols.json").read_text()
    )
    stored |= {"notes": ["Kept.", "Column t was the time."], "routine_notes": [1]}
    old = pr.Estimate.from_json(json.dumps(stored))
    assert "Kept." in old.to_markdown() and "Column" not in old.to_markdown()
    assert old.to_dict()["routine_notes"] == [1] and "Fully modified OLS" in old.references[0]
    note = pickle.loads(b"\x80\x02cpanelroots._errors\nRoutine\nX\x05\x00\x00\x00Read.\x85\x81.")
    assert (note, note.audience) == ("Read.", "analyst")


@pytest.mark.parametrize("entry", CATALOGUE.values(), ids=CATALOGUE)
def test_the_bibliography_has_what_each_function_cites(entry):
    cited = " ".join(map(str, bibliography.works_of([entry.name])))
    assert all(word in cited for word in re.findall(r"\d{4}|[A-Z][\w-]+", entry.citation))


def test_references_are_text_and_bibtex():
    result = pr.dumitrescu_hurlin(FIRMS, "value", value="inv", method="none")
    assert result.references == (
        "Dumitrescu, E.-I. and Hurlin, C. (2012). Testing for Granger non-causality in "
        "heterogeneous panels. Economic Modelling 29, 1450-1460.",
    )
    for line in ("@article{dumitrescu2012,", "for {Granger} non", "pages = {1450--1460}"):
        assert line in result.to_bibtex()
    keys = [work.key for work in bibliography.works()]
    assert len(set(keys)) == len(keys)


def test_a_report_draws_one_plot_above_its_results():
    y = pr.simulate.random_walks(5, 30)
    y[3, 2] = np.nan
    assert pr.diagnose(y, **QUICK).to_html().partition("<table")[0].count("<img") == 1
