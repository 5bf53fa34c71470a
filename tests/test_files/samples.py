"""One small panel, and the means to write it as a file and find it again."""

import io

import numpy as np
import openpyxl
import pandas as pd

import panelroots as pr

VALUES = np.round(pr.simulate.random_walks(3, 12, 1) * 900, 2)
VALUES[4, 1] = np.nan
WIDE = pd.DataFrame(
    VALUES, pd.Index(range(1990, 2002), name="year"), ["Côte d'Ivoire", "Korea, Rep.", "NA"]
)
LONG = WIDE.reset_index().melt("year", var_name="country", value_name="gdp")[
    ["country", "year", "gdp"]
]
CSV = LONG.to_csv(index=False)
ACROSS = WIDE.T.rename_axis("Country Name").reset_index()


def read(tmp_path, content, *value, **options):
    path = tmp_path / "data.csv"
    path.write_bytes(as_bytes(content))
    return pr.read_panel(path, *value, **options)


def assert_is_the_panel(found):
    np.testing.assert_allclose(found.values, VALUES, rtol=1e-14)
    assert list(found.units) == list(WIDE.columns)
    assert [getattr(period, "year", period) for period in found.periods] == list(WIDE.index)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows_of(rows) if isinstance(rows, pd.DataFrame) else rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def rows_of(frame):
    return [
        list(frame.columns),
        *frame.astype(object).where(frame.notna(), None).to_numpy().tolist(),
    ]


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()
