"""PANICCA, the union, causality, variance ratios, Johansen's ranks and CCE."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import panelroots as pr
from panels import SHAPES, panel, values
from reference import factors, first_generation, systems
from reference.cointegration import units

NONE = {"method": "none"}
every_trend = pytest.mark.parametrize("trend", ["n", "c", "ct"])
every_shape = pytest.mark.parametrize("shape", SHAPES)


def close(ours, theirs):
    assert_allclose(np.asarray(ours, dtype=float), theirs, rtol=1e-7, atol=1e-9)


def system(shape):
    return panel(shape), [panel(shape, seed) for seed in (1, 2)]


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("extra", [0, 2])
def test_panicca(trend, extra):
    y, xs = system("balanced")
    result = pr.panicca(y, xs[:extra], trend=trend, **NONE)
    e, (pa, pb, pmsb) = factors.panicca(y, xs[:extra], trend)
    close(values(result), [pb, pa, pmsb])
    close(result.details["idiosyncratic"], e)
    assert len(result.details["factor_tests"]) == extra + 1


def test_panicca_passes_over_an_average_that_adds_nothing():
    y, (x, _) = system("balanced")
    demeaned = x - x.mean(axis=1, keepdims=True)
    close(values(pr.panicca(y, [2 * y, demeaned], **NONE)), values(pr.panicca(y, **NONE)))


@pytest.mark.parametrize("shape", ["balanced", "ragged"])
@pytest.mark.parametrize("lags", [2, "maic"])
def test_union(shape, lags):
    y, most = panel(shape), 4 if lags == "maic" else None
    result = pr.union(y, lags=lags, max_lags=most, reps=19)
    ratios = np.array([first_generation.union_ratios(c, lags, most) for c in y.T])
    scales = result.details["scales"]
    close(result.units[scales.columns], ratios)
    close(result.units["statistic"], (ratios / scales).min(axis=1))
    close(result.statistic, result.units["statistic"].mean())


def test_union_takes_its_scales_from_the_null():
    steps = np.random.default_rng(0).standard_normal((81, 12))
    plain, overdifferenced = (
        pr.union((steps[1:] - ma * steps[:-1]).cumsum(axis=0), lags=0, reps=19).details["scales"]
        for ma in (0, 0.5)
    )
    assert_allclose(plain.mean(), [2.9, 2.15, 3.5, 3.1], atol=0.2)  # the usual critical values
    assert (overdifferenced.mean() > 1.4 * plain.mean()).all()


@every_shape
@pytest.mark.parametrize("lags", [1, 3, "aic", "bic"])
def test_dumitrescu_hurlin(shape, lags):
    y, (x, _) = system(shape)
    x[30, 1] = np.nan
    rule = isinstance(lags, str)
    result = pr.dumitrescu_hurlin(y, x, lags=lags, max_lags=4 if rule else None, **NONE)
    order = systems.causal_order(y, x, lags, 4) if rule else lags
    wald, rows = systems.dumitrescu_hurlin(y, x, order)
    close(result.units["statistic"], wald)
    close(values(result), rows)
    degrees = result.units["nobs"] - 2 * order - 1
    close(result.units["pvalue"], stats.f.sf(wald / order, order, degrees))


@every_trend
@every_shape
def test_westerlund_vr(shape, trend):
    y, xs = system(shape)
    result = pr.westerlund_vr(y, xs, trend=trend, **NONE)
    each, whole = systems.variance_ratios(y, xs, trend)
    close(result.units["statistic"], each)
    close([result.details["group"], result.details["panel"]], [each.mean(), whole])


@every_shape
@pytest.mark.parametrize(
    ("trend", "restricted"), [("n", True), ("c", True), ("c", False), ("ct", True)]
)
@pytest.mark.parametrize(("lags", "rank"), [(0, 0), (2, 1)])
def test_johansen_fisher(shape, trend, restricted, lags, rank):
    y, xs = system(shape)
    result = pr.johansen_fisher(
        y, xs, trend=trend, restricted=restricted, lags=lags, rank=rank, **NONE
    )
    terms = np.array([systems.johansen([a, *b], trend, restricted, lags) for a, b in units(y, xs)])
    close(result.units["statistic"], terms[:, rank:].sum(axis=1))
    close(result.units["max_eigen"], terms[:, rank])
    close(result.statistic, -2 * np.log(result.units["pvalue"]).sum())
    close(result.details["ranks"].loc[rank], [*values(result), terms[:, rank:].sum(axis=1).mean()])


@pytest.mark.parametrize(
    ("trend", "restricted"), [("n", True), ("c", True), ("c", False), ("ct", True)]
)
def test_johansens_limit_laws_fit_long_walks(trend, restricted):
    steps = np.random.default_rng(0).standard_normal((3, 300, 1000)) + (not restricted)
    y, *xs = steps.cumsum(axis=1)
    result = pr.johansen_fisher(y, xs, trend=trend, restricted=restricted, lags=0, **NONE)
    assert_allclose(values(result)[:2], 2000, rtol=0.1)  # the mean of chi-square with 2N degrees
    assert abs(result.rows["lr_bar"][0]) < 3


@every_trend
@every_shape
@pytest.mark.parametrize("pooled", [False, True])
def test_cce(shape, trend, pooled):
    y, xs = system(shape)
    xs[1][40, 4] = np.nan
    found = pr.cce(y, xs, trend=trend, pooled=pooled, method="asymptotic")
    params, errors, each = systems.cce(y, xs, trend, pooled)
    close([found.params, found.std_errors, found.tvalues], [params, errors, params / errors])
    close(found.units, each)
    close(found.pvalues, 2 * stats.t.sf(abs(params / errors), 10))


@pytest.mark.parametrize("pooled", [False, True])
def test_cce_covers_when_a_trending_factor_drives_both_sides(pooled):
    rng, covered = np.random.default_rng(0), []
    for _ in range(300):
        factor = rng.standard_normal((40, 1)).cumsum(axis=0)
        x = factor * rng.uniform(0.5, 1.5, 20) + rng.standard_normal((40, 20))
        y = x * rng.normal(1, 0.2, 20) + factor * rng.uniform(0.5, 1.5, 20)
        found = pr.cce(y + rng.standard_normal(x.shape), x, pooled=pooled, reps=99, threads=1)
        covered.append(found.test(1)["pvalue"].iloc[0] > 0.05)
    assert 0.92 <= np.mean(covered) <= 0.98


Y, (X, Z) = system("balanced")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pr.cce(Y, {"x": X, "oil": Z[:, 0]}), "oil is the same in every unit"),
        (lambda: pr.cce(Y[:, :2], X[:, :2]), "need 3"),
        (lambda: pr.cce(2 * X, X), "fitted exactly"),
        (lambda: pr.dumitrescu_hurlin(Y, [X, Z]), "one variable"),
        (lambda: pr.dumitrescu_hurlin(Y, X, lags=0), "at least 1"),
        (lambda: pr.dumitrescu_hurlin(Y[:8], X[:8]), "too short"),
        (lambda: pr.johansen_fisher(Y, X, rank=2), "less than 2"),
        (lambda: pr.johansen_fisher(Y, X, lags="bic"), "whole number"),
        (lambda: pr.johansen_fisher(Y, X, trend="ct", restricted=False), "restricted=True"),
        (lambda: pr.johansen_fisher(Y, [X, 2 * X]), "collinear"),
        (lambda: pr.panicca(np.outer(Y[:, 0], [1, 2, 3])), "exactly with"),
        (lambda: pr.union(Y, quantile=0.9), "quantile"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def noise(rng, periods, root=1.0):
    """Errors with a common factor and falling volatility, through an autoregressive root."""
    e = rng.standard_normal((periods, 6)) + rng.standard_normal((periods, 1))
    e[: periods // 3] *= 2
    for t in range(1, len(e)):
        e[t] += root * e[t - 1]
    return e


def unit_root(test):
    return lambda draw, false, **inference: test(draw(0.5 if false else 1), **inference)


def cointegration(test):
    def run(draw, false, **inference):
        x = draw(1)
        return test(x + draw(0.1 if false else 1), x, **inference)

    return run


def second_relation(draw, false, **inference):
    x = draw(0.5 if false else 1)
    return pr.johansen_fisher(x + draw(0.3), x, rank=1, **inference)


def causality(draw, false, **inference):
    x = draw(0.5)
    return pr.dumitrescu_hurlin(draw(0.5)[1:] + 0.3 * false * x[:-1], x[1:], **inference)


EXPERIMENTS = {
    "panicca": unit_root(pr.panicca),
    "union": unit_root(pr.union),
    "dumitrescu_hurlin": causality,
    "westerlund_vr": cointegration(pr.westerlund_vr),
    "johansen_fisher": cointegration(pr.johansen_fisher),
    "johansen_fisher, rank 1": second_relation,
}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", EXPERIMENTS)
def test_size_and_power(name):
    rng = np.random.default_rng(0)

    def pvalues(false, periods, panels):
        run = partial(EXPERIMENTS[name], partial(noise, rng, periods), false, reps=19, threads=1)
        results = [run(seed=seed) for seed in range(panels)]
        return np.array([(r.pvalue, r.details["pvalue_held"]) for r in results]).T

    # The larger of two p-values is not uniform, but each of the two is.
    under_null, held = pvalues(False, 32, 70)
    assert np.mean(under_null <= 0.05) < 0.13 and 0.4 < held.mean() < 0.66
    assert np.mean(pvalues(True, 100, 10)[0] <= 0.05) >= 0.8
