"""Excel, Word and CSV files. Numbers stay numbers, and the user's labels stay text."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Sequence
from numbers import Real
from typing import Any

import pandas as pd

from .._errors import optional_module
from .sheet import FEW_ROWS, Entry, Number, Sheet, flat, one_line

_FORMULA_START = ("=", "+", "-", "@")
#: Where a cell of CSV could start with a formula. In much of Europe a semicolon starts a cell.
_BEFORE_FORMULA = re.compile(r'(?:^|(?<=;))(?=[\s"]*[-=+@－＝＋＠])')
#: A workbook reads _x2020_ as the character of that code, unless its underscore is spelled so too.
_CODE_START = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_WORD_LINE_CM, _WORD_LETTER_CM, _WORD_PADDING_CM = 16.0, 0.18, 0.45


def csv_text(frame: pd.DataFrame) -> str:
    """CSV cannot mark a cell as text, so an apostrophe disarms what would pass for a formula."""

    def disarmed(value: Any) -> Any:
        if value is None or isinstance(value, Real):
            return value
        return _BEFORE_FORMULA.sub("'", one_line(str(value)))

    return frame.map(disarmed).to_csv(index=False, lineterminator="\n")


def _put(page: Any, row: int, column: int, value: Any) -> Any:
    cell = page.cell(row, column)
    if isinstance(value, int | float) and not isinstance(value, bool):
        cell.value = value if math.isfinite(value) else None
    elif value is not None and value != "":
        cell.value = _CODE_START.sub("_x005F_", one_line(str(value)))
        cell.data_type = "s"  # openpyxl takes "=1" for a formula, and "#N/A" for an error
        cell.quotePrefix = cell.value.startswith(_FORMULA_START)
    return cell


def _put_number(page: Any, row: int, column: int, number: Number, suffix: str = "") -> Any:
    """The stars are part of the number's format, so that the cell can be computed with."""
    parts = re.fullmatch(r"(<?)-?\d+(?:\.(\d+))?(e.*)?", number.text)
    if parts is None or math.isnan(number.value):
        return _put(page, row, column, number.text + suffix)
    cell = _put(page, row, column, number.value)
    digits = "0" + ("." + "0" * len(parts[2]) if parts[2] else "") + ("E+00" if parts[3] else "")
    cell.number_format = f'"<{number.text[1:]}"' if parts[1] else digits
    cell.number_format += f'"{suffix}"' if suffix else ""
    return cell


def _fill_page(page: Any, sheet: Sheet) -> None:
    styles = optional_module("openpyxl.styles", "office")
    letter = optional_module("openpyxl.utils", "office").get_column_letter
    bold, italic = (styles.Font("Calibri", 11, b=heavy, i=not heavy) for heavy in (True, False))
    rule, right = styles.Side("thin"), styles.Alignment("right")
    starts, widths = [], list[float]()
    for k, name in enumerate(sheet.head):
        starts.append(len(widths) + 1)
        entries, longest = sheet.entries(k), max(len(flat(c)) for c in [name, *sheet.column(k)])
        for text in [name, sheet.aside] if any(entry.aside for entry in entries) else [name]:
            widths.append(min(3 + (longest if text is name else len(text)), 50))
            cell = _put(page, 3, len(widths), text)
            cell.font, cell.border = bold, styles.Border(top=rule, bottom=rule)
            cell.alignment = styles.Alignment("center" if k else "left", wrap_text=True)
            page.column_dimensions[letter(len(widths))].width = widths[-1]
    _put(page, 1, 1, sheet.title).font = bold
    line = 3
    for block in sheet.blocks:
        if block.heading:
            line += 1
            _put(page, line, 1, block.heading).font = italic
        for row in block.rows:
            line += 1
            for start, cell in zip(starts, row, strict=True):
                if isinstance(cell, str):
                    side = "center" if start > 1 else "left"
                    _put(page, line, start, cell).alignment = styles.Alignment(side)
                    continue
                suffix = flat(cell).removeprefix(cell.number.text)
                made = _put_number(page, line, start, cell.number, suffix)
                made.alignment = right
                if cell.aside:  # blanks as wide as the missing stars keep the decimals in line
                    made.number_format += "_*" * (3 - len(cell.stars))
                if cell.aside:
                    _put_number(page, line, start + 1, cell.aside).alignment = right
    for column in range(1, len(widths) + 1):
        page.cell(line, column).border = styles.Border(bottom=rule)
    span = max(len(widths), 7)
    room = sum(widths) + 8 * (span - len(widths))
    for line, note in enumerate(sheet.notes, line + 2):  # noqa: B020
        _put(page, line, 1, note).alignment = styles.Alignment(vertical="top", wrap_text=True)
        page.merge_cells(start_row=line, end_row=line, start_column=1, end_column=span)
        page.row_dimensions[line].height = 15 * math.ceil(len(note) / room)
    page.sheet_view.showGridLines = False
    page.sheet_properties.pageSetUpPr.fitToPage = True
    page.page_setup.fitToHeight, page.page_setup.paperSize = 0, page.PAPERSIZE_A4


def _saved(document: Any) -> bytes:
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def workbook(sheets: Sequence[Sheet], frame: pd.DataFrame | None) -> bytes:
    """A worksheet for each table, and one for `frame`."""
    book = optional_module("openpyxl", "office").Workbook()
    book.remove(book.active)
    for k, sheet in enumerate(sheets, 1):
        _fill_page(book.create_sheet("Table" if len(sheets) == 1 else f"Table {k}"), sheet)
    if frame is not None:
        page = book.create_sheet("Cells")
        for line, row in enumerate([frame.columns, *frame.to_numpy(object)], 1):
            for column, value in enumerate(row, 1):
                _put(page, line, column, value)
        for column in page.iter_cols(max_row=1):
            page.column_dimensions[column[0].column_letter].width = 14
        page.freeze_panes = "A2"
    book.properties.creator = None
    return _saved(book)


