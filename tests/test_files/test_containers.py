"""Archives, workbooks and the files of statistical programs."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from html import escape

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import xlwt

import panelroots as pr
from panelroots._files import limits, native

from .samples import ACROSS, CSV, LONG, WIDE, as_bytes, assert_is_the_panel, read, rows_of, workbook

ROWS = rows_of(LONG)
NOTES = [["About"], *([f"Line {k} of the notes"] for k in "abcdefg")]


def zipped(**files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def tarred():
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w:gz") as archive:
        entry = tarfile.TarInfo("folder/data.csv")
        entry.size = len(CSV.encode())
        archive.addfile(entry, io.BytesIO(CSV.encode()))
    return stream.getvalue()


def binary_workbook():
    book = xlwt.Workbook()
    sheet, dates = book.add_sheet("Table"), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for line, row in enumerate(ROWS):
        sheet.write(line + 2, 1, row[0])
        sheet.write(line + 2, 2, *((pd.Timestamp(row[1], 12, 31), dates) if line else (row[1],)))
        if row[2] is None:
            sheet.row(line + 2).set_cell_error(3, "#DIV/0!")
        else:
            sheet.write(line + 2, 3, row[2])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def xml_workbook():
    """It leaves out empty cells, and numbers the next."""

    def cell(k, value):
        kind = "String" if isinstance(value, str) else "Number"
        return f'<Cell ss:Index="{k}"><Data ss:Type="{kind}">{escape(str(value))}</Data></Cell>'

    rows = (
        "".join(cell(k, value) for k, value in enumerate(row, 1) if value is not None)
        for row in rows_of(WIDE.reset_index())
    )
    space = '"urn:schemas-microsoft-com:office:spreadsheet"'
    return (
        f'<?xml version="1.0"?><Workbook xmlns={space} xmlns:ss={space}><Worksheet ss:Name="A">'
        f"<Table><Row>{'</Row><Row>'.join(rows)}</Row></Table></Worksheet></Workbook>"
    )


def open_document():
    def cell(value):
        if isinstance(value, int | float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        kind = "" if value is None else ' office:value-type="string"'
        return f"<table:table-cell{kind}><text:p>{value or ''}</text:p></table:table-cell>"

    rows = "".join(f"<table:table-row>{''.join(map(cell, r))}</table:table-row>" for r in ROWS)
    content = f'<office:document-content><table:table table:name="A">{rows}</table:table>'
    files = {"content.xml": content + "</office:document-content>", "META-INF/manifest.xml": "<a/>"}
    return zipped(mimetype="application/vnd.oasis.opendocument.spreadsheet", **files)


def written(writer):
    def content(folder):
        writer(folder / "written")
        return (folder / "written").read_bytes()

    return content


def spss(path):
    """Its own code for a missing value, and labels for the units' numbers."""
    table = LONG.assign(country=np.repeat([1.0, 2.0, 3.0], 12)).fillna(-9e5)
    labels = {"country": dict(enumerate(WIDE.columns, 1))}
    pyreadstat.write_sav(
        table, path, variable_value_labels=labels, missing_ranges={"gdp": [-9e5]},
        column_labels={"gdp": "Real output"},
    )  # fmt: skip


def r_writer():
    """Python 3.10 gets an rdata that only reads."""
    return pytest.importorskip("rdata", "1.0")


R_FRAME = LONG.astype({"country": object, "year": "int32"})
CONTAINERS = {
    "gzip": lambda _: gzip.compress(CSV.encode()),
    "bzip2": lambda _: bz2.compress(CSV.encode()),
    "xz": lambda _: lzma.compress(CSV.encode()),
    "tar": lambda _: tarred(),
    "zip": lambda _: zipped(
        **{"a/data.csv": CSV, "__MACOSX/._data.csv": b"\0", "guide.pdf": "%PDF"}
    ),
    "zip with metadata": lambda _: zipped(
        countries="Code,Region\n" + "CIV,Africa\n" * 400, data=CSV, readme="Read me."
    ),
    "zipped workbook": lambda _: zipped(**{"a.xlsx": workbook(Info=NOTES, B=LONG), "b.txt": "Hi"}),
    "front page": lambda _: workbook(Info=NOTES, Years=LONG[["country", "year"]], Table=LONG),
    "xls": lambda _: binary_workbook(),
    "xml": lambda _: xml_workbook().encode(),
    "ods": lambda _: open_document(),
    "html": lambda _: ACROSS.to_html(index=False, na_rep="").encode(),
    "html, merged": lambda _: LONG.set_index(["country", "year"]).to_html().encode(),
    "rds": written(lambda path: r_writer().write_rds(path, R_FRAME)),
    "rda": written(
        lambda path: r_writer().write_rda(path, {"a": R_FRAME, "n": 3}, compression="xz")
    ),
    "spss": written(spss),
    "sas": written(lambda path: pyreadstat.write_xport(LONG, path)),
}


