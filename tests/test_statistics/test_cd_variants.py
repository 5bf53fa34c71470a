"""CD once period effects or common factors are removed."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import panelroots as pr
from monte_carlo import at_most_five_percent, share
from panels import SHAPES, panel, values, with_holes
from reference import relations
from reference.dependent import dependence


def shocks(rng, n=20, t=40, *, spread=0.0, loadings=0.0):
    """With a period effect, to which the units respond unequally if there are `loadings`."""
    own = rng.normal(size=(t, n)) * np.exp(rng.normal(0, spread, n))
    return own + rng.normal(size=(t, 1)) * rng.normal(1, loadings, n)


def demeaned(e):
    return e - np.nanmean(e, axis=1, keepdims=True)


def rejected(e, seed, **options):
    return pr.cd(e, reps=19, seed=seed, threads=1, **options).statistics["pvalue"] <= 0.05


@pytest.mark.parametrize("factors", [1, 3])
@pytest.mark.parametrize("compat", [None, "stata"])
def test_cd_star_against_numpy(factors, compat):
    e = np.diff(panel(), axis=0)
    result = pr.cd(e, residuals=True, n_factors=factors, compat=compat, method="none")
    assert result.headline == "cd_star" and "beyond" in result.null
    assert result.statistic == pytest.approx(relations.cd_star(e, factors, bool(compat)))
    moved = pr.cd(5 - 1e6 * e[:, ::-1], residuals=True, n_factors=factors, compat=compat, reps=19)
    assert_allclose(values(moved), values(result), rtol=1e-7)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_weighted_rows_against_numpy(shape):
    e = panel(shape, n_units=6)
    possible, seen = relations.every_cdw(e), set()
    for seed in range(8):
        result = pr.cd(e, residuals=True, method="none", seed=seed)
        cdw, plus = values(result)[-2:]
        assert np.abs(possible - cdw).min() < 1e-9
        assert plus - cdw == pytest.approx(relations.screened_correlations(e)) and plus > cdw
        assert not any("seed" in note for note in result.notes)
        seen.add(round(cdw, 6))
    assert len(seen) > 3


def cce_residuals(rng):
    y, x = shocks(rng, loadings=0.5), shocks(rng, loadings=0.5)
    means = np.column_stack([np.ones(len(y)), y.mean(axis=1), x.mean(axis=1)])
    designs = (np.column_stack([means, own]) for own in x.T)
    return np.column_stack(
        [v - z @ np.linalg.lstsq(z, v, rcond=None)[0] for v, z in zip(y.T, designs, strict=True)]
    )


@pytest.mark.parametrize(
    ("draw", "residuals"),
    [
        (lambda rng: demeaned(shocks(rng, 60, 24)), True),
        (lambda rng: demeaned(shocks(rng, spread=1)), True),
        (lambda rng: demeaned(shocks(rng)).round(2), True),
        (lambda rng: demeaned(shocks(rng, spread=0.5).cumsum(axis=0)), False),
        (lambda rng: demeaned(with_holes(shocks(rng).cumsum(axis=0), "ragged")), False),
    ],
    ids=["wide", "unequal variances", "rounded", "walks", "ragged walks"],
)
def test_every_row_holds_its_size_once_period_effects_are_removed(draw, residuals):
    rates = share(lambda rng, seed: rejected(draw(rng), seed, residuals=residuals), 300)
    assert at_most_five_percent(rates, 300)


def test_the_headline_holds_its_size_on_residuals_of_cce():
    def event(rng, seed):
        return rejected(cce_residuals(rng), seed, residuals=True).iloc[0]

    assert at_most_five_percent(share(event, 200), 200)


def test_correlation_beyond_period_effects_is_found():
    def event(rng, seed):
        return rejected(demeaned(shocks(rng, loadings=1)), seed, residuals=True)[
            ["cdw_plus", "scaled_lm"]
        ]

    assert share(event, 30).min() > 0.8


def test_only_replications_of_demeaned_data_change_the_headline():
    e = shocks(np.random.default_rng(0))
    ordinary, removed = (pr.cd(v, residuals=True, reps=99) for v in (e, demeaned(e)))
    assert (ordinary.headline, removed.headline) == ("cd", "cdw_plus") and ordinary.reject()
    assert removed.rows["cd"][0] == pytest.approx(dependence(demeaned(e))[0])
    assert pr.cd(demeaned(e), residuals=True, lm=False, reps=19).headline == "cdw"
    assert pr.cd(e, residuals=True, demeaned=True, reps=99).pvalue > 0.05
    for options in ({"method": "asymptotic"}, {"compat": "plm"}, {"demeaned": False}):
        plain = pr.cd(demeaned(e), residuals=True, **options)
        assert plain.headline == "cd" and plain.reject()
        assert any("eriod effects" in note for note in plain.notes)


def test_two_mirrored_units_are_still_correlated():
    a, b = np.random.default_rng(0).normal(size=(2, 60))
    result = pr.cd(np.column_stack([a, 0.1 * b - a]), residuals=True, reps=99)
    assert result.headline == "cd" and result.reject()


def test_cd_star_holds_its_size_and_finds_a_further_factor():
    def event(rng, seed, second=0):
        e = shocks(rng, t=100, spread=0.4, loadings=0.5)
        e += second * rng.normal(size=(100, 1)) * (np.arange(20) < 10)
        e += second * 3 * rng.normal(size=(100, 1)) * (-1) ** np.arange(20)
        return rejected(e, seed, residuals=True, n_factors=1, lm=False).iloc[0]

    assert at_most_five_percent(share(event, 200), 200)
    assert share(lambda rng, seed: event(rng, seed, 1), 20) > 0.8


def test_cd_star_holds_its_size_once_period_effects_are_removed():
    def event(rng, seed):
        e = demeaned(shocks(rng, spread=0.4, loadings=1))
        return rejected(e, seed, residuals=True, n_factors=1, lm=False).iloc[0]

    assert at_most_five_percent(share(event, 200), 200)


@pytest.mark.parametrize("n_factors", [None, 1])
def test_critical_values_agree_with_the_pvalue_once_period_effects_are_removed(n_factors):
    for seed in range(20):
        y = demeaned(shocks(np.random.default_rng(seed), loadings=0.5).cumsum(axis=0))
        result = pr.cd(y, n_factors=n_factors, reps=99, threads=1)
        assert (abs(result.statistic) > result.critical_values[0.1]) == result.reject(0.1)


def test_too_many_factors_are_refused_with_a_way_out():
    with pytest.raises(pr.PanelDataError, match=r"beyond 10 factor.*n_factors=1"):
        pr.cd(panel(), n_factors=10)


def test_diagnose_and_describe_know_of_period_effects():
    rejections = 0
    for seed in range(10):
        y = demeaned(shocks(np.random.default_rng(seed), t=60).cumsum(axis=0))
        report = pr.diagnose(y, reps=99)
        rejections += report.results["cd"].reject()
    assert rejections <= 3
    assert "Period effects were removed" in " ".join(str(report).split())
    table = pr.describe({"y": y})
    assert table.to_frame()["cd"][0] == pytest.approx(dependence(y)[0])
    assert "Period effects were removed" in " ".join(str(table).split())