def _rule(row: Any, side: str) -> None:
    """python-docx has no call for borders."""
    xml = optional_module("docx.oxml", "office")
    for cell in row.cells:
        line = f'<w:{side} w:val="single" w:sz="6" w:space="0" w:color="000000"/>'
        made = xml.parse_xml(f"<w:tcBorders {xml.ns.nsdecls('w')}>{line}</w:tcBorders>")
        properties = cell._tc.get_or_add_tcPr()
        borders = properties.find(xml.ns.qn("w:tcBorders"))
        properties.append(made) if borders is None else borders.extend(made)


def _fill_cell(paragraph: Any, cell: str | Entry) -> None:
    if isinstance(cell, str):
        paragraph.add_run(one_line(cell))
        return
    paragraph.add_run(re.sub(r"^-(?=\d)", "−", cell.number.text) + cell.stars)
    if cell.marks:
        paragraph.add_run(cell.marks).font.superscript = True
    if cell.aside:
        paragraph.add_run("\n" + cell.bracketed)


def _word_widths(sheet: Sheet) -> list[float]:
    def letters(k: int) -> int:
        texts = [*map(flat, sheet.column(k)), *(entry.bracketed for entry in sheet.entries(k))]
        word = max(map(len, re.split(r"[\s-]", sheet.head[k])))  # a head wraps
        return min(max(min(word + 1, 14), *map(len, texts)), 28)

    return [_WORD_PADDING_CM + _WORD_LETTER_CM * letters(k) for k in range(len(sheet.head))]


def _add_caption(document: Any, title: str, number: int | None) -> None:
    """The number is a field, which Word keeps in order as tables move."""
    paragraph = document.add_paragraph(style="Caption")
    if number is not None:
        xml = optional_module("docx.oxml", "office")
        paragraph.add_run("Table ")
        field = xml.OxmlElement("w:fldSimple", {xml.ns.qn("w:instr"): r"SEQ Table \* ARABIC"})
        paragraph._p.append(field)
        field.append(paragraph.add_run(str(number))._r)
        paragraph.add_run(". ")
    paragraph.add_run(one_line(title))


def _add_table(document: Any, sheet: Sheet) -> None:
    docx = optional_module("docx", "office")
    points, centre = docx.shared.Pt, docx.enum.text.WD_ALIGN_PARAGRAPH.CENTER
    widths = _word_widths(sheet)
    table = document.add_table(0, len(widths))
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = docx.shared.Cm(width * _WORD_LINE_CM / sum(widths))
    numeric = [bool(sheet.entries(k)) for k in range(len(widths))]

    def add_row(cells: Sequence[str | Entry], *, keep: bool) -> Any:
        row = table.add_row()
        row._tr.get_or_add_trPr().append(docx.oxml.OxmlElement("w:cantSplit"))
        for target, cell, centred in zip(row.cells, cells, numeric, strict=False):
            paragraph = target.paragraphs[0]
            paragraph.alignment = centre if centred else None
            paragraph.paragraph_format.keep_with_next = keep
            _fill_cell(paragraph, cell)
        return row

    short = len(list(sheet.rows)) <= FEW_ROWS  # and so stays on one page, with its notes
    head = add_row(sheet.head, keep=True)
    head._tr.trPr.append(docx.oxml.OxmlElement("w:tblHeader"))
    _rule(head, "top")
    _rule(head, "bottom")
    for block in sheet.blocks:
        if block.heading:
            cells = add_row([block.heading], keep=True).cells
            cells[0].merge(cells[-1]).paragraphs[0].runs[0].italic = True
        for row in block.rows:
            add_row(row, keep=short or (len(block.rows) <= FEW_ROWS and row is not block.rows[-1]))
    _rule(table.rows[-1], "bottom")
    for k, note in enumerate(sheet.notes):
        paragraph = document.add_paragraph()
        paragraph.add_run(one_line(note)).font.size = points(8.5)
        paragraph.paragraph_format.space_before = points(1 if k else 5)
        paragraph.paragraph_format.keep_with_next = k + 1 < len(sheet.notes)


def word_document(sheets: Sequence[Sheet]) -> bytes:
    """A4, with three rules to a table, as journals print them."""
    docx = optional_module("docx", "office")
    points, centimetres = docx.shared.Pt, docx.shared.Cm
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = centimetres(21), centimetres(29.7)
    page.left_margin = page.right_margin = centimetres((21 - _WORD_LINE_CM) / 2)
    body, caption = document.styles["Normal"], document.styles["Caption"]
    body.font.name, body.font.size = "Times New Roman", points(10)
    body.paragraph_format.space_before = body.paragraph_format.space_after = points(1)
    body.paragraph_format.line_spacing = 1
    caption.font.size, caption.font.color.rgb = points(11), docx.shared.RGBColor(0, 0, 0)
    caption.paragraph_format.space_before = points(12)
    caption.paragraph_format.space_after = points(6)
    caption.paragraph_format.keep_with_next = True
    for number, sheet in enumerate(sheets, 1):
        beside, under = (
            form.split(_word_widths(form), _WORD_LINE_CM) for form in (sheet.unstacked(), sheet)
        )
        for k, part in enumerate(under if beside[1:] else beside):
            _add_caption(document, part.title, number if sheets[1:] and not k else None)
            _add_table(document, part)
    properties = document.core_properties
    properties.author, properties.comments = "", ""
    return _saved(document)
