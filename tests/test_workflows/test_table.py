"""What `table` computes. tests/test_results/test_formats.py has how it looks."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panels import COINTEGRATION, PANEL_TESTS, takes

FIRMS = pr.datasets.grunfeld().query("firm <= 6")
QUICK = {"reps": 19, "threads": 1}
FORMULA = {"tests": ["ips"], "trend": "c", "method": "asymptotic"}
pytestmark = pytest.mark.filterwarnings("ignore:.*see the notes under")


def variable(name):
    return pr.Panel(FIRMS, name, unit="firm", time="year")


def walks(seed=0):
    return pr.simulate.random_walks(8, 60, seed)


def words(table):
    return " ".join(str(table).split())


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_cell_is_the_test_called_alone():
    frame = pr.table(FIRMS, ["inv", "value"], lags=1, seed=3, **QUICK).to_frame()
    assert list(frame) == "variable test trend transform statistic pvalue error".split()
    assert len(frame) == 2 * 4 * 2 * 2 and frame["error"].isna().all()
    pr.clear_cache()
    for cell in frame[::-1].itertuples():
        y = variable(cell.variable)
        y = y.diff() if cell.transform == "difference" else y
        alone = getattr(pr, cell.test)(y, trend=cell.trend, lags=1, seed=3, **QUICK)
        assert (cell.statistic, cell.pvalue) == (alone.statistic, alone.pvalue)


@pytest.mark.parametrize("name", PANEL_TESTS)
def test_every_test_of_the_catalogue_makes_a_column(name):
    x = {"x": "z"} if name in COINTEGRATION else {}
    found = pr.table({"y": walks(), "z": walks(1)}, "y", [name], "c", False, **x, **QUICK)
    ((_, test, trend, _),) = found.results
    assert (test, trend) == (name, "c" if takes(name, "trend") else None)
    assert str(pr.Table.from_json(found.to_json())) == str(found)
    assert "_" not in str(found).splitlines()[2]


def test_every_form_of_data_gives_the_same_table(tmp_path):
    FIRMS.to_csv(tmp_path / "firms.csv", index=False, sep=";")
    names = ["inv", "value", "capital"]
    expected = pr.table(FIRMS, **FORMULA)
    assert list(expected.orders) == names
    for data, options in (
        (FIRMS, {"unit": "firm", "time": "year"}),
        (FIRMS.set_index(["firm", "year"]), {}),
        (FIRMS.assign(sector="steel"), {}),
        (tmp_path / "firms.csv", {"delimiter": ";"}),
        ({name: variable(name).to_frame() for name in names}, {}),
        ([variable(name) for name in names], {}),
    ):
        assert str(pr.table(data, **options, **FORMULA)) == str(expected)
    for one in (variable("inv"), variable("inv").to_frame(), variable("inv").values):
        statistics = pr.table(one, **FORMULA).to_frame()["statistic"]
        np.testing.assert_allclose(statistics, expected.to_frame()["statistic"][:2])


def test_a_cell_that_fails_says_why_and_costs_no_other():
    data = FIRMS.assign(flat=1.0, endless=np.inf, gapped=FIRMS["inv"].mask(FIRMS.index == 5))
    tests = ["ips", "harris_tzavalis"]
    found = pr.table(data, ["inv", "flat", "endless", "gapped"], tests, "c", False, **QUICK)
    errors = found.to_frame().set_index(["variable", "test"])["error"]
    assert errors.isna().tolist() == [True, True, False, False, False, False, True, False]
    assert "constant" in errors["flat", "ips"] and "infinite" in errors["endless", "ips"]
    assert all(" ".join(error.split()) in words(found) for error in errors.dropna())
    assert found.orders["flat"] is None


def test_the_order_follows_its_rule():
    noise = np.diff(walks(), axis=0)
    data = {
        "noise": noise,
        "trending": noise + np.arange(59)[:, None],
        "walk": walks(1),
        "summed": walks(1).cumsum(axis=0),
    }
    found = pr.table(data, tests=["llc", "ips", "fisher"], lags=1, method="asymptotic")
    assert list(found.orders.values()) == ["I(0)", "I(0)", "I(1)", "I(2)"]
    assert "I(0) around a trend, IPS rejects" in words(found) and "mixed" not in words(found)
    options = {"trend": "c", "differences": False, "lags": [0] * noise.shape[1]}
    levels = pr.table(data, ["noise", "trending", "walk"], ["ips"], **options)
    assert [order == "I(0)" for order in levels.orders.values()] == [True, False, False]
    assert "Order" not in str(pr.table(noise, method="none"))


def test_options_go_to_the_tests_that_take_them():
    tests = ["fisher", ("fisher", {"test": "pp"}), partial(pr.cips, truncate=True)]
    found = pr.table(FIRMS, "inv", tests, "c", demean=True, x="value", **QUICK)
    options = {key[1]: result.options for key, result in found.results.items()}
    assert options["fisher"]["demean"] and options["fisher:test=pp"]["test"] == "pp"
    assert options["cips"]["truncate"] and "Fisher (PP)" in str(found)
    assert words(found).count("period means removed") == 2
    alone = pr.cips(variable("inv").diff(), variable("value").diff(), truncate=True, method="none")
    assert found.results["inv", "cips", "c", "difference"].statistic == alone.statistic


def test_cointegration_is_tested_in_levels_only():
    found = pr.table(FIRMS, tests=["pedroni", "kao"], trend="c", x=["value", "capital"], **QUICK)
    assert [key[::3] for key in found.results] == [("inv", "level")] * 2
    assert str(found).startswith("Panel cointegration tests") and "Order" not in str(found)


def test_remarks_reach_the_reader_once_and_with_their_scope():
    short = walks()
    short[5:, 2] = np.nan
    with pytest.warns(UserWarning, match="2 cells") as caught:
        found = pr.table({"a": walks(), "b": short}, bad_units="drop", **FORMULA)
    assert len(caught) == 1 and words(found).count("b: Dropped 1 unit") == 1
    assert "was taken as" not in str(pr.table([pr.ips(FIRMS, value="inv", method="none")]))


def test_an_executor_changes_nothing():
    with ThreadPoolExecutor(2) as pool:
        shared = pr.table(FIRMS, tests=["ips", "cips"], executor=pool, **QUICK)
    assert shared == pr.table(FIRMS, tests=["ips", "cips"], **QUICK)
    assert pickle.loads(pickle.dumps(shared)) == shared


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"values": "gdp"}, "'gdp'"),
        ({"values": []}, "values is empty"),
        ({"value": "inv", "values": "inv"}, "write values="),
        ({"tests": ["ipss"]}, "'ips'"),
        ({"tests": []}, "tests is empty"),
        ({"tests": ["ips", "IPS"]}, "twice"),
        ({"tests": ["fmols"]}, "side by side"),
        ({"tests": ["kao"]}, "x="),
        ({"tests": [("ips", {"test": "pp"})]}, "ips has no option 'test'"),
        ({"trend": "linear"}, "'ct'"),
        ({"lags": "many"}, "'aic'"),
        ({"lag": 1}, "'lag' is no option"),
        ({"sheet": "a"}, "not a path"),
    ],
)
def test_a_wrong_option_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        pr.table(FIRMS, **options)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_results_and_estimates_go_side_by_side():
    def model(*x):
        options = {"value": "inv", "x": list(x)}
        return [pr.pedroni(FIRMS, **options, **QUICK), pr.fmols(FIRMS, **options)]

    models = {"Short": model("value"), "Long": model("value", "capital")}
    found = pr.table(models)
    rows = {line.split("  ")[0]: line.split() for line in str(found).splitlines()}
    assert rows["Statistic"] == ["Statistic", "Short", "Long"]
    printed = [float(word.rstrip("*")) for word in rows["group ADF"][2::2]]
    assert printed == [round(test.statistic, 2) for test, _ in models.values()]
    estimate = models["Long"][1]
    assert (
        rows["capital"][1].rstrip("*") == f"{estimate.coefficients.at['capital', 'estimate']:.4f}"
    )
    assert rows["capital"][2:] == [f"({estimate.noise['capital']:.4f})"]
    copy = pr.Table.from_json(found.to_json())
    assert copy.to_latex() == found.to_latex()
    pd.testing.assert_frame_equal(copy.to_frame(), found.to_frame())
    with pytest.raises(ValueError, match="not a Panel"):
        pr.table([estimate, variable("inv")])
