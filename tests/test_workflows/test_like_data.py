"""Panels like the user's own, and a test's size and power on them."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from error_kinds import series
from monte_carlo import near_five_percent, rejects, share
from panels import with_holes


def draw(kind="Gaussian", n=15, t=60, seed=0):
    return series(kind, np.random.default_rng(seed), n, t)


def test_panels_keep_the_labels_gaps_and_first_values():
    dates = pd.period_range("1990", periods=60, freq="Q")
    y = pd.DataFrame(with_holes(draw(), "gapped"), dates).add_prefix("unit ")
    first, second = pr.simulate.fitted_null(y, size=2)
    frame = first.to_frame()
    assert frame.isna().equals(y.isna()) and not frame.equals(second.to_frame())
    assert np.allclose(frame.bfill().iloc[0], y.bfill().iloc[0])
    assert frame.equals(pr.simulate.fitted_null(y, size=1)[0].to_frame())
    assert not frame.equals(pr.simulate.fitted_null(y, size=1, seed=1)[0].to_frame())


def test_panels_keep_the_dynamics_dependence_and_volatility():
    def traits(y):
        d = np.diff(y, axis=0)
        z = d / d.std(0)
        spread = np.log(z[:100].std() / z[-100:].std())
        return (z[1:] * z[:-1]).mean(), np.corrcoef(z.T).mean(), spread

    y = draw("All at once", t=400)
    found = [traits(panel.values) for panel in pr.simulate.fitted_null(y, size=20)]
    assert np.mean(found, axis=0) == pytest.approx(traits(y), abs=0.05)


@pytest.mark.parametrize("root", [1, 0.8, 0.3])
def test_panels_have_the_root_that_was_asked_for(root):
    y = draw(t=1000) + 0.2 * np.arange(1000)[:, None]
    y[500:, 0] += 50  # an outlier, which must fade like any other shock
    drawn = pr.simulate.fitted_null(y, size=1, root=root, trend="ct")[0].values
    slopes, levels = np.polyfit(np.arange(1000), drawn, 1)
    e = drawn - levels - slopes * np.arange(1000)[:, None]
    assert (e[1:] * e[:-1]).sum(0) / (e**2).sum(0) == pytest.approx(root, abs=0.1)
    assert slopes.mean() == pytest.approx(0.2, abs=0.04)


def test_a_unit_without_a_random_part_is_named():
    y = pd.DataFrame(draw(n=4), columns=list("abcd")).assign(c=1.0)
    with pytest.raises(pr.PanelDataError, match="unit 'c'"):
        pr.simulate.fitted_null(y)
    with pytest.warns(UserWarning, match="Dropped 1 unit"):
        assert pr.simulate.fitted_null(y, 1, bad_units="drop")[0].shape == (60, 3)


@pytest.mark.slow
def test_the_row_for_one_is_the_size_and_the_others_the_power_on_such_data():
    y = draw("Falling volatility")
    found = pr.power(pr.ips, y, (1, 0.85, 0.6), panels=300, reps=19)
    assert list(found.index) == [1, 0.85, 0.6] and list(found.columns) == ["rejected", "se"]
    rates = found["rejected"]
    assert np.allclose(found["se"], np.sqrt(rates * (1 - rates) / 300))
    assert near_five_percent(rates[1], 300) and rates[0.6] > 0.95

    def event(rng, seed):
        return rejects(pr.ips, series("Falling volatility", rng, 15, 60, 0.85), seed=seed)

    assert rates[0.85] == pytest.approx(share(event, 300), abs=0.15)
    assert pr.power("ips", y, 1, panels=50, method="asymptotic")["rejected"][1] > 0.5


def test_a_stationarity_test_has_its_power_at_one():
    rates = pr.power(pr.hadri, draw(), (1, 0.5), panels=30, reps=19)["rejected"]
    assert rates[1] > 0.7 and rates[0.5] < 0.2


@pytest.mark.slow
def test_with_regressors_the_root_is_that_of_what_they_leave():
    x = draw(seed=1)
    rates = pr.power(pr.pedroni, 2 * x + draw(), (1, 0.3), panels=200, x=x, reps=19)["rejected"]
    assert near_five_percent(rates[1], 200) and rates[0.3] > 0.9


def test_long_tables_and_executors_give_the_same_rates():
    options = {"roots": (1, 0.9), "panels": 25, "reps": 19, "test": "pp"}
    data = pr.datasets.parity()
    here = pr.power(pr.fisher, pr.Panel(data, "q"), **options)
    with ThreadPoolExecutor(2) as pool:
        assert here.equals(pr.power(pr.fisher, data, value="q", executor=pool, **options))


def test_the_plot_is_the_curve():
    found = pr.power(pr.ips, draw(), (1, 0.9, 0.8), panels=10, reps=19)
    curve = found.plot().axes[0].lines[0]
    assert dict(zip(*curve.get_data(), strict=True)) == found["rejected"].to_dict()
    assert len(found.plot(y="se").lines) == 1


@pytest.mark.parametrize(
    ("test", "options", "words"),
    [
        (pr.cd, {}, "tests no root"),
        (pr.ips, {"roots": [1.2]}, "roots must be"),
        (pr.ips, {"roots": []}, "roots is empty"),
        (pr.ips, {"method": "none"}, "needs p-values"),
    ],
)
def test_bad_requests_are_named(test, options, words):
    with pytest.raises(ValueError, match=words):
        pr.power(test, draw(), **options)
