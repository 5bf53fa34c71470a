"""No export holds the user's data unless asked, and what is asked for comes back whole."""

import copy
import dataclasses
import io
import json
import re
import zipfile
from datetime import timedelta, timezone

import numpy as np
import pandas as pd
import pytest
from dateutil import tz

import panelroots as pr
from panelroots._statistics.catalogue import CATALOGUE, Need

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
QUICK = {"reps": 19, "threads": 1}
NUMBER = re.compile(r"\d+\.\d+")
PICTURE = re.compile(r'src="data:image/png;base64,[\w+/=]*"')
TABLES = {
    "describe": lambda y, x: pr.describe({"y": y, "x": x}),
    "dependence": lambda y, x: pr.dependence({"y": y, "x": x}, **QUICK),
    "causality": lambda y, x: pr.causality({"y": y, "x": x}, **QUICK),
    "sensitivity": lambda y, _: pr.sensitivity(pr.panic, y, n_factors=1, lags=[0, 1], **QUICK),
    "units": lambda y, _: pr.panel_lm(y, **QUICK).unit_table(),
    "slopes": lambda y, x: pr.dols(y, x).unit_table(),
    "section": lambda y, _: pr.table([pr.describe(y), pr.panicca(y, **QUICK)]),
}


def made(name, periods):
    y = pr.simulate.autoregressive(5, periods, factor=1.0)
    x = pr.simulate.random_walks(5, periods, 1)
    if name == "diagnose":
        return pr.diagnose(y, reps=99, threads=1)
    if name == "table":
        return pr.table(y, tests=["panic", "panel_lm"], trend="c", differences=False, **QUICK)
    if name == "side by side":
        return pr.table([pr.panicca(y, **QUICK), pr.panel_kpss(y, **QUICK), pr.dols(y, x)])
    if name in TABLES:
        return TABLES[name](y, x)
    entry = CATALOGUE[name]
    data = [y, x] if Need.REGRESSORS in entry.needs or name == "hansen_cadf" else [y]
    data = [panel[:, 0] for panel in data] if Need.ONE_SERIES in entry.needs else data
    options = {**QUICK, "n_factors": 1}
    return entry.function(*data, **{key: v for key, v in options.items() if entry.takes(key)})


def exports(found):
    """The text of every format. A picture must be of pixels, which is all that is taken out."""
    texts = {"str": str(found), "repr": repr(found)}
    for name in [n for n in dir(found) if re.match("to_|_repr_", n)]:
        if name in ("to_excel", "to_docx"):
            getattr(found, name)(file := io.BytesIO())
            with zipfile.ZipFile(file) as parts:
                texts[name] = "".join(parts.read(p).decode("latin-1") for p in parts.namelist())
        else:
            output = getattr(found, name)()
            texts[name] = PICTURE.sub("", output.to_csv() if name == "to_frame" else str(output))
    return texts


@pytest.mark.parametrize("name", [*CATALOGUE, "diagnose", "table", "side by side", *TABLES])
def test_no_export_holds_a_series(name):
    """Whatever has a number for each period, however transformed, grows with the periods."""
    short, long = made(name, 30), made(name, 180)
    few, many = exports(short), exports(long)
    for kind, text in many.items():
        allowed = len(NUMBER.findall(few[kind])) + 100
        if name == "diagnose":  # which tests it runs depends on the data
            allowed *= max(1, len(long.results) / len(short.results))
        assert len(NUMBER.findall(text)) < allowed, kind
        assert "<svg" not in text and ";base64," not in text, kind
    if isinstance(long, pr.FactorCount):
        return
    bare, whole = (type(long).from_json(long.to_json(data=data)) for data in (False, True))
    assert whole.to_dict(data=True) == long.to_dict(data=True)
    assert bare.to_dict(data=True) == long.to_dict()
    assert bare.summary() == long.summary() and bare._repr_html_() == long._repr_html_()
    assert bare == long or not isinstance(long, pr.Result | pr.Table)


