"""Files that could be misread without a word, and ordinary ones that could be refused."""

import datetime
import io
import re
import subprocess
import sys
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest
import xlwt

import panelroots as pr

from .samples import CSV, LONG, VALUES, WIDE, assert_is_the_panel, read, rows_of, workbook
from .test_containers import ROWS, open_document, zipped
from .test_layouts import text

MONTHS = pd.date_range("2001-01-01", periods=12, freq="MS")
RATES = LONG.assign(gdp=LONG["gdp"].abs() / 1000 + 1).round(2)
LATE = (RATES["country"] == "NA") & (RATES["year"] > 1995)


def saved(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def edited(content, *pairs):
    """A zipped workbook, with patterns replaced in each of its files."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        files = {name: archive.read(name).decode() for name in archive.namelist()}
    for pattern, new in pairs:
        files = {name: re.sub(pattern, new, xml) for name, xml in files.items()}
    return zipped(**files)


def xls(rows, from_1904=False):
    book = xlwt.Workbook()
    book.dates_1904 = from_1904
    sheet = book.add_sheet("A")
    for line, row in enumerate(rows):
        for k, cell in enumerate(row):
            sheet.row(line).set_cell_text(k, "") if cell is None else sheet.write(line, k, cell)
    return saved(book)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", "Plzeňský Jihočeský Středočeský"),
        ("cp1250", "Győr Pécs Békés"),
        ("cp1252", "Türkiye Curaçao Réunion"),
        ("cp1252", "Østfold Trøndelag Møre"),
        ("cp1251", "Россия Беларусь Казахстан"),
        ("cp1254", "İstanbul Muğla Şanlıurfa"),
        ("cp932", "東京都 大阪府 北海道"),
        ("utf-16-le", "Łódź Oslo Köln"),
    ],
)
def test_code_pages(tmp_path, encoding, names):
    table = WIDE.set_axis(names.split(), axis=1)
    for content in (table.to_csv(), table.T.to_csv(sep=";")):
        assert list(read(tmp_path, content.encode(encoding)).units) == names.split()
    assert read(tmp_path, table.to_csv().encode("utf-7"), encoding="utf-7").units[0] in names


def test_a_first_accent_far_down_the_file_is_seen(tmp_path):
    table = pd.DataFrame(1.5, [*map("u{}".format, range(20_000)), "São Tomé"], range(2000, 2005))
    assert read(tmp_path, table.to_csv().encode("cp1252")).units[-1] == "São Tomé"


@pytest.mark.parametrize("swapped", [lambda day: day, datetime.datetime.isoformat])
def test_dates_that_a_spreadsheet_half_converted(tmp_path, swapped):
    rows = [["date", "a", "b"]] + [
        [
            swapped(datetime.datetime(2021, d.day, d.month)) if d.day < 13 else f"{d:%d/%m/%Y}",
            1.5,
            k,
        ]
        for k, d in enumerate(pd.date_range("2021", periods=200))
    ]
    with pytest.raises(pr.PanelDataError, match="swapped the day and the month"):
        read(tmp_path, workbook(A=rows))


def with_percent_format(table, rows):
    book = openpyxl.load_workbook(io.BytesIO(workbook(A=table)))
    for row in np.flatnonzero(rows):
        book.active.cell(row + 2, 3).number_format = ("0.00%", "0.0%")[row % 2]
    return saved(book)


def test_a_percent_sign_on_some_cells(tmp_path):
    typed = RATES["gdp"].astype(object).mask(LATE, RATES["gdp"].astype(str) + "%")
    stored = RATES.assign(gdp=RATES["gdp"].mask(LATE, RATES["gdp"] / 100))
    for content in (text(RATES.assign(gdp=typed)), with_percent_format(stored, LATE)):
        with pytest.raises(pr.PanelDataError, match="line 32, column 'gdp' is a percentage"):
            read(tmp_path, content)
    fractions = RATES.assign(gdp=RATES["gdp"] / 100)
    for rows in (LATE, LATE | True):
        found = read(tmp_path, with_percent_format(fractions, rows))
        np.testing.assert_allclose(found.values.T.ravel(), fractions["gdp"], rtol=1e-14)


@pytest.mark.parametrize("names", ["gdp gen", "gen mar", "set out gdp", "m1 m2 m3", "dec"])
def test_variables_may_spell_months(tmp_path, names):
    blocks = {name: WIDE.T + k for k, name in enumerate(names.split())}
    two_rows = pd.concat(blocks, axis=1)
    for table in (
        two_rows,
        two_rows.set_axis(two_rows.columns.map("{0[0]}_{0[1]}".format), axis=1),
    ):
        for name, block in blocks.items():
            np.testing.assert_array_equal(read(tmp_path, table.to_csv(), name).values, block.T)


@pytest.mark.parametrize("absent", range(12))
@pytest.mark.parametrize("style", ["merged", "repeated", "joined", "with years"])
def test_a_header_may_lack_a_quarter(tmp_path, absent, style):
    kept = [k for k in range(12) if k != absent]
    years, quarters = [1990 + k // 4 for k in kept], [f"Q{k % 4 + 1}" for k in kept]
    once = [year if years.index(year) == k else "" for k, year in enumerate(years)]
    joined = [f"{year}{quarter}" for year, quarter in zip(years, quarters, strict=True)]
    header = {
        "merged": [["", *once], ["Country", *quarters]],
        "repeated": [["", *years], ["Country", *quarters]],
        "joined": [["Country", *joined]],
        "with years": [["Country", *joined, 1990, 1991, 1992]],
    }[style]
    more = [0.5] * (len(header[0]) - 12)
    rows = header + [[name, *VALUES[kept, k], *more] for k, name in enumerate(WIDE)]
    found = read(tmp_path, text(pd.DataFrame(rows), header=False))
    expected = np.where(np.arange(12)[:, None] == absent, np.nan, VALUES)
    np.testing.assert_array_equal(found.values, expected[kept[0] : kept[-1] + 1])


@pytest.mark.parametrize("measure", ["$", "€", "%", "2010=100", "'000", "(USD bn)"])
def test_a_row_of_measures_under_a_long_header(tmp_path, measure):
    assert_is_the_panel(read(tmp_path, CSV.replace("\n", f"\n,,{measure}\n", 1)))


@pytest.mark.parametrize("ending", ["\r\n", "_x000D_", "_x000D_\n"])
def test_a_line_break_after_a_name(tmp_path, ending):
    table = LONG.assign(country=LONG["country"].mask(LATE, "NA" + ending))
    for content in (workbook(A=table), text(table)):
        assert_is_the_panel(read(tmp_path, content))


def dated(epoch):
    return LONG.assign(year=np.tile((MONTHS - pd.Timestamp(epoch)).days, 3)).rename(
        columns={"year": "date"}
    )


def written(write, table, **options):
    def content(folder):
        write(table, folder / "written", **options)
        return (folder / "written").read_bytes()

    return content


STATA_MONTHS = dated("1960").assign(date=np.tile(range(492, 504), 3))
SPSS = dated("1960").assign(date=lambda t: (t["date"] + 137775) * 86400.0)
DAY_NUMBERS = {
    "text": lambda _: text(dated("1899-12-30")),
    "xlsx": lambda _: workbook(A=dated("1899-12-30")),
    "xlsx from 1904": lambda _: edited(
        workbook(A=dated("1904")), ("<workbookPr", '<workbookPr date1904="1"')
    ),
    "xls": lambda _: xls(rows_of(dated("1899-12-30"))),
    "xls from 1904": lambda _: xls(rows_of(dated("1904")), from_1904=True),
    "Stata": written(pyreadstat.write_dta, dated("1960")),
    "Stata's months, aligned left": written(
        pyreadstat.write_dta, STATA_MONTHS, variable_format={"date": "%-tm"}
    ),
    "SAS": written(pyreadstat.write_xport, dated("1960")),
    **{
        f"SAS {shape}": written(
            pyreadstat.write_xport,
            dated("1960").rename(columns={"date": "when"}),
            variable_format={"when": shape},
        )
        for shape in ("MONYY7.", "YYMMN6.", "YYQ6.")
    },
    "SPSS months": written(pyreadstat.write_sav, SPSS, variable_format={"date": "MOYR8"}),
}


@pytest.mark.parametrize("name", DAY_NUMBERS)
def test_each_program_counts_days_from_its_own_epoch(tmp_path, name):
    found = read(tmp_path, DAY_NUMBERS[name](tmp_path))
    np.testing.assert_array_equal(found.values, VALUES)
    assert found.periods.tolist() == MONTHS.tolist()


def test_day_numbers_in_text_that_could_be_any_programs_are_not_dated(tmp_path):
    with pytest.raises(pr.PanelDataError, match="not evenly spaced"):
        read(tmp_path, text(dated("1960")))


@pytest.mark.parametrize("write", [pyreadstat.write_dta, pyreadstat.write_sav])
def test_named_waves_keep_their_gap(tmp_path, write):
    waves = [1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 13, 14]
    table = LONG.assign(year=np.tile(waves, 3).astype("int32")).rename(columns={"year": "wave"})
    names = {"wave": {wave: f"round {chr(122 - wave)}" for wave in waves}}
    found = read(tmp_path, written(write, table, variable_value_labels=names)(tmp_path))
    np.testing.assert_array_equal(found.values[np.array(waves) - 1], VALUES)


def test_a_strict_workbook(tmp_path):
    strict = (
        r"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006",
        r"purl.oclc.org/ooxml/\1",
    )
    assert_is_the_panel(read(tmp_path, edited(workbook(A=LONG), strict)))


def test_a_formula_without_a_value_in_other_workbooks(tmp_path):
    assert_is_the_panel(read(tmp_path, xls(ROWS)))  # empty text is no formula
    rows = [[xlwt.Formula("1+1") if cell is None else cell for cell in row] for row in ROWS]
    ods = ("<table:table-cell><", '<table:table-cell table:formula="of:=1+1"><')
    for content in (xls(rows), edited(open_document(), ods)):
        with pytest.raises(pr.PanelDataError, match="1 formula with no stored value.*line 18"):
            read(tmp_path, content)
        assert_is_the_panel(read(tmp_path, content, na_values="#FORMULA"))


@pytest.mark.parametrize(
    ("cell", "message"),
    [("XFD1", "line 1 reaches as far as column 16,384"), ("XFD1048576", "far beyond its table")],
)
def test_a_stray_cell(tmp_path, cell, message):
    book = openpyxl.load_workbook(io.BytesIO(workbook(A=pd.concat([LONG] * 4))))
    book.active[cell] = "x"
    with pytest.raises(pr.PanelDataError, match=f"{message}.*Ctrl.End"):
        read(tmp_path, saved(book))


@pytest.mark.outside
def test_reading_on_threads_never_touches_the_filters_of_warnings(tmp_path):
    (tmp_path / "a").write_bytes(workbook(A=LONG))
    (tmp_path / "b").write_text(pd.DataFrame(1.5, range(1000, 2000), list("ab")).to_csv())
    before = list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(pr.read_panel, [tmp_path / "a", tmp_path / "b"] * 6))
    assert warnings.filters == before
    assert_is_the_panel(found[-2])


@pytest.mark.outside
@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak of memory from /proc")
def test_a_packed_file_past_the_limit_is_never_held_in_memory(tmp_path):
    archive = zipfile.ZipFile(tmp_path / "a", "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("a.csv", "w") as file:
        for _ in range(51):
            file.write(b"a long name,1990,1.50000\n" * 400_000)
    code = """import sys, panelroots as pr
try: pr.read_panel(sys.argv[1])
except pr.PanelDataError as error: print(error, open("/proc/self/status").read())"""
    said = subprocess.run(
        [sys.executable, "-c", code, tmp_path / "a"], capture_output=True, text=True
    )
    assert "more than 500 MB" in said.stdout
    assert int(re.search(r"VmHWM:\s*(\d+)", said.stdout)[1]) < 300_000


def test_a_stray_cell_on_another_sheet_does_no_harm(tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(workbook(A=LONG, Notes=[["About"]])))
    book["Notes"]["XFD1048576"] = "x"
    assert_is_the_panel(read(tmp_path, saved(book), sheet="A"))
