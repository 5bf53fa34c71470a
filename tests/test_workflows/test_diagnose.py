import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import panelroots as pr
from panelroots._results.text import pvalue_of
from panelroots._workflows.battery import Battery

sim = pr.simulate
CITATION = re.compile(r"(not rejected|rejected) \(([^()]*, p [=<] [^()]*)\)")


def assert_agrees_with_its_table(report):
    """Reads the report as its reader would, knowing nothing of how it was written."""
    rows = {report.labels[key]: result for key, result in report.results.items()}
    rejects = {key: result.reject(report.level) for key, result in report.results.items()}
    text, cited = report.conclusion, set()
    assert len(rows) == len(report.results) and text.startswith(report.answer)
    for verdict, citations in CITATION.findall(text):
        for citation in citations.split("; "):
            label, p = citation.split(", p ")
            assert p.replace("= ", "").replace(" ", "") == pvalue_of(rows[label])
            assert rows[label].reject(report.level) == (verdict == "rejected")
            cited.add(label)
    assert len(re.findall(", p [=<] ", text)) == len(cited)
    assert cited == {label for label in rows if " on x: " not in label}
    claims = {
        "I(0)": {"ips": True, "adf_average": True},
        "mixed": {"ips": True, "hadri_demeaned": True, "adf_average": True},
        "I(1)": {"ips": False},
        "I(2)": {"ips": False, "ips_differences": False, "hadri_differences": True},
    }
    for key, rejected in claims.get(report.order, {}).items():
        assert rejects.get(key, rejected) == rejected
    assert report.order in report.answer
    assert ("some units are stationary" in text.lower()) == bool(report.stationary_units)
    assert report.dependent == (rejects.get("cd") or rejects.get("scaled_lm", False))
    assert report.dependent == ("units are dependent" in text)


def diagnose(*data, **options):
    report = pr.diagnose(*data, **{"reps": 199, **options})
    assert_agrees_with_its_table(report)
    return report


def test_the_test_with_a_break_stops_early_only_where_that_cannot_change_its_verdict():
    counts = set()
    for seed in range(12):
        y = sim.autoregressive(6, 40, root=0.9, seed=seed)
        report = pr.diagnose(y, trend="c")
        if found := report.results.get("panel_lm"):
            counts.add(found.options["reps"])
            assert found.reject(0.05) == pr.panel_lm(y, reps=199).reject(0.05)
            assert found.options["reps"] == 199 or found.pvalue > 0.2
    assert counts == {49, 199}


PVALUES = st.sampled_from([0.001, 0.008, 0.01, 0.02, 0.04, 0.045, 0.05, 0.07, 0.5])
COMPUTED = {}


@settings(max_examples=120, deadline=None, derandomize=True, phases=[Phase.generate])
@given(st.data(), st.sampled_from(["auto", "c"]), st.sampled_from([12, 40]), st.booleans())
def test_the_words_agree_with_any_p_values(data, trend, periods, with_x):
    call = Battery.call

    def rigged(battery, test, *panels, **own):
        key = test, periods, len(panels), own.get("method")
        if key not in COMPUTED:
            COMPUTED[key] = call(battery, test, *panels, **own)
        real = COMPUTED[key]
        if own.get("method") == "none":
            return real
        rows = {name: (row[0], data.draw(PVALUES)) for name, row in real.rows.items()}
        units = dict.fromkeys(("pvalue", "calibrated_pvalue"), np.full(6, data.draw(PVALUES)))
        pvalue, columns = rows[real.headline][1], {**real.unit_columns, **units}
        return replace(real, pvalue=pvalue, _rows=rows, _columns=columns)

    y, x = (sim.random_walks(6, periods, seed) for seed in (1, 2))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Battery, "call", rigged)
        report = diagnose(y, x if with_x else None, trend=trend)
    if report.order in ("I(0)", "mixed"):  # the looks that can give these share one level
        allowed = 0.05 if trend == "c" else 0.01 if "ips_no_trend" in report.results else 0.04
        assert report.results["ips"].pvalue <= allowed


