"""Arithmetic by label, and leaving units and periods out."""

import numpy as np
import pandas as pd
import pytest

import panelroots as pr

A, B = (
    pd.DataFrame(pr.simulate.random_walks(4, 30, seed), range(1990, 2020), list("abcd"))
    for seed in (1, 2)
)
a, b = pr.Panel(A), pr.Panel(B.iloc[::-1, ::-1])
WEIGHTS = pd.Series({"d": 4.0, "c": 3.0, "b": 2.0, "a": 1.0})


@pytest.mark.parametrize(
    ("found", "expected"),
    [
        (a + b, A + B),
        (a - b, A - B),
        (a * b, A * B),
        (a / b, A / B),
        (1 - np.float64(2) * a / 4, 1 - A / 2),
        (-a, -A),
        (1 / a, 1 / A),
        (A - b, A - B),
        (a - B.to_numpy(), A - B),
        (a + b.select("c"), A.add(B["c"], axis=0)),
        (b.select("c") - a, A.rsub(B["c"], axis=0)),
        (a - B["c"][::-1], A.sub(B["c"], axis=0)),
        (a * WEIGHTS, A * WEIGHTS),
        (a - pr.Panel(B.set_axis(pd.date_range("1990", periods=30, freq="YE"))), A - B),
    ],
)
def test_arithmetic_goes_by_label(found, expected):
    pd.testing.assert_frame_equal(found.to_frame()[list("abcd")], expected)


def test_what_only_one_side_has_is_left_out_with_a_note():
    found = a - pr.Panel(B.iloc[2:, :3].assign(z=B["d"]))
    pd.testing.assert_frame_equal(found.to_frame(), (A - B).iloc[2:, :3])
    assert "(1990, 1991)" in found.notes[0] and "('d', 'z')" in found.notes[1]


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda: a + B.set_axis(list("wxyz"), axis=1), "share no unit"),
        (lambda: a + B.set_axis(pd.period_range("1990", periods=30, freq="Q")), "share no period"),
        (lambda: a + B.to_numpy()[1:], "30 and 29 periods"),
        (lambda: a / (b - b), "unit 'a', period 1990.*division by zero"),
        (lambda: a * WEIGHTS.drop("b"), "no entry for the units 'b'"),
        (lambda: a.drop(units=["a", "q"]), "no unit 'q'"),
        (lambda: a.drop(units=list("abcd")), "every unit"),
        (lambda: a.drop(periods=1950), "no period 1950"),
        (lambda: a.between(2030), "no period"),
        (lambda: a.between("soon"), "write it like 1990"),
    ],
)
def test_what_cannot_be_done_is_refused(work, message):
    with pytest.raises(pr.PanelDataError, match=message):
        work()


def test_a_dropped_period_is_a_gap_unless_it_is_at_an_end():
    found = a.drop(units="b", periods=[1990, "2008"])
    expected = A.drop(columns="b").drop([1990, 2008]).reindex(range(1991, 2020))
    pd.testing.assert_frame_equal(found.to_frame(), expected)
    assert "'b'" in found.notes[0] and "2008" in found.notes[1]
    assert pr.Panel(A.to_numpy()).drop(units=["1", 2]).units.tolist() == [0, 3]


QUARTERS = pd.period_range("2000Q1", periods=30, freq="Q")


@pytest.mark.parametrize(
    "labels",
    [QUARTERS, QUARTERS.to_timestamp(), QUARTERS.to_timestamp(how="end").tz_localize("Asia/Tokyo")],
)
@pytest.mark.parametrize(
    ("first", "last"),
    [(2001, 2002), ("2001", "2002"), ("2001Q1", "Q4 2002"), ("2001-01-01", pd.Period("2002-12"))],
)
def test_a_span_includes_both_ends_however_they_are_written(labels, first, last):
    found = pr.Panel(A.set_axis(labels)).between(first, last)
    np.testing.assert_array_equal(found.values, A.iloc[4:12])
