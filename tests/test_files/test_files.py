"""Files as people and programs save them give the same panel, or an error that names the cause."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import panelroots as pr
from panelroots._files import limits

from .samples import ACROSS, CSV, LONG, VALUES, WIDE, assert_is_the_panel, read


def world_bank(series=("GDP",)):
    rows = pd.concat(ACROSS.assign(**{"Series Name": s, "Series Code": s[:2]}) for s in series)
    rows.insert(1, "Country Code", ["CIV", "KOR", "NAM"] * len(series))
    rows = rows.rename(columns=lambda c: f"{c} [YR{c}]" if isinstance(c, int) else c)
    return (
        rows.to_csv(index=False, na_rep="..")
        + ",,\n\nData from database: World Development Indicators,,\nLast Updated: 07/01/2025,,\n"
    )


def formatted(pattern, **options):
    return LONG.assign(gdp=LONG["gdp"].map(pattern, na_action="ignore")).to_csv(
        index=False, **options
    )


SAME = {
    "long": CSV,
    "wide": WIDE.to_csv(),
    "wide, unnamed time": WIDE.rename_axis(None).to_csv(),
    "across": ACROSS.to_csv(index=False),
    "across, unnamed unit": WIDE.T.to_csv(),
    "world bank": world_bank(),
    "world bank api": (
        '"Data Source","World Development Indicators",\n\n"Last Updated Date","2025-07-01",\n\n'
        + ACROSS.to_csv(index=False, quoting=1).replace("\n", ",\n")
    ),
    "pandas index": LONG.to_csv(),
    "r row names": LONG.to_csv(index_label=False, sep=" ", quoting=2, na_rep="NA"),
    "unusual names": LONG.set_axis(["Land", "Jahr", "BIP"], axis=1).to_csv(index=False),
    "shuffled": LONG.sample(frac=1, random_state=0)[["gdp", "year", "country"]].to_csv(index=False),
    "absent row": LONG.dropna().to_csv(index=False),
    "tabs": LONG.to_csv(index=False, sep="\t"),
    "semicolons": LONG.to_csv(index=False, sep=";", decimal=","),
    "sep line": "sep=;\n" + LONG.to_csv(index=False, sep=";"),
    "bom": CSV.encode("utf-8-sig"),
    "utf-16": LONG.to_csv(index=False, sep="\t").encode("utf-16"),
    "utf-16, no mark": CSV.encode("utf-16-be"),
    "cp1252": CSV.encode("cp1252"),
    "crlf": CSV.replace("\n", "\r\n"),
    "cr": CSV.replace("\n", "\r"),
    "title": "Real GDP, 1990 to 2001\n\n" + CSV,
    "padded title": "Real GDP,,\nSource:,OECD,\n,,\n" + CSV + "Source: OECD,,\n",
    "comments": "# exported, by hand, today\n" + CSV,
    "empty rows": CSV.replace("\n", "\n\n,,\n"),
    "repeated header": CSV.replace("NA,1990", "country,year,gdp\nNA,1990"),
    "spaces": CSV.replace(",19", ", 19").replace("\nNA", "\n NA "),
    "remarks": WIDE.assign(remarks="checked").to_csv(),
    "decomposed accent": CSV.replace("ô", "o\u0302", 1),
    "spreadsheet day numbers": LONG.assign(year=(LONG["year"] - 1900) * 365 + 100)
    .rename(columns={"year": "date"})
    .to_csv(index=False),
    "sdmx": LONG.set_axis(["geo", "TIME_PERIOD", "OBS_VALUE"], axis=1)
    .assign(unit="EUR", DECIMALS=2, CONF_STATUS="")
    .to_csv(index=False),
    "stubs": ACROSS.rename(columns=lambda c: f"gdp{c}" if isinstance(c, int) else c).to_csv(
        index=False
    ),
    "missing codes": LONG.to_csv(index=False, na_rep="#N/A"),
    "thousands": formatted("{:,.2f}".format),
    "european thousands": formatted(lambda v: f"{v:,.2f}".translate({44: ".", 46: ","}), sep=";"),
    "typographic": formatted(lambda v: f"{v:,.2f}".replace(",", "\u00a0").replace("-", "\u2212")),
    "accounting": formatted(lambda v: f"(${-v:.2f})" if v < 0 else f"${v:.2f}"),
    "years as floats": LONG.astype({"year": float}).to_csv(index=False),
    "years as dates": LONG.assign(year="31/12/" + LONG["year"].astype(str)).to_csv(index=False),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_text_files(tmp_path, content):
    assert_is_the_panel(read(tmp_path, content))


def titled_workbook(path):
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"About": ["GDP"]}).to_excel(book, sheet_name="Notes", index=False)
        WIDE.to_excel(book, sheet_name="Table", startrow=3, startcol=1)
        book.sheets["Table"]["A1"] = "Real GDP"


def eurostat_workbook(path):
    rows = [["Dataset: ", "GDP"], ["TIME", *(c for year in WIDE.index for c in (str(year), ""))]]
    rows += [["GEO (Labels)"]]
    rows += [
        [name, *(c for v in WIDE[name].astype(object).fillna(":") for c in (v, "p"))]
        for name in WIDE
    ]
    rows += [[], ["Special value"], [":", "not available"]]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)


DATED = LONG.assign(year=pd.to_datetime(LONG["year"].astype(str), format="%Y"))
BINARY = {
    "long.xlsx": lambda path: DATED.to_excel(path, index=False),
    "across.xlsx": lambda path: ACROSS.to_excel(path, index=False),
    "titled.xlsx": titled_workbook,
    "eurostat.xlsx": eurostat_workbook,
    "old.dta": lambda path: LONG.to_stata(path, write_index=False),
    "labelled.dta": (
        lambda path: DATED.astype({"country": "category"}).to_stata(
            path, version=118, convert_dates={"year": "ty"}
        )
    ),
    "long.parquet": LONG.to_parquet,
    "wide.parquet": WIDE.to_parquet,
    "indexed.parquet": LONG.set_index(["country", "year"]).to_parquet,
}


@pytest.mark.parametrize("name", BINARY)
def test_other_formats(tmp_path, name):
    BINARY[name](tmp_path / name)
    assert_is_the_panel(pr.read_panel(tmp_path / name))


def test_it_says_what_it_chose(tmp_path):
    notes = " ".join(read(tmp_path, ("Title\n" + SAME["semicolons"]).encode("cp1252")).notes)
    for words in (
        "unit in 'country'",
        "time in 'year'",
        "values in 'gdp'",
        "semicolons",
        "decimal",
        "Windows-1252",
        "Skipped 1 line",
    ):
        assert words in notes


def test_a_year_column_beside_a_quarter_column(tmp_path):
    table = LONG.assign(
        quarter=(LONG["year"] - 1990) % 4 + 1, year=1990 + (LONG["year"] - 1990) // 4
    )
    found = read(tmp_path, table.to_csv(index=False))
    np.testing.assert_array_equal(found.values, VALUES)
    assert str(found.periods[5]) == "1991Q2"


def test_a_year_column_beside_a_period_column(tmp_path):
    table = LONG.assign(period=(LONG["year"] - 1989).map("M{:02}".format))
    table = pd.concat([table.assign(year=1990), table.assign(year=1991)])
    found = read(tmp_path, table.to_csv(index=False))
    np.testing.assert_array_equal(found.values, np.vstack([VALUES, VALUES]))


def test_quarters_in_a_column_called_date_are_not_day_numbers(tmp_path):
    quarters = pd.period_range("1990Q1", periods=12, freq="Q").strftime("%Y%q").rename("date")
    assert str(read(tmp_path, WIDE.set_axis(quarters).to_csv()).periods[-1]) == "1992Q4"


@pytest.mark.parametrize("names", [["T", "DAY", "WAVE"], ["0.25", "0.5", "2.5"]])
def test_units_may_be_called_like_times_or_numbers(tmp_path, names):
    found = read(tmp_path, WIDE.set_axis(names, axis=1).to_csv())
    np.testing.assert_array_equal(found.values, VALUES)
    assert list(found.units) == names


def test_a_stock_called_t_is_not_the_time(tmp_path):
    table = WIDE.set_axis(["F", "T", "GE"], axis=1).rename_axis(None)
    np.testing.assert_array_equal(read(tmp_path, table.to_csv()).values, VALUES)


@pytest.mark.parametrize("labels", [{1: "low", 3: "high"}, {1: "farm", 2: "other", 3: "other"}])
def test_stata_value_labels_name_units_but_do_not_replace_values(tmp_path, labels):
    table = LONG.assign(score=1 + LONG["year"] % 3).astype({"country": "category"})
    table.to_stata(tmp_path / "a.dta", write_index=False, value_labels={"score": labels})
    assert_is_the_panel(pr.read_panel(tmp_path / "a.dta", "gdp"))
    assert pr.read_panel(tmp_path / "a.dta", "score").values[:3, 0].tolist() == [2, 3, 1]


def two_series(table, name, **options):
    """GDP is the panel, and CPI is something else."""
    other = table.iloc[::-1].assign(**{table.columns[0]: table.iloc[:, 0].to_numpy()})
    both = pd.concat([other.assign(**{name: "CPI"}), table.assign(**{name: "GDP"})])
    return both.to_csv(index=False, **options)


def eurostat():
    lines = ["freq,na_item,geo\\TIME_PERIOD\t" + "\t".join(f"{year} " for year in WIDE.index)]
    for item, sign in (("CPI", -1), ("GDP", 1)):
        for geo, column in zip(["CI", "KR", "NA"], sign * VALUES.T, strict=True):
            cells = (": c" if np.isnan(value) else f"{value} p" for value in column)
            lines.append("\t".join([f"A,{item},{geo}", *cells]))
    return "\n".join(lines)


STACKED = {
    "long": two_series(LONG.rename(columns={"gdp": "Value"}), "na_item"),
    "across": two_series(ACROSS, "WEO Subject Code", sep="\t"),
    "eurostat": eurostat(),
    "stubs": pd.concat([(-WIDE.T).add_prefix("CPI"), WIDE.T.add_prefix("GDP")], axis=1).to_csv(),
}


@pytest.mark.parametrize("content", STACKED.values(), ids=STACKED)
def test_several_series_in_one_file_are_never_pooled(tmp_path, content):
    np.testing.assert_array_equal(read(tmp_path, content, "GDP").values, VALUES)
    with pytest.raises(pr.PanelDataError, match="'CPI', 'GDP'; name one"):
        read(tmp_path, content)
    with pytest.raises(pr.PanelDataError):
        read(tmp_path, content, "Population")


def test_the_value_must_be_what_the_file_holds(tmp_path):
    with pytest.raises(pr.PanelDataError, match="series 'GDP'; its one variable is 'CPI'"):
        read(tmp_path, ACROSS.assign(Item="CPI").to_csv(index=False), "GDP")


def test_numeric_codes_keep_their_leading_zeros(tmp_path):
    codes = dict(zip(WIDE.columns, ["001", "01", "1"], strict=True))
    assert list(read(tmp_path, LONG.replace(codes).to_csv(index=False)).units) == ["001", "01", "1"]


WHOLE = LONG.dropna().assign(gdp=lambda t: (1000 + t["gdp"].abs()).round().astype(int))
MENDED = {
    "name the variable.*'gdp', 'pop'": (LONG.assign(pop=1.5).to_csv(index=False), {"value": "GDP"}),
    "'GDP', 'Population'; name one": (world_bank(["GDP", "Population"]), {"value": "Population"}),
    "pass time=": (
        LONG.assign(born=LONG["year"] - 30).rename(columns={"year": "when"}).to_csv(index=False),
        {"time": "when", "value": "gdp"},
    ),
    "-999 at unit .Korea, Rep.., period 1994.*na_values": (
        LONG.assign(gdp=LONG["gdp"] / 1e3).to_csv(index=False, na_rep="-999"),
        {"na_values": [-999]},
    ),
    "-999 at unit 'Korea": (
        (WIDE.abs().round() * [100, 1, 1]).to_csv(na_rep="-999"),
        {"na_values": -999},
    ),
    "like 1.000 is ambiguous": (
        (WIDE * 0 + np.arange(995, 1007)[:, None].clip(max=1001))
        .map(lambda v: f"{v:,.0f}".replace(",", "."), na_action="ignore")
        .to_csv(sep="\t"),
        {"decimal": ","},
    ),
    "column 'cname' tells apart.*unit=": (
        LONG.rename(columns={"country": "cname"})
        .assign(region=["A"] * 24 + ["B"] * 12)
        .to_csv(index=False),
        {"unit": "cname"},
    ),
    "'n.d.' at line 18, column 'gdp'.*na_values": (
        LONG.to_csv(index=False, na_rep="n.d."),
        {"na_values": "n.d."},
    ),
    "ambiguous.*decimal=": (
        WHOLE.assign(gdp=WHOLE["gdp"].map("{:,}".format)).to_csv(index=False),
        {"decimal": "."},
    ),
    "ambiguous.*dayfirst": (
        LONG.assign(year=[f"01/{k - 1989:02}/2020" for k in LONG["year"]]).to_csv(index=False),
        {"dayfirst": True},
    ),
}


@pytest.mark.parametrize("message", MENDED)
def test_where_a_file_is_ambiguous_the_named_option_settles_it(tmp_path, message):
    content, options = MENDED[message]
    with pytest.raises(pr.PanelDataError, match=message):
        read(tmp_path, content)
    assert np.array_equal(np.isnan(read(tmp_path, content, **options).values), np.isnan(VALUES))


BROKEN = {
    "holds no data": "",
    "no header": CSV.partition("\n")[2],
    "line 26 has 4 fields": CSV.replace("NA,1990,", "NA,1990,1,"),
    "line 26 has 2 fields": CSV.replace("NA,1990,", "NA,"),
    "unclosed quote": CSV.replace("NA,1990", '"NA,1990'),
    "no unit on line 27": CSV.replace("NA,1991", ",1991"),
    "duplicate rows for unit 'NA', period '1990'": CSV.replace("NA,1991", "NA,1990"),
    "differ only in case": CSV.replace("NA,1991", "na,1991"),
    "'N.A.', 'NA' differ": CSV.replace("NA,1991", "N.A.,1991"),
    "accents or punctuation": CSV.replace("d'Ivoire", "d\u2019Ivoire", 1),
    "header repeats 'A'": "year,A,A\n" + "".join(f"{1990 + k},{k + 1},{k + 2}\n" for k in range(9)),
    "holds one period": LONG[LONG["year"] == 1990].to_csv(),
    "not utf-8 text.*pass encoding=": CSV.encode() + b"\xeb",
    "header repeats 'NA'": WIDE.set_axis(["NA"] * 3, axis=1).to_csv(),
    "mix decimal points": SAME["semicolons"] + "NA;2002;1.5\n",
    "not evenly spaced": CSV.replace("NA,2001", "NA,20001"),
    "is damaged": b"\xd0\xcf\x11\xe0" + bytes(50),
    "damaged": b"PAR1 and no more",
}


@pytest.mark.parametrize("message", BROKEN)
def test_a_broken_file_is_refused_with_its_cause(tmp_path, message):
    with pytest.raises(pr.PanelDataError, match=message):
        read(tmp_path, BROKEN[message])


def test_size_limits_come_before_reading(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(pr.PanelDataError, match="more than 500 MB"):
        pr.read_panel(tmp_path / "huge.csv")
    monkeypatch.setattr(limits, "MAX_CELLS", 20)
    for name in ("long.xlsx", "long.parquet"):
        BINARY[name](tmp_path / name)
        with pytest.raises(pr.PanelDataError, match="more than 20 cells"):
            pr.read_panel(tmp_path / name)
