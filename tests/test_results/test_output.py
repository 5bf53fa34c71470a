import dataclasses
import inspect
import json
import pickle
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panels import PANEL_TESTS, TESTS, call, panel

HOSTILE = ["<script>alert(1)</script>", r"$\bad{$ & 50%_#", "=1+1", "NA", "007", "a|b\nc"]
FRAME = pd.DataFrame(
    panel(n_units=6, n_periods=40), pd.period_range("1990Q1", periods=40, freq="Q"), HOSTILE
)


def only_plain(value):
    if type(value) is dict:
        return all(type(key) is str and only_plain(item) for key, item in value.items())
    return (
        all(map(only_plain, value))
        if type(value) is list
        else type(value) in (str, int, float, bool, type(None))
    )


@pytest.mark.parametrize("name", PANEL_TESTS)
@pytest.mark.parametrize("method", ["simulated", "none"])
def test_results_survive_json_and_pickle(name, method):
    result = call(name, FRAME, method=method, reps=np.int64(19))
    assert only_plain(result.to_dict(data=True))
    stored = json.loads(result.to_json(), parse_constant=pytest.fail)
    assert stored["format_version"] == 1 and stored["options"]["version"] == pr.__version__
    for copy in (
        pr.Result.from_json(result.to_json(data=True)),
        pickle.loads(pickle.dumps(result)),
    ):
        assert copy == result and copy.summary() == result.summary()
        assert copy.critical_values == result.critical_values and copy.options == result.options
        pd.testing.assert_frame_equal(copy.units, result.units)
        for key, detail in result.details.items():
            assert (
                detail.equals(copy.details[key])
                if hasattr(detail, "equals")
                else detail == copy.details[key]
            )
    assert list(result.units.columns[:4]) == ["statistic", "pvalue", "lags", "nobs"]


@pytest.mark.parametrize(
    "path", sorted((Path(__file__).parents[1] / "stored").glob("*.json")), ids=lambda p: p.name
)
def test_stored_results_open_whole(path):
    """These files were written by releases. Never regenerate them."""
    result = pr.Result.from_json(path.read_text())
    assert result.to_dict(data=True) == json.loads(path.read_text())
    assert result.name in result.summary() and result.plot().axes


def test_foreign_and_newer_json_is_refused():
    stored = pr.ips(FRAME, reps=19).to_dict()
    for change, message in (
        ({"format_version": 2}, "upgrade"),
        ({"format": "other"}, "not written"),
        ({"units": 3}, "damaged"),
    ):
        with pytest.raises(ValueError, match=message):
            pr.Result.from_json(json.dumps({**stored, **change}))


def test_result_is_frozen_and_consistent():
    result = pr.fisher(FRAME, combine="pm")
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.pvalue = 0
    assert (
        result.statistics.index[0] == "pm"
        and type(result.statistic) is type(result.pvalue) is float
    )
    assert [result.reject(a) for a in (0.01, 0.05, 0.1)] == [
        result.statistic > c for c in result.critical_values.values()
    ]
    assert result.options["reps"] >= 1999 and result.options["max_lags"] == 5
    with pytest.raises(ValueError, match="no p-value"):
        pr.ips(FRAME, method="none").reject()


def test_signatures_show_the_shared_keywords():
    for function in TESTS.values():
        method = inspect.signature(function).parameters["method"]
        assert method.default == "auto" and method.kind is method.KEYWORD_ONLY


def test_summary_states_both_hypotheses_and_stays_short():
    y = pr.simulate.autoregressive(10_000, 20, root=0.5)
    y[9] = np.nan
    result = pr.ips(y, method="asymptotic")
    for words in (result.null, result.alternative, "Reject the null at 5%", "10,000 units"):
        assert words in result.summary()
    assert len(result.summary()) < 1500 and len(result._repr_html_()) < 150_000
    assert "no proof" in pr.hadri(FRAME.diff(), reps=99).summary()


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_names_stay_text_in_a_self_contained_report(tmp_path):
    series = FRAME.stack().swaplevel().rename(HOSTILE[0])
    pr.diagnose(series, reps=39).to_html(tmp_path / "report.html")
    estimate = pr.fmols(FRAME, {HOSTILE[0]: FRAME.iloc[::-1].to_numpy()})
    for html in (estimate.to_html(), (tmp_path / "report.html").read_text()):
        page = Page(html)
        assert "script" not in page.tags and all(name in page.text for name in HOSTILE)
    assert page.links and all(link.startswith("data:image/png") for link in page.links)


def test_names_stay_text_in_tables():
    results = dict.fromkeys(HOSTILE, pr.llc(FRAME, reps=19))
    latex, markdown = pr.to_latex(results), pr.to_markdown(results)
    assert r"\$\textbackslash{}bad\{\$ \& 50\%\_\#" in latex and "& adjusted t &" in latex
    assert "<script>" not in markdown and r"a\|b c" in markdown
    assert {line.replace(r"\|", "").count("|") for line in markdown.splitlines()} == {8}


def test_plots_show_the_numbers():
    result = pr.cips(FRAME, reps=199)
    units, null = result.plot().axes
    drawn = np.concatenate([line.get_xdata() for line in units.lines[:-1]])
    np.testing.assert_allclose(np.sort(drawn), np.sort(result.units["statistic"]))
    assert [line.get_xdata()[0] for line in null.lines] == [
        result.critical_values[0.05],
        result.statistic,
    ]
    assert pr.cd(FRAME, reps=19).plot("correlations").axes[0].images[0].get_array().shape == (6, 6)
    assert len(pr.panic(FRAME, n_factors=2, method="none").plot("factors").axes[0].lines) == 2
    assert (
        pr.Panel(panel("gapped")).plot().axes[1].images[0].get_array().sum()
        == np.isnan(panel("gapped")).sum()
    )
    with pytest.raises(ValueError, match="'units', 'null'"):
        result.plot("factors")


def test_experiment_rates_and_plots():
    null, power = (
        pr.simulate.experiment(
            "ips", lambda seed, r=root: pr.simulate.autoregressive(5, 30, seed, root=r), 200
        )
        for root in (1, 0.6)
    )
    rate = np.mean(null.pvalues <= 0.05)
    assert null.rejection_rates.loc[0.05].tolist() == pytest.approx(
        [rate, np.sqrt(rate * (1 - rate) / 200)]
    )
    assert np.abs(null.plot().axes[0].lines[-1].get_ydata()).max() < 0.1
    size, curve = power.plot(null).axes[0].lines[-1].get_data()
    assert (np.array(curve) >= size).all()


def test_estimate_tests_a_given_value():
    y, x, _ = pr.simulate.cointegrated(10, 80, k=2, beta=2)
    found = pr.dols(y, x)
    expected = ((found.units - [2, 0]) / found.unit_std_errors).sum() / np.sqrt(10)
    np.testing.assert_allclose(found.test([2, 0])["textbook_statistic"], expected)
    assert found.test(2)["pvalue"].min() > 0.01 > found.pvalues.max()
    assert pickle.loads(pickle.dumps(found)).to_dict() == json.loads(found.to_json())


def test_version_is_the_same_everywhere():
    root = Path(__file__).parents[2]
    assert f'version = "{pr.__version__}"' in (root / "pyproject.toml").read_text()
    assert f"version: {pr.__version__}\n" in (root / "CITATION.cff").read_text()
    assert f"VERSION {pr.__version__} " in (root / "CMakeLists.txt").read_text()
