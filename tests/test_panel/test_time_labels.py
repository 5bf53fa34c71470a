"""Arbitrary time labels give an ordered calendar or our own error."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import panelroots as pr

DIGITS = "1999 2020 0000 9999 01 2 12 31 53 99".split()
PIECES = [*DIGITS, " ", *"Q M W Jan sept - / . : T Z +01:00 10:30 e9 ² ٣ [YR1]".split()]
NUMBERS = [
    0,
    1,
    -5,
    1e-320,
    0.1,
    1973.25,
    197301,
    19730132,
    2**62,
    2**63,
    -(2**61),
    2**61,
    1e300,
    np.inf,
]


@st.composite
def texts(draw):
    """Labels of one shape, with some of their pieces changed to digits."""
    shape = draw(st.lists(st.sampled_from(PIECES), min_size=1, max_size=6))
    label = st.tuples(*(st.sampled_from([piece] * 30 + DIGITS) for piece in shape)).map("".join)
    return draw(st.lists(label, min_size=1, max_size=3))


def test_arbitrary_time_labels():
    outcomes = set()

    @settings(max_examples=1000)
    @given(texts() | st.lists(st.sampled_from(NUMBERS), min_size=1, max_size=3))
    def check(labels):
        try:
            found = pr.Panel(pd.Series(np.arange(len(labels)), pd.Index(labels, name="time")))
        except pr.PanelDataError:
            outcomes.add("refused")
            return
        assert found.periods.is_monotonic_increasing
        assert np.isfinite(found.values).sum() == len(labels)
        outcomes.add("read")

    check()
    assert outcomes == {"read", "refused"}


@pytest.mark.filterwarnings("error::FutureWarning")
@pytest.mark.parametrize(
    "labels",
    [
        pd.date_range("1990", periods=8, freq="YS"),
        pd.period_range("1990", periods=8, freq="Q"),
        pd.timedelta_range("1D", periods=8),
    ],
)
def test_times_and_units_held_as_objects_are_read_quietly(labels):
    y, cells = pr.simulate.random_walks(8, 8), labels.astype(object)
    frame = pd.DataFrame(
        {
            "unit": pd.Series(np.tile(cells, 8), dtype=object),
            "time": pd.Series(np.repeat(cells.to_numpy(), 8), dtype=object),
            "y": y.ravel(),
        }
    )
    panel = pr.Panel(frame, "y", unit="unit", time="time")
    assert np.array_equal(panel.values, y)
    assert list(panel.periods) == list(panel.units) == list(labels)
