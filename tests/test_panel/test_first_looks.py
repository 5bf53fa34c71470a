"""The quick looks at a panel that come before any test, against plain numpy."""

import numpy as np
import pytest

from panelroots import _core


def panel(seed, periods, units, root=1.0, drift=0.0):
    rng = np.random.default_rng(seed)
    y = rng.standard_normal((periods, units))
    for t in range(1, periods):
        y[t] += root * y[t - 1]
    y += drift * np.arange(periods)[:, None]
    if seed % 2:
        y[rng.random(y.shape) < 0.03] = np.nan
        y[: periods // 4, 1::3] = np.nan
    return y


def t_ratio(values):
    seen = values[~np.isnan(values)]
    return seen.mean() / seen.std(ddof=1) * np.sqrt(len(seen))


def off_line(series, degree):
    time, seen = np.arange(len(series)), ~np.isnan(series)
    return series - np.polyval(np.polyfit(time[seen], series[seen], degree), time)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("periods", "units"), [(40, 7), (12, 70), (300, 500)])
def test_signs_of_drift(seed, periods, units):
    y = panel(seed, periods, units, drift=0.2 * seed)
    steps = np.diff(y, axis=0)
    expected = (
        t_ratio(np.nanmean(steps / np.nanstd(steps, axis=0, ddof=1), axis=1)),
        np.mean([t_ratio(own) ** 2 for own in steps.T]),
        np.median([1 - np.nanvar(off_line(own, 1)) / np.nanvar(own) for own in y.T]),
    )
    found = _core.drift_signs(y, 1)
    assert found == pytest.approx(expected, rel=1e-9)
    assert _core.drift_signs(np.asfortranarray(y), 3) == found
    moved = (y[:, ::-1] + 1e7) * np.geomspace(1e-8, 1e8, units)
    assert _core.drift_signs(moved, 2) == pytest.approx(expected, rel=1e-6)


def test_units_that_say_nothing_of_drift_are_passed_over():
    y = panel(0, 30, 5, drift=0.5)
    mute = np.column_stack([np.full(30, np.nan), np.ones(30), np.arange(30.0)])
    assert _core.drift_signs(np.hstack([mute, y]), 1) == _core.drift_signs(y, 1)
    assert _core.drift_signs(mute, 1) == (0, 0, 0)


@pytest.mark.parametrize("trend", [False, True])
def test_plainly_stationary_levels(trend):
    def expected(y):
        e = np.column_stack([off_line(own, int(trend)) for own in y.T[:: 1 + y.shape[1] // 21]])
        rough = np.nansum(np.diff(e, axis=0) ** 2, axis=0) / np.nanmean(e**2, axis=0)
        near, far = (np.nanmean((e[k:] - e[:-k]) ** 2, axis=0) for k in (7, 20))
        least = (30 if y.shape[1] >= 5 else 45) + 15 * trend
        return (rough > least).mean() > 0.6 and (far / near).mean() < (1.15 if trend else 1.3)

    roots = np.linspace(0.3, 1, 60)
    panels = [panel(k, 60, (3, 12, 50)[k % 3], root, 0.3 * trend) for k, root in enumerate(roots)]
    found = [_core.plainly_stationary(y, trend) for y in panels]
    assert found == [expected(y) for y in panels]
    assert all(found[2:15:3]) and not any(found[-8:])  # few units can miss even a root of 0.3


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("periods", "units"), [(30, 7), (42, 300), (200, 523)])
def test_the_screen_finds_copies_and_lines_in_any_column(order, seed, periods, units):
    y = np.asarray(panel(seed, periods, units), order=order)
    y[:, -1] = 7 - 3 * y[:, 2]
    y[:, -2] = np.interp(np.arange(periods), np.arange(periods)[::4], np.nan_to_num(y[::4, 0]))
    left, right, one_series, straight, *ends = _core.screen_rows(y)
    assert {*left, *right} == {2, units - 1} and not one_series
    steps = np.diff(y, axis=0)
    lines = (np.abs(np.diff(steps, axis=0)) <= 0.02 * np.abs(steps[:-1])).sum(axis=0)
    often = np.flatnonzero((lines >= 3) & (20 * lines >= np.isfinite(steps).sum(axis=0)))
    assert units - 2 in straight and set(straight) <= set(often)
    if periods <= 42:  # every period is read
        assert straight == often.tolist() and ends == [np.nanmin(y), np.nanmax(y)]
