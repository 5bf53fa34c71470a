"""Dummies and other deterministic terms."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import panelroots as pr
from error_kinds import error_correcting
from panelroots._statistics.catalogue import CATALOGUE

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TAKERS = {name: entry for name, entry in CATALOGUE.items() if entry.takes("deterministic")}
TESTS = [name for name, entry in TAKERS.items() if entry.hypotheses]
T, N = 50, 8
STEP = (np.arange(T) >= 30) * 1.0
#: Each unit has a date of its own, and the last has none.
OWN_STEPS = (np.arange(T)[:, None] >= np.r_[np.arange(15, 36, 3), T]) * 1.0


def data(seed=0):
    y, (x,) = error_correcting(np.random.default_rng(seed), N, T)
    return y, x


def numbers(found):
    return found.coefficients if isinstance(found, pr.Estimate) else found.statistics


@pytest.mark.parametrize("name", [name for name in TAKERS if name != "amg"])
def test_the_size_of_a_dummys_effect_does_not_matter(name):
    """In a dynamic model a step in the level of y is a step and some impulses in its equation."""
    y, x = data()
    y[:6, 1] = np.nan
    impulses = [np.roll(np.diff(STEP, prepend=0), k) for k in range(4)]
    terms = [STEP] if name in TESTS else [STEP, *impulses]
    effect = np.outer(STEP, np.linspace(-30, 30, N) * (np.arange(N) != 1))
    run = TAKERS[name].function
    base, moved = (run(v, x, deterministic=terms, reps=39) for v in (y, y + effect))
    columns = ["textbook_estimate", "textbook_error"] if name not in TESTS else slice(None)
    assert_allclose(numbers(moved)[columns], numbers(base)[columns], rtol=1e-5)
    assert not np.allclose(numbers(run(y + effect, x, reps=39))[columns], numbers(base)[columns])


@pytest.mark.parametrize("name", ["pedroni", "westerlund", "johansen_fisher", "mccoskey_kao"])
def test_size_and_power_with_a_step_at_each_units_own_date(name):
    rng, rejected = np.random.default_rng(0), {True: [], False: []}
    for related in [True, False] * 40:
        y, (x,) = error_correcting(rng, N, T, speeds=(0.4, 0.8) if related else (0, 0), factor=0)
        found = getattr(pr, name)(y + 10 * OWN_STEPS, x, deterministic=OWN_STEPS, reps=39)
        rejected[related == (name == "mccoskey_kao")].append(found.pvalue <= 0.05)
    assert np.mean(rejected[True]) <= 0.125 and np.mean(rejected[False]) > 0.4


def test_every_form_gives_the_same():
    y, x = data()
    years, late = range(1970, 1970 + T), np.arange(T) > 44
    wide = {k: pd.DataFrame(v, years, list("ABCDEFGH")) for k, v in {"y": y, "x": x}.items()}
    dummies = pd.DataFrame({"step": STEP, "late": late}, years)
    long = pd.concat({k: v.stack() for k, v in wide.items()}, axis=1)
    long = long.rename_axis(["year", "firm"]).reset_index().join(dummies, on="year")
    plain = {"method": "asymptotic"}
    fits = [
        pr.dols(y, x, deterministic=np.c_[STEP, late], **plain),
        pr.dols(wide["y"], wide["x"], deterministic=dummies, **plain),
        pr.dols(wide["y"], wide["x"], deterministic=[dummies["step"], dummies["late"]], **plain),
        pr.dols(long, "x", value="y", deterministic=["step", "late"], **plain),
    ]
    assert_allclose([fit.params for fit in fits], [fits[0].params] * 4)
    assert "deterministic terms: step, late" in fits[3].model
    rolled = pr.rolling("dols", long, 40, 10, value="y", x="x", deterministic="step", **plain)
    alone = pr.dols(y[10:], x[10:], deterministic=STEP[10:], **plain)
    assert rolled["estimate_x"].iloc[-1] == pytest.approx(alone.params.iloc[0])


def test_a_dropped_unit_takes_its_terms_along():
    y, x = data()
    y[:, 2] = 1
    kept = np.arange(N) != 2
    found = pr.cce(y, x, deterministic=OWN_STEPS, bad_units="drop")
    alone = pr.cce(y[:, kept], x[:, kept], deterministic=OWN_STEPS[:, kept])
    assert_allclose(found.params, alone.params)


def test_refusals():
    y, x = data()
    with pytest.raises(ValueError, match=r"no formula.*method=\"auto\""):
        pr.pedroni(y, x, deterministic=STEP, method="asymptotic")
    assert "pvalue_textbook" not in pr.pedroni(y, x, deterministic=STEP, reps=19).details
    for run in (pr.pedroni, pr.fmols):
        with pytest.raises(pr.PanelDataError, match=r"period 7.*deterministic"):
            run(y, x, deterministic=np.where(np.arange(T) == 7, np.nan, STEP))
    with pytest.raises(pr.PanelDataError, match="move late from x to deterministic="):
        pr.dols(y, {"x": x, "late": (np.arange(T) > 46) * 1.0})
