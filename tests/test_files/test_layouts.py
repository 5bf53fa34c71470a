"""Tables laid out as data providers and people lay them out. The numbers are made up."""

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panelroots._files import open_source

from .samples import ACROSS, CSV, LONG, VALUES, WIDE, assert_is_the_panel, read, rows_of, workbook

CODES = dict(zip(WIDE.columns, ["CIV", "KOR", "NAM"], strict=True))
ROWS = WIDE.T.to_csv(header=False)
QUARTERS = "Country" + ",Q1,Q2,Q3,Q4" * 3 + "\n"
MONTHS = [f"{month:%B}" for month in pd.date_range("1990-01", periods=12, freq="MS")]
OTHER = WIDE * 2 + 1


def text(frame, **options):
    return frame.to_csv(index=False, **options)


def stack(table, ours, theirs):
    """Our panel with the keys `ours`, below another series."""
    numbers = [name for name, dtype in table.dtypes.items() if dtype.kind == "f"]
    other = table.copy()
    other[numbers] = table[numbers] * 2 + 1
    return pd.concat([other.assign(**theirs), table.assign(**ours)])


def two_levels(names=("Price", "Ticker")):
    return pd.concat({"High": OTHER, "Close": WIDE}, axis=1, names=names)


def joined(pattern, sides=("cpi", "gdp")):
    frames = zip(sides, (OTHER, WIDE), strict=True)
    renamed = (f.rename(columns=lambda u, v=v: pattern.format(v, CODES[u])) for v, f in frames)
    return pd.concat(renamed, axis=1).to_csv()


def lines(frame, title=None, header=True):
    return (f"{title}\n" if title else "") + text(frame, header=header)


FAO = LONG.set_axis(["Area", "Year", "Value"], axis=1).assign(
    **{"Area Code (M49)": np.repeat(["004", "040", "516"], 12), "Item": "Wheat", "Flag": "A"}
)
FAO_KEYS = (
    {"Element Code": 5510, "Element": "Production", "Unit": "t"},
    {"Element Code": 5312, "Element": "Area harvested", "Unit": "ha"},
)
FAO_BULK = pd.concat(
    [
        pd.DataFrame({"Area Code": [1, 2, 3], "Area": WIDE.columns}),
        *(
            pd.DataFrame({f"Y{year}": row, f"Y{year}F": "A", f"Y{year}N": ""})
            for year, row in zip(WIDE.index, VALUES, strict=True)
        ),
    ],
    axis=1,
)
SDMX = LONG.set_axis(["REF_AREA: Reference area", "TIME_PERIOD: Time", "OBS_VALUE: Value"], axis=1)
SDMX = stack(SDMX, {"MEASURE: Measure": "LI: Leading"}, {"MEASURE: Measure": "BCI: Mood"})
STATUS = ACROSS.astype(object).assign(Attribute="Status")
STATUS.loc[:, list(WIDE.index)] = "B"
BY_SEX = pd.concat(
    [
        stack(LONG, {"sex": "Total", "age": "Total"}, {"sex": "F", "age": "Total"}),
        LONG.assign(gdp=1.5, sex="Total", age="Young, under 25"),
    ]
)
MONTHLY = LONG.assign(year=1990, period=MONTHS * 3)
FREQUENT = ACROSS.set_axis(["Country", *(f"1990M{k + 1}" for k in range(12))], axis=1)
FREQUENT = FREQUENT.assign(**{"1990": 1.5, "1990Q1": 2.5, "1990Q2": 3.5})
BY_YEAR = pd.DataFrame(VALUES.T.reshape(9, 4), columns=["Q1", "Q2", "Q3", "Q4"]).assign(
    country=WIDE.columns.repeat(3), year=[1990, 1991, 1992] * 3, Annual=1.5
)
QUARTERLY = WIDE.T.set_axis(
    pd.MultiIndex.from_product(
        [[1990, 1991, 1992], ["Q1", "Q2", "Q3", "Q4"]], names=["Year", "Quarter"]
    ),
    axis=1,
)