@pytest.mark.parametrize("factor", [0, 1])
@pytest.mark.parametrize(
    ("order", "root", "share"),
    [("I(0)", 0.5, 1), ("I(1)", 1, 1), ("I(2)", 1, 1), ("mixed", 0.3, 0.5)],
)
def test_it_finds_the_order_with_the_valid_tests(order, root, share, factor):
    y = sim.autoregressive(16, 120, 1, root=root, share=share, factor=factor, burn_in=30)
    report = diagnose(y.cumsum(axis=0) if order == "I(2)" else y)
    assert (report.order, report.dependent) == (order, bool(factor))
    assert ("cips" in report.results, "llc" in report.results) == (bool(factor), not factor)
    assert {report.results[key].options["bootstrap"] for key in ("ips", "hadri")} == {"fitted"}
    if order == "I(0)":
        assert "only that some units are stationary" in report.conclusion
    if order == "mixed":
        assert set(range(8)) <= set(report.stationary_units) and len(report.stationary_units) < 10


@pytest.mark.parametrize("slope", [0.5, 0.12])
def test_it_adds_trends_whether_they_are_plain_or_slight(slope):
    y = sim.autoregressive(10, 60, root=0.4) + np.outer(np.arange(60), [slope, -slope] * 5)
    report = diagnose(y)
    assert report.order == "I(0)" and "around a linear trend" in report.answer
    assert diagnose(y, trend="c").order != "I(0)"


def test_a_short_wide_panel_is_not_called_mixed():
    assert diagnose(sim.autoregressive(600, 10, root=0.6, burn_in=50)).order == "I(0)"


def test_real_exchange_rates_reject_neither_null():
    report = pr.diagnose(pr.datasets.parity(), value="q", reps=1999)
    assert not (report.results["hadri"].reject() or report.results["ips"].reject())
    assert report.order == "I(1)" and "Slow mean reversion cannot be ruled out" in report.answer


def growing(rng, growth):
    return (
        growth + rng.normal(0, 0.012, (len(growth), 1)) + rng.normal(0, 0.02, growth.shape)
    ).cumsum(0)


def shifted(rng, before, after):
    return np.where(np.arange(40)[:, None] < rng.integers(12, 28, 15), before, after)


def own_parts(seed):
    return sim.autoregressive(15, 50, seed, root=0.5, burn_in=30)