@pytest.mark.parametrize("kind", [pd.DataFrame, pd.Series, np.array, pr.Panel])
def test_a_new_table_counts_as_data(kind):
    result = dataclasses.replace(made("ips", 40), details={"new": kind([1.5, 2.5, 0.5])})
    assert result.to_dict()["details"] == {} and result.to_dict()["withheld"] == ["new"]


def test_only_true_asks_for_the_data():
    with pytest.raises(ValueError, match="data"):
        made("panic", 40).to_json(data="no")


@pytest.mark.parametrize(("name", "kind"), [("panel_kpss", "trends"), ("panic", "factors")])
def test_a_result_without_its_data_draws_what_it_can(name, kind):
    result = made(name, 40)
    bare = pr.Result.from_json(result.to_json())
    assert len(exports(bare)) == len(exports(result))
    assert len(bare.plot().axes) >= 2
    with pytest.raises(ValueError, match=r"to_json\(data=True\)"):
        bare.plot(kind)
    assert pr.Result.from_json(result.to_json(data=True)).plot(kind).axes


WALKS = pr.simulate.random_walks(3, 30)
NAMELESS = copy.copy(tz.gettz("America/New_York"))
NAMELESS._filename = "/etc/localtime"
ZONES = [
    "Europe/Paris",
    tz.tzutc(),
    tz.gettz("America/New_York"),
    tz.tzoffset("IST", 19800),
    tz.tzlocal(),
    NAMELESS,
    timezone(timedelta(hours=-3), "mine"),
]
if pd.__version__.startswith("2.2."):  # it cannot itself use the zone files of a recent dateutil
    ZONES = [zone for zone in ZONES if not isinstance(zone, tz.tzfile)]
HOURS = [pd.date_range("2020-03-07 20:00", periods=30, freq="h", tz=zone) for zone in ZONES]


@pytest.mark.parametrize(
    "periods",
    [
        pd.RangeIndex(1990, 2020),
        pd.period_range("1990Q1", periods=30, freq="Q"),
        pd.bdate_range("2020-01-06", periods=31).delete(7),
        pd.timedelta_range("1h", periods=30, freq="h"),
        pd.CategoricalIndex(*[[f"{c}{c}" for c in "zyxwvutsrqponmlkjihgfedcba+*/%"]] * 2, True),
        pd.date_range("1900-01-01", periods=30, freq="h", tz="Europe/Paris"),
        *HOURS,
    ],
    ids=lambda periods: str(periods.dtype),
)
def test_a_report_and_its_break_dates_come_back_on_any_calendar(periods):
    panel = pr.Panel(pd.DataFrame(WALKS, periods)).consecutive()
    report = pr.diagnose(panel, reps=99, threads=1)
    assert pr.Report.from_json(report.to_json()).panel is None
    again = pr.Report.from_json(report.to_json(data=True))
    np.testing.assert_array_equal(again.panel.values, WALKS)
    assert list(map(str, again.panel.periods)) == list(map(str, panel.periods))
    assert again.panel.notes == report.panel.notes
    result = pr.panel_kpss(panel, breaks=1, method="none")
    bare = pr.Result.from_json(result.to_json())
    assert bare == result and bare.details["breaks"] == result.details["breaks"]
    assert bare.units["break_1"].tolist() == result.units["break_1"].tolist()


@pytest.mark.parametrize("periods", HOURS, ids=lambda periods: str(periods.dtype))
def test_json_opens_with_the_name_that_pandas_gives_a_zone(periods):
    """Release 0.2.0 wrote those names."""
    result = pr.zivot_andrews(pd.Series(WALKS[:, 0], periods), method="none")
    stored = result.to_dict(data=True)
    del stored["details"]["periods"]
    for name in ("series", "fitted"):
        stored["details"][name]["index"]["dtype"] = str(periods.dtype)
    found = pr.Result.from_json(json.dumps(stored))
    assert found == result and found.details["series"].index.tolist() == periods.tolist()