#: The file, and the value to ask for.
LAYOUTS = {
    "price above ticker": (two_levels().to_csv(), "Close"),
    "ticker above price": (two_levels().swaplevel(axis=1).to_csv(), "close"),
    "levels with no names": (two_levels([None, None]).rename_axis(None).to_csv(), "Close"),
    "merged variables": (two_levels().to_csv().replace("High,High,High", "High,,"), "Close"),
    "one price": (two_levels()[["Close"]].to_csv(), None),
    "years above quarters": (",1990,,,,1991,,,,1992,,,\n" + QUARTERS + ROWS, None),
    "years repeated": (
        "".join(f",{1990 + k // 4}" for k in range(12)) + "\n" + QUARTERS + ROWS,
        None,
    ),
    "numbered quarters": (
        "Year,1990,,,,1991,,,,1992,,,\nQuarter" + ",1,2,3,4" * 3 + "\n" + ROWS,
        None,
    ),
    "variables above years": (pd.concat({"CPI": OTHER.T, "GDP": WIDE.T}, axis=1).to_csv(), "GDP"),
    "years above variables": (
        pd.concat({"CPI": OTHER.T, "GDP": WIDE.T}, axis=1)
        .swaplevel(axis=1)
        .sort_index(axis=1)
        .to_csv(),
        "GDP",
    ),
    "units of measure": (WIDE.to_csv().replace("\n", "\n,tonnes,%,tonnes\n", 1), None),
    "rows about each series": (
        WIDE.to_csv().replace("\n", "\nUnit,t,t,t\nNo. Obs,12,11,12\nSeries ID,A1,A2,A3\n", 1),
        None,
    ),
    "measures in a long table": (CSV.replace("\n", "\n,,million USD\n", 1), "gdp"),
    "groups above names": ("Keys,Keys,Values\n" + CSV, "gdp"),
    "a number in the title": ("Version,3.1\n\n" + WIDE.to_csv(), None),
    **{
        f"joined as {pattern}": (joined(pattern), "gdp")
        for pattern in ("{}_{}", "{1}.{0}", "{}{}", "{} ({})", "{1}: {0}")
    },
    "joined, with long names": (joined("{}_{}", ("cpi", "real_gdp")), "real_gdp"),
    "joined, one variable": (WIDE.rename(columns=CODES).add_prefix("gdp_").to_csv(), "gdp"),
    "stubs with spaces": (
        pd.concat(
            [OTHER.T.add_prefix("Real CPI "), WIDE.T.add_prefix("Real GDP ")], axis=1
        ).to_csv(),
        "Real GDP",
    ),
    "tables under titles": (
        lines(OTHER[2:].T.rename_axis("Country Name").reset_index(), "Trade\n\nImports (million)")
        + "Source: customs\n\n"
        + lines(ACROSS, "Exports (million)"),
        "Exports",
    ),
    "wide tables under titles": (
        "Imports\n" + OTHER.to_csv() + "\nExports\n" + WIDE.to_csv(),
        "Exports",
    ),
    "titles in the corner": (
        OTHER.T.to_csv(index_label="In") + WIDE.T.to_csv(index_label="Out"),
        "Out",
    ),
    "a table for each unit": (
        "".join(
            lines(WIDE[name].rename("gdp").reset_index().assign(cpi=1.5), CODES[name])
            for name in WIDE
        ),
        "gdp",
    ),
    "sections": (
        text(ACROSS[:0]) + "Imports\n" + OTHER.T.to_csv(header=False) + "Exports\n" + ROWS,
        "Exports",
    ),
    "series in rows, units in columns": (
        text(stack(WIDE.reset_index(), {"item": "GDP"}, {"item": "CPI"})),
        "GDP",
    ),
    "a word of a title": (
        "Table 1. Imports of goods\n" + OTHER.to_csv() + "Table 2. Exports\n" + WIDE.to_csv(),
        "exports",
    ),
    "one series, with a code for the time": (
        text(
            WIDE.reset_index().assign(
                **{"Series": "X.2", "Year Code": [f"YR{y}" for y in WIDE.index]}
            )
        ),
        "X.2",
    ),
    "codes and labels": (
        "Dataset:,Output\nTIME,TIME,"
        + ",,".join(map(str, WIDE.index))
        + ",\nGEO (Codes),GEO (Labels)\n"
        + "".join(
            f"{code},Land {code}," + ",p,".join(WIDE[name].map("{}".format)) + ",p\n"
            for name, code in CODES.items()
        )
        + "Special value\n:,,not available\n",
        None,
    ),
    "dashes for measures": (WIDE.to_csv().replace("\n", "\n,-,-,-\n", 1), None),
    "three rows of header": (
        pd.concat({"CPI": QUARTERLY * 2, "GDP": QUARTERLY}, axis=1).to_csv(),
        "GDP",
    ),
    "a row that names the units": (QUARTERLY.rename_axis(index="Land").to_csv(), None),
    "years above months": (
        ",1990,,,,,,1991,,,,,\n" + ",".join(["Region", *MONTHS[6:], *MONTHS[:6]]) + "\n" + ROWS,
        None,
    ),
    "tables with their own measures": (
        "".join(
            f"Table {k},{title}\n" + table.to_csv().replace("\n", f"\n{f',{measure}' * 3}\n", 1)
            for k, title, table, measure in ((1, "Imports", OTHER, "t"), (2, "Exports", WIDE, "kg"))
        ),
        "Exports",
    ),
    "totals above and below": (
        WIDE.to_csv().replace("\n", "\nTotal,1.5,2,3\n", 1) + "1990-2001,1,2,3\n",
        None,
    ),
    "copyright": (text(ACROSS, na_rep="no data") + '\n"©IMF, 2024"\n', None),
    "legend": (text(ACROSS) + "\nFlags:\np,provisional\n1,break in series\n", None),
    "totals": (
        WIDE.to_csv() + "Total,1.5,2.5,3.5\nAverage 1990-2001,1,2,3\n% change,1,2,3\n",
        None,
    ),
    "totals in another language": (WIDE.rename_axis("Jahr").to_csv() + "Summe,1,2,3\n", None),
    "subtotals": (CSV.replace("NA,1990", "Korea Total,,5.5\nNA,1990") + "Grand Total,,7.5\n", None),
    "columns of changes": (text(ACROSS.assign(**{"Change 1990-2001": 1.5, "Total": 2.5})), None),
    "marked years": (text(ACROSS.rename(columns={2000: "2000*", 2001: "2001 (p)"})), None),
    "marked rows": (WIDE.rename({2001: "2001 1/"}).to_csv(), None),
    "a note of many lines": (text(LONG.assign(note=["a\nb, c\nd\ne\nf"] + [""] * 35)), "gdp"),
    "a page with no head": ("<h2>GDP</h2>" + ACROSS.to_html(index=False, na_rep=""), None),
    "error cells": (text(LONG, na_rep="#DIV/0!"), None),
    "merged units": (text(LONG.assign(country=LONG["country"].mask(LONG["year"] > 1990))), None),
    "a quoted semicolon": (text(LONG.assign(activity="Bars; cafes, canteens")), None),
    "a bare semicolon": (text(LONG.assign(activity="Bars; cafes")), None),
    "unit is the measure": (text(stack(FAO, *FAO_KEYS)), "Production"),
    "by a numeric code": (text(stack(FAO, *FAO_KEYS)), 5510),
    "flag columns": (text(stack(FAO_BULK, *FAO_KEYS)), "Production"),
    "half of a cell, the code": (text(SDMX), "LI"),
    "half of a cell, the label": (text(SDMX), "leading"),
    "code in brackets": (
        text(LONG.rename(columns={"gdp": "Output (US$) [NY.GDP]"}).assign(p=1.5)),
        "NY.GDP",
    ),
    "piece of a series key": (
        text(stack(ACROSS, *({"KEY": [f"{c}.{s}.A" for c in CODES.values()]} for s in "XY"))),
        "X",
    ),
    "rows of status letters": (text(pd.concat([STATUS, ACROSS.assign(Attribute="Value")])), None),
    "two keys alike": (text(BY_SEX), "Total,Total"),
    "keys by their columns": (text(BY_SEX), ("age=Total", "sex=Total")),
    "a column and a key": (text(stack(LONG.assign(p=1.5), {"sex": "M"}, {"sex": "F"})), "gdp,M"),
    "codes for some units only": (
        text(LONG.assign(Code=["CIV"] * 12 + [""] * 24).iloc[:, [3, 0, 1, 2]]),
        None,
    ),
    "a coarser grouping first": (text(ACROSS.assign(Region=["A", "B", "A"]).iloc[:, ::-1]), None),
    "month names": (
        text(MONTHLY.rename(columns={"period": "Monat"}).assign(year=[1990] * 36)),
        None,
    ),
    "year, month and day": (text(LONG.assign(year=1990, month=3, day=[*range(1, 13)] * 3)), None),
    "a column for each quarter": (text(BY_YEAR), None),
    "frequencies across": (text(FREQUENT), None),
    "frequencies down": (
        text(pd.concat([LONG, LONG.assign(year=LONG["year"].map("{}-Q1".format), gdp=1.5)])),
        "annual",
    ),
    "one packed key": (
        text(ACROSS.rename(columns={"Country Name": "geo\\time"}), na_rep=": c"),
        None,
    ),
}


