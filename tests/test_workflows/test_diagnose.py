import numpy as np
import pytest

import panelroots as pr

sim = pr.simulate


def diagnose(*data, **options):
    return pr.diagnose(*data, reps=199, **options)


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
    assert report.results["hadri"].method == "bootstrap"
    if order == "I(0)":
        assert "only that some units are stationary" in report.conclusion
    if order == "mixed":
        assert set(range(8)) <= set(report.stationary_units) and len(report.stationary_units) < 10


def test_it_adds_a_trend_when_the_series_drift():
    y = sim.autoregressive(10, 60, root=0.4) + 0.5 * np.arange(60)[:, None]
    report = diagnose(y)
    assert report.order == "I(0)" and "around a linear trend" in report.conclusion
    assert diagnose(y, trend="c").order != "I(0)"


def test_it_describes_gaps_and_dropped_units_and_admits_little_power():
    y = sim.random_walks(5, 20, 1)
    y[:, 2], y[9, 0] = 1, np.nan
    with pytest.warns(UserWarning, match="Dropped 1 unit"):
        report = diagnose(y)
    assert report.dropped == {2: "is constant"}
    assert "1 value within 0" in report.summary() and "little power" in report.conclusion


def test_it_says_when_tests_disagree():
    """One common random walk, with stationary noise around it."""
    y = sim.random_walks(1, 200, 2) + 0.3 * sim.autoregressive(12, 200, root=0.5)
    report = diagnose(y)
    assert report.order in ("I(1)", "inconclusive") and report.results["cips"].reject()
    assert "disagree" in report.conclusion and "what they share" in report.conclusion


def test_x_is_used_according_to_its_order():
    y, (x,), _ = sim.cointegrated(8, 80, root=0.3)
    report = diagnose(y, {"prices": x, "shocks": sim.autoregressive(8, 80, 1, root=0)})
    assert report.results["pcadf"].options["x"] == ["shocks"]
    assert report.results["pedroni"].options["x"] == ["prices"]
    assert "appear cointegrated" in report.conclusion


def test_too_few_replications_for_the_level_are_raised():
    report = pr.diagnose(pr.simulate.autoregressive(10, 60, root=0, factor=1), level=0.01, reps=49)
    assert report.order == "I(0)"
    assert "reps was raised to 499" in report.notes[-1]
