"""The formula's p-value beside the default one, and the sentence that says why they differ."""

import json

import numpy as np
import pytest

import panelroots as pr
from error_kinds import arguments, series
from panelroots.cli import main
from panels import TESTS

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def draw(kind, root=1.0, seed=0):
    return series(kind, np.random.default_rng(seed), 20, 50, root)


@pytest.mark.parametrize("name", TESTS)
def test_it_is_what_the_formula_gives(name):
    data = arguments(name, "Gaussian", np.random.default_rng(0), 8, 50)
    result = TESTS[name](*data, reps=19)
    if "pvalue_textbook" not in result.details:
        with pytest.raises(ValueError, match="no formula"):
            TESTS[name](*data, method="asymptotic")
        assert "textbook" not in result.summary()
        return
    formula = TESTS[name](*data, method="asymptotic")
    assert result.details["pvalue_textbook"] == formula.pvalue
    assert "textbook p-value" in result.summary() and "textbook p-value" in result.to_html()
    assert "textbook" not in formula.summary()


@pytest.mark.parametrize(
    ("test", "kind", "root", "words"),
    [
        (pr.ips, "Negative MA", 1, "changes to be reversed"),
        (pr.ips, "Falling volatility", 1, "constant volatility"),
        (pr.ips, "Monthly seasons", 1, "seasonal means"),
        (pr.ips, "Stray values", 1, "outliers"),
        (pr.ips, "Fading growth", 1, "common to the units"),
        (pr.cips, "Falling volatility", 1, "constant volatility"),
        (pr.hadri, "Gaussian", 0.6, "how slowly"),
    ],
)
def test_the_sentence_names_the_feature_that_was_planted(test, kind, root, words):
    results = [test(draw(kind, root, seed), reps=99) for seed in range(20)]
    for result in results:
        differs = result.reject() != (result.details["pvalue_textbook"] <= 0.05)
        assert differs == ("disagreement" in result.details)
    said = [r for r in results if "disagreement" in r.details]
    assert len(said) >= 8 and np.mean([words in r.details["disagreement"] for r in said]) > 0.8
    assert said[0].details["disagreement"] in " ".join(said[0].summary().split())


def tables(**options):
    y = draw("Falling volatility")
    grid = pr.table({"y": y}, tests=["ips", "union"], trend="c", reps=99, **options)
    return grid, pr.table([pr.ips(y, reps=99), pr.fmols(y, draw("Gaussian"))], **options)


def test_tables_show_it_on_request():
    result = pr.ips(draw("Falling volatility"), reps=99)
    for plain, table in zip(tables(), tables(textbook=True), strict=True):
        assert "textbook" not in plain.summary().lower()
        assert "pvalue_textbook" not in plain.to_frame()
        assert table.to_frame()["pvalue_textbook"][0] == result.details["pvalue_textbook"]
        for text in (table.summary(), table.to_latex(), table.to_markdown(), table.to_html()):
            assert "textbook p" in text and "assumes constant volatility" in " ".join(text.split())
        assert pr.Table.from_json(table.to_json()).summary() == table.summary()


def test_the_command_line_has_a_flag_for_it(capsys):
    assert main(["--example", "q", "--tests", "ips", "--reps", "19", "--textbook", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["textbook"] is True