@pytest.mark.parametrize("name", CONTAINERS)
def test_containers_are_known_by_their_bytes(tmp_path, name):
    assert_is_the_panel(read(tmp_path, CONTAINERS[name](tmp_path)))


def test_a_variable_is_found_by_its_label(tmp_path):
    assert_is_the_panel(read(tmp_path, CONTAINERS["spss"](tmp_path), "real output"))


def test_the_value_picks_the_sheet(tmp_path):
    cpi = LONG.rename(columns={"gdp": "cpi"})
    assert_is_the_panel(read(tmp_path, workbook(Data=cpi.assign(cpi=1.5), B=LONG), "gdp"))
    by_name = workbook(CPI=(WIDE * 2).reset_index(), GDP=WIDE.reset_index())
    assert_is_the_panel(read(tmp_path, by_name, "gdp"))
    titled = workbook(A=[["Prices"], *rows_of(ACROSS[:2])], B=[["Output"], *rows_of(ACROSS)])
    assert_is_the_panel(read(tmp_path, titled, "Output"))


def test_a_faulty_sheet_is_not_passed_over_for_a_smaller_one(tmp_path):
    faulty = [*ROWS, ["NA", None, 1.5]]
    with pytest.raises(pr.PanelDataError, match="sheet 'All'.*no time on line 38.*'Some'"):
        read(tmp_path, workbook(All=faulty, Some=ROWS[:13]))


def with_formula(cell, stored="<v />", kind=""):
    """The workbook with a formula at (row, column), saved without being calculated."""
    rows = [list(row) for row in ROWS]
    rows[cell[0]][cell[1]] = "=1+1"
    with zipfile.ZipFile(io.BytesIO(workbook(A=rows))) as book:
        files = {name: book.read(name).decode() for name in book.namelist()}
    name = "xl/worksheets/sheet1.xml"
    files[name] = re.sub(r"><f>1\+1</f><v ?/?>(</v>)?", f"{kind}><f>1+1</f>{stored}", files[name])
    return zipped(**files)


@pytest.mark.parametrize("stored", ["<v/>", "", "<v>0</v>"])
def test_a_formula_without_a_value_is_not_a_missing_value(tmp_path, stored):
    content = with_formula((17, 2), stored)
    with pytest.raises(pr.PanelDataError, match="1 formula with no stored value.*line 18"):
        read(tmp_path, content)
    assert_is_the_panel(read(tmp_path, content, na_values="#FORMULA"))


@pytest.mark.parametrize("cell", [(0, 2), (5, 0), (5, 1)])
def test_nor_is_it_a_label(tmp_path, cell):
    with pytest.raises(pr.PanelDataError, match="formulas with no stored value"):
        read(tmp_path, with_formula(cell))


def test_a_calculated_formula_is_its_value(tmp_path):
    assert read(tmp_path, with_formula((17, 2), "<v>2</v>")).values[4, 1] == 2
    assert_is_the_panel(read(tmp_path, with_formula((17, 2), "<v></v>", ' t="str"')))


def test_a_reader_that_crashes_does_not_take_python_with_it(tmp_path, monkeypatch):
    monkeypatch.setattr(native, "_START", "import os; os._exit(139)")
    with pytest.raises(pr.PanelDataError, match="damaged.*its reader stopped"):
        read(tmp_path, CONTAINERS["spss"](tmp_path))


REFUSED = {
    "EViews workfile; open it": b"New MicroTSP Workfile" + bytes(200),
    "needs a password": b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    "JSON": '[{"country": "A", "year": 1990}]',
    "web page or XML with no table": "<!DOCTYPE html><html><body>Sign in</body></html>",
    "XML entities": '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><Workbook>&b;</Workbook>',
    "holds no table": zipped(**{"guide.pdf": "%PDF"}),
    "too many archives": zipped(a=zipped(b=zipped(c=zipped(d=zipped(e=CSV))))),
    "is damaged": gzip.compress(CSV.encode())[:-20],
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_cannot_be_read_is_named(tmp_path, message):
    with pytest.raises(pr.PanelDataError, match=message):
        read(tmp_path, as_bytes(REFUSED[message]))


@pytest.mark.parametrize("name", ["gzip", "bzip2", "xz", "tar", "zip", "rds", "ods"])
def test_archives_have_a_limit_once_unpacked(tmp_path, monkeypatch, name):
    monkeypatch.setattr(limits, "MAX_BYTES", 500)
    monkeypatch.setattr(zipfile.ZipFile, "read", lambda *_: pytest.fail("unpacked"))
    with pytest.raises(pr.PanelDataError, match="once unpacked"):
        read(tmp_path, CONTAINERS[name](tmp_path))


@pytest.mark.parametrize("name", ["gzip", "xls", "xml", "ods", "html", "rds", "spss"])
def test_every_format_has_a_limit_on_cells(tmp_path, monkeypatch, name):
    monkeypatch.setattr(limits, "MAX_CELLS", 20)
    with pytest.raises(pr.PanelDataError, match="more than 20 cells"):
        read(tmp_path, CONTAINERS[name](tmp_path))