#: How to draw a panel, and what it must seldom be called.
NEVER = {
    "slowing growth": (lambda rng, _: growing(rng, shifted(rng, 0.05, 0.01)), ["I(0)", "I(2)"]),
    "a shift in a mean": (
        lambda rng, _: shifted(rng, 1.0, 0.0) + rng.standard_normal((40, 15)),
        ["mixed", "I(2)"],
    ),
    "a common walk": (
        lambda rng, seed: rng.standard_normal((50, 1)).cumsum(0) + own_parts(seed),
        ["I(0)", "mixed"],
    ),
    "accelerating trends": (
        lambda rng, _: growing(rng, np.linspace(0, 0.03, 40)[:, None] * np.ones(15)),
        ["explosive", "I(0)"],
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize(("draw", "wrong"), NEVER.values(), ids=NEVER)
def test_a_verdict_needs_positive_evidence(draw, wrong):
    rng = np.random.default_rng(0)
    orders = [diagnose(draw(rng, seed), reps=99).order for seed in range(40)]
    assert np.isin(orders, wrong).mean() <= 0.15


def test_an_explosive_panel_is_called_so():
    report = diagnose(sim.autoregressive(10, 80, root=1.06))
    assert report.order == "explosive" and "Take logs" in report.advice


def test_the_table_gives_the_order_of_the_report_whatever_its_tests():
    trends = np.outer(np.arange(60), np.linspace(0.5, 1, 10))
    panels = {
        "flat": sim.autoregressive(10, 60, root=0.5),
        "trending": sim.autoregressive(10, 60, root=0.5) + trends,
        "drifting": sim.random_walks(10, 60) + trends,
        "twice": sim.random_walks(10, 60).cumsum(axis=0),
        "exploding": sim.autoregressive(10, 60, root=1.1),
    }
    expected = {name: pr.diagnose(y, reps=99).order for name, y in panels.items()}
    assert list(expected.values()) == ["I(0)", "I(0)", "I(1)", "I(2)", "explosive"]
    for tests in (["llc"], ["hadri", "cips"]):
        table = pr.table(panels, tests=tests, reps=99)
        assert table.orders == expected
    assert "around a trend" in table.summary(200) and "mixed" not in str(table)


def test_it_says_when_a_break_changes_the_verdict():
    y = sim.autoregressive(10, 100, root=0.3) + 8 * (np.arange(100) > 34)[:, None]
    report = diagnose(pd.DataFrame(y, range(1920, 2020)), trend="c")
    assert report.order == "inconclusive" and "after 1954" in report.answer
    assert "break" not in diagnose(sim.random_walks(8, 60, 1)).answer


def test_a_large_panel_gets_the_same_tests_as_a_small_one():
    small, large = (diagnose(sim.random_walks(*shape)) for shape in ((8, 60), (240, 300)))
    assert (list(small.results), small.order) == (list(large.results), large.order)
    assert large.results["hadri"].n_units == 240 and large.results["panel_lm"].n_units == 120
    assert "evenly spaced" in large.notes[0]


def test_it_describes_gaps_and_dropped_units_and_admits_little_power():
    y = sim.random_walks(5, 20, 1)
    y[:, 2], y[9, 0] = 1, np.nan
    with pytest.warns(UserWarning, match="Dropped 1 unit"):
        report = diagnose(y)
    assert report.dropped == {2: "is constant"}
    assert "1 value within 0" in report.summary() and "little power" in report.conclusion


def test_it_explains_a_disagreement():
    """One common random walk, with stationary noise around it."""
    y = sim.random_walks(1, 200, 2) + 0.3 * sim.autoregressive(12, 200, root=0.5)
    report = diagnose(y)
    assert report.order in ("I(1)", "inconclusive") and report.results["cips"].reject()
    assert "disagree" in report.conclusion and "what they share" in report.conclusion


def test_correlations_that_cancel_are_put_down_to_the_test_that_found_them():
    y = sim.random_walks(9, 60) + sim.random_walks(1, 60, 5) * np.array([1] * 6 + [-1] * 3)
    report = diagnose(y)
    assert report.dependent and "Scaled LM" in report.conclusion and "Scaled LM" in str(report)


def test_x_is_used_according_to_its_order():
    y, (x,), _ = sim.cointegrated(8, 80, root=0.3)
    report = diagnose(y, {"prices": x, "shocks": sim.autoregressive(8, 80, 1, root=0)})
    assert report.results["pcadf"].options["x"] == ["shocks"]
    assert report.results["pedroni"].options["x"] == ["prices"]
    assert "appear cointegrated" in report.conclusion


def test_it_takes_a_long_table_and_passes_remarks_on_once():
    wide = pd.DataFrame(sim.random_walks(3, 30), range(1990, 2020), ["Chad", "Peru", "World"])
    table = wide.stack().rename_axis(["year", "country"]).rename("gdp").reset_index()
    report = diagnose(table, value="gdp")
    assert "'World'" in report.notes[0] and "notes on the data" in report.answer
    assert not any("World" in note for result in report.results.values() for note in result.notes)


def test_the_methods_cite_the_tests_that_ran_and_no_others():
    methods = diagnose(sim.autoregressive(10, 60, root=0.4, factor=1)).methods
    for cited in ("Im, Pesaran and Shin (2003)", "Hadri (2000)", "Pesaran (2007)", "Hochberg"):
        assert cited in methods
    assert "Levin" not in methods and "differences" not in methods


def test_too_few_replications_for_the_level_are_raised():
    report = diagnose(sim.autoregressive(10, 60, root=0, factor=1), level=0.01, reps=49)
    assert report.order == "I(0)"
    assert "reps was raised to 499" in report.notes[-1]
