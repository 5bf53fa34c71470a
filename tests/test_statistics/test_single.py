"""KPSS and Engle-Granger on one series."""

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from error_kinds import arguments
from monte_carlo import at_most, rejects, share
from reference import single

WALKS = pr.simulate.autoregressive(7, 90, 3, ar=0.4) + 5
GAPPED = WALKS.copy()
GAPPED[:4, 0] = GAPPED[40, 0] = GAPPED[60:62, 1] = np.nan
BRITAIN = pr.datasets.parity().query("country == 'GBR'")


@pytest.mark.parametrize("data", [WALKS, GAPPED])
@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize(
    ("kernel", "bandwidth"), [("bartlett", None), ("bartlett", 0), ("parzen", 6), ("qs", 2.5)]
)
def test_kpss_against_numpy(data, trend, kernel, bandwidth):
    found = pr.kpss(data[:, 0], trend=trend, kernel=kernel, bandwidth=bandwidth, method="none")
    expected = single.kpss(data[:, 0], trend, 3 if bandwidth is None else bandwidth, kernel)
    assert found.statistic == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("data", [WALKS, GAPPED])
@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("lags", [0, 2, "aic", "bic", "t-stat"])
def test_engle_granger_against_numpy(data, trend, lags):
    y, xs = data[:, 0], data[:, 1:3]
    found = pr.engle_granger(y, xs, trend=trend, lags=lags, max_lags=4, method="none")
    statistic, chosen, slopes = single.engle_granger(y, list(xs.T), trend, lags, 4)
    assert found.statistic == pytest.approx(statistic, rel=1e-8)
    assert found.details["lags"] == chosen
    assert list(found.details["slopes"].values()) == pytest.approx(slopes, rel=1e-8)


def test_the_statistics_of_urca():
    assert pr.kpss(BRITAIN, value="q", method="none").statistic == pytest.approx(0.451114, abs=1e-5)
    found = pr.engle_granger(BRITAIN, "ld", value="ls", lags=2, method="none")
    assert found.statistic == pytest.approx(-2.146027, abs=1e-5)


def test_they_are_the_units_of_the_panel_tests():
    """Pedroni's variance takes no degrees of freedom off."""
    x = pr.simulate.random_walks(7, 90, 8)
    hadri, pedroni = pr.hadri(WALKS, method="none").units, pr.pedroni(WALKS, x, method="none").units
    for i in range(7):
        assert pr.kpss(WALKS[:, i], method="none").statistic == hadri["statistic"][i]
        pair = pr.engle_granger(WALKS[:, i], x[:, i], method="none")
        rows, lags = pair.details["nobs"], pair.details["lags"]
        expected = pedroni["statistic"][i] * np.sqrt((rows - lags - 1) / rows)
        assert pair.statistic == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("trend", "published"), [("c", [0.739, 0.463, 0.347]), ("ct", [0.216, 0.146, 0.119])]
)
def test_the_limit_of_kpss(trend, published):
    """The paper's critical values are from 50,000 simulated series."""
    for y in (WALKS[:, 0], np.diff(WALKS[:, 0]), np.diff(WALKS[:, 1], 2)):
        found = pr.kpss(y, trend=trend, method="asymptotic")
        assert found.pvalue == pytest.approx(single.kpss_limit(found.statistic, trend), abs=1e-5)
    assert list(found.critical_values.values()) == pytest.approx(published, rel=0.02)


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("regressors", range(1, 6))
def test_mackinnons_limits_are_those_of_long_walks(trend, regressors):
    walks = pr.simulate.random_walks(regressors + 1, 600, 1)
    walks = pd.DataFrame(walks - np.linspace(0, 1, 600)[:, None] * walks[-1])  # without drifts
    formula, simulated = (
        pr.engle_granger(walks[0], walks.iloc[:, 1:], trend=trend, lags=0, threads=1, **options)
        for options in ({"method": "asymptotic"}, {"method": "simulated", "reps": 3999})
    )
    assert formula.critical_values[0.05] == pytest.approx(simulated.critical_values[0.05], abs=0.12)
    assert formula.pvalue == pytest.approx(simulated.pvalue, abs=0.04)


def test_six_regressors_have_a_default_pvalue_and_no_formula():
    assert "pvalue_textbook" not in pr.engle_granger(WALKS[:, 0], WALKS[:, 1:], reps=19).details
    with pytest.raises(ValueError, match=r'ends at 5 regressors.*method="auto"'):
        pr.engle_granger(WALKS[:, 0], WALKS[:, 1:], method="asymptotic")


@pytest.mark.parametrize(("scale", "level"), [(1e-9, 0), (1e9, 0), (-1, 0), (1, 1e5)])
def test_scale_sign_and_level_change_nothing(scale, level):
    def both(y, x):
        return pr.kpss(y, reps=199), pr.engle_granger(y, x, reps=199)

    y, x = WALKS[:, 0], WALKS[:, 1:3]
    for plain, moved in zip(
        both(y, x), both(scale * y + level, x[:, ::-1] / scale - level), strict=True
    ):
        assert moved.statistic == pytest.approx(plain.statistic, rel=1e-7)
        assert moved.pvalue == pytest.approx(plain.pvalue, abs=0.0051)


@pytest.mark.parametrize("test", [pr.kpss, pr.engle_granger])
@pytest.mark.parametrize("kind", ["Positive AR", "Rising volatility", "Falling volatility"])
def test_size(test, kind):
    def event(rng, seed):
        return rejects(test, *arguments(test.__name__, kind, rng, 1, 100), seed=seed)

    assert at_most(0.07, share(event, 300), 300)


@pytest.mark.parametrize(("test", "least"), [(pr.kpss, 0.5), (pr.engle_granger, 0.8)])
def test_power(test, least):
    def event(rng, seed):
        data = arguments(test.__name__, "Gaussian", rng, 1, 200, root=0.8)
        return rejects(test, *data, seed=seed, reps=99)

    assert share(event, 60) > least


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pr.hadri(WALKS[:, 0]), "use kpss"),
        (lambda: pr.pedroni(WALKS[:, 0], WALKS[:, 1]), "use engle_granger"),
        (lambda: pr.kao(WALKS[:, 0], WALKS[:, 1]), "use engle_granger"),
        (lambda: pr.westerlund(WALKS[:, 0], WALKS[:, 1]), "use engle_granger"),
        (lambda: pr.kpss(WALKS), "use hadri"),
        (lambda: pr.engle_granger(WALKS, WALKS[:, 0]), "use pedroni"),
        (lambda: pr.engle_granger(WALKS[:12, 0], WALKS[:12, 1], lags=5), "too short.*lags=1"),
        (lambda: pr.engle_granger(WALKS[:, 0], 2 * WALKS[:, 0]), "fitted exactly"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(pr.PanelDataError, match=words):
        call()


def test_pairs_are_screened_in_a_batch():
    x = pr.simulate.random_walks(2, 200, 4)
    tied = 2 * x[:, 0] + pr.simulate.autoregressive(1, 200, 5, root=0.5)[:, 0]
    found = pr.batch(pr.engle_granger, {"tied": (tied, x[:, 0]), "apart": (tied, x[:, 1])})
    assert (found["pvalue"] < 0.05).to_dict() == {"tied": True, "apart": False}