@pytest.mark.parametrize(("content", "value"), LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(tmp_path, content, value):
    found = read(tmp_path, content, value)
    np.testing.assert_array_equal(found.values, VALUES)
    assert list(found.units) in (list(CODES), list(CODES.values()))


def test_the_rows_of_a_header_make_quarters(tmp_path):
    found = read(tmp_path, LAYOUTS["years above quarters"][0])
    assert [str(found.periods[k]) for k in (0, 5, -1)] == ["1990Q1", "1991Q2", "1992Q4"]


def test_years_centred_above_their_quarters_are_not_shifted(tmp_path):
    with pytest.raises(pr.PanelDataError, match="above the first"):
        read(tmp_path, ",,1990,,,,1991,,,,1992,,\n" + QUARTERS + ROWS)


def test_joined_names_are_pooled_only_on_request(tmp_path):
    with pytest.raises(pr.PanelDataError, match="'cpi', 'gdp'.*layout=\"wide\""):
        read(tmp_path, joined("{1}_{0}"))
    assert read(tmp_path, joined("{1}_{0}"), layout="wide").n_units == 6


def test_both_halves_of_a_name_may_hold_the_separator(tmp_path):
    units = ["USA", "New_Zealand", "FRA"]
    variables = {"real_gdp_": WIDE, "real_gdp_pc_": OTHER, "cpi_": OTHER}
    table = pd.concat(
        [f.set_axis(units, axis=1).add_prefix(v) for v, f in variables.items()], axis=1
    )
    found = read(tmp_path, table.to_csv(), "real_gdp")
    np.testing.assert_array_equal(found.values, VALUES)
    assert list(found.units) == units


def test_a_total_of_the_units_is_left_out_but_a_firm_of_that_name_stays(tmp_path):
    summed = WIDE.assign(Total=WIDE.sum(axis=1), Mean=WIDE.mean(axis=1).round(2))
    for content in (summed.to_csv(), summed.T.to_csv()):
        assert_is_the_panel(found := read(tmp_path, content))
        assert "Left out 2 units ('Total', 'Mean')" in found.notes[-1]
    (remark,) = read(tmp_path, WIDE.assign(Total=WIDE["NA"] ** 2).to_csv()).remarks
    assert "('Total') looks like an aggregate" in remark


def test_a_long_table_whose_time_has_an_unknown_name_is_not_read_as_wide(tmp_path):
    table = pr.datasets.grunfeld().assign(year=lambda t: t["year"] - 1934)
    with pytest.raises(pr.PanelDataError, match="looks like a long table"):
        read(tmp_path, table.rename(columns={"firm": "a", "year": "b"}).to_csv())


def test_the_prices_of_one_ticker_are_not_its_units(tmp_path):
    content = two_levels().xs("NA", axis=1, level=1, drop_level=False).to_csv()
    with pytest.raises(pr.PanelDataError, match="'High', 'Close'"):
        read(tmp_path, content)
    assert list(read(tmp_path, content, "Close").units) == ["NA"]


@pytest.mark.parametrize(
    "names", [["North East", "North West", "South East", "South West"], ["A1", "A2", "B1", "B2"]]
)
def test_units_with_names_of_two_parts_stay_units(tmp_path, names):
    assert (
        list(read(tmp_path, WIDE.assign(more=1.5).set_axis(names, axis=1).to_csv()).units) == names
    )


def test_the_month_in_which_accounts_close_is_not_the_time(tmp_path):
    table = pd.concat(
        LONG.assign(country=LONG["country"] + k, closes=m) for k, m in (("1", "May"), ("2", "June"))
    )
    assert read(tmp_path, text(table)).shape == (12, 6)


def test_a_last_unit_without_values_is_no_footer(tmp_path):
    table = ACROSS.assign(Code=list(CODES.values())).iloc[:, [0, -1, *range(1, 13)]]
    assert read(tmp_path, text(table) + "Zimbabwe,ZWE" + "," * 12 + "\n").n_units == 4


def test_a_first_unit_with_unknown_codes_is_no_header(tmp_path):
    content = text(ACROSS).replace("\n", "\nAruba" + ",n.d." * 12 + "\n", 1)
    with pytest.raises(pr.PanelDataError, match="'n.d.' at line 2"):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("totals", "'Total', 'Average 1990-2001', '% change' is no period"),
        ("error cells", "1 spreadsheet error as missing, the first being #DIV/0! at line 18"),
        ("columns of changes", "'Change 1990-2001'"),
        ("rows of status letters", "rows of 'Status'"),
        ("frequencies across", "left out the annual and quarterly"),
        ("merged units", "merged"),
    ],
)
def test_whatever_is_left_out_or_mended_is_said(tmp_path, name, words):
    assert words in " ".join(read(tmp_path, *LAYOUTS[name]).notes)


def test_units_with_different_series_are_not_pooled(tmp_path):
    content = text(ACROSS.assign(Indicator=["GDP", "GDP", "CPI"]))
    with pytest.raises(pr.PanelDataError, match="different series, 'GDP', 'CPI'"):
        read(tmp_path, content)
    np.testing.assert_array_equal(read(tmp_path, content, "GDP").values, VALUES[:, :2])


LATE = np.where(LONG["year"] > 1999, "F", "A")
FORECASTS = {
    "last actual year": text(ACROSS.assign(**{"Estimates Start After": [2000, 1999, 2001]})),
    "marked columns": text(ACROSS.rename(columns={2000: "2000F", 2001: "2001 (proj.)"})),
    "marked rows": WIDE.rename({2000: "2000e", 2001: "2001f"}).to_csv(),
    "a row of the header": text(ACROSS).replace(
        "\n", "\n" + ",Actual" * 10 + ",Forecast" * 2 + "\n", 1
    ),
    "a word above the header": "," * 11 + "Projections,\n" + text(ACROSS),
    "status": text(LONG.assign(OBS_STATUS=LATE)),
    "words": text(LONG.assign(type=np.where(LATE == "F", "Projection", "Actual"))),
    "flags": text(
        ACROSS.rename(columns={"Country Name": "geo\\time"})
        .astype({2000: str})
        .pipe(lambda table: table.replace({2000: {"$": " f"}}, regex=True))
    ),
}


#: How many years of each unit are data, where that is not the ten up to 1999.
ACTUAL = {"last actual year": [11, 10, 12]}


@pytest.mark.parametrize("name", FORECASTS)
def test_forecasts_are_left_out_unless_they_are_asked_for(tmp_path, name):
    found, years = read(tmp_path, FORECASTS[name]), np.arange(12)[:, None]
    marked = years == 10 if name == "flags" else years >= ACTUAL.get(name, 10)
    expected = np.where(marked, np.nan, VALUES)
    np.testing.assert_array_equal(found.values, expected[: 10 if marked[-1].all() else 12])
    said = " ".join(pr.ips(found, method="none", lags=0).notes)
    assert "forecasts or estimates, from 2000 on" in said and 'forecasts="keep"' in said
    assert_is_the_panel(read(tmp_path, FORECASTS[name], forecasts="keep"))


def test_a_file_of_forecasts_alone_says_how_to_read_it(tmp_path):
    with pytest.raises(pr.PanelDataError, match='no others; forecasts="keep"'):
        read(tmp_path, text(LONG.assign(OBS_STATUS="F")))


def test_other_flags_are_no_forecasts(tmp_path):
    assert "forecast" not in " ".join(read(tmp_path, text(LONG.assign(Flag=LATE))).notes)


def test_several_columns_may_name_the_unit_or_the_time(tmp_path):
    table = stack(LONG, {"sex": "M"}, {"sex": "F"})
    assert list(read(tmp_path, text(table), unit="country,sex").units[-2:]) == ["NA F", "NA M"]
    table = LONG.assign(y=1990 + (LONG["year"] - 1990) // 4, q=(LONG["year"] - 1990) % 4 + 1)
    assert str(read(tmp_path, text(table), "gdp", time=["y", "q"]).periods[-1]) == "1992Q4"


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (text(LONG.assign(cpi=1.5)), ["cpi", "gdp"]),
        (joined("{}_{}"), ["cpi", "gdp"]),
        (text(stack(ACROSS, {"Series": "gdp"}, {"Series": "cpi"})), ["cpi", "gdp"]),
        (workbook(cpi=OTHER.reset_index(), gdp=rows_of(WIDE.reset_index())), ["cpi", "gdp"]),
        (WIDE.to_csv(), ["data"]),
    ],
    ids=["columns", "joined names", "rows", "sheets", "one"],
)
def test_every_variable_of_a_file(tmp_path, content, names):
    (tmp_path / "data").write_bytes(content if isinstance(content, bytes) else content.encode())
    found = open_source(tmp_path / "data").panels()
    assert sorted(found) == names
    np.testing.assert_array_equal(found[names[-1]].values, VALUES)


def test_a_variable_that_cannot_be_read_costs_no_other(tmp_path):
    (tmp_path / "data").write_bytes(text(LONG.assign(cpi=[1.5] * 35 + ["oops"])).encode())
    found = open_source(tmp_path / "data").panels()
    assert_is_the_panel(found["gdp"])
    assert "'oops' at line 37" in str(found["cpi"])
