"""Every row of the manual's table of R calls, on balanced and ragged panels."""

import re
from pathlib import Path

import numpy as np
import pytest

import panelroots as pr
from rlink import call, panel

PAGE = (Path(__file__).parents[1] / "docs/from-r-and-stata.md").read_text("utf-8")
TABLE = PAGE.partition("| R | panelroots |")[2].partition("\n\n")[0].splitlines()[2:]
ROWS = [re.fullmatch(r"\| `(.*)` \| `(.*)` \| (\S+) \| (yes|no) \|", row).groups() for row in TABLE]
PANELS = {"balanced": ("balanced-1", "balanced-5"), "ragged": ("ragged-3", "ragged-7")}
IN_R = """
d <- data.frame(id = c(col(Y)), time = c(row(Y)), y = c(Y), x = c(X))
d <- pdata.frame(d[complete.cases(d), ], index = c("id", "time"))
y <- d$y; x <- d$x; Y <- ts(Y); X <- ts(X); s <- Y[, 3]; z <- X[, 3]
found <- %s
if (inherits(found, "purtest")) found <- found$statistic
list(found = if (inherits(found, "htest")) c(found$statistic, found$p.value)
  else if (inherits(found, "panelmodel")) c(coef(found)["x"], sqrt(vcov(found)["x", "x"]))
  else found)
"""


def numbers(found):
    if isinstance(found, pr.Result):
        return [found.statistic, found.pvalue]
    return [found.params, found.std_errors] if isinstance(found, pr.Estimate) else found


@pytest.mark.parametrize(
    ("theirs", "ours", "within", "shape"),
    [(*row[:3], shape) for row in ROWS for shape in PANELS if shape != "ragged" or row[3] == "yes"],
)
def test_row(agree, lupi, theirs, ours, within, shape):
    y, x = map(panel, PANELS[shape])
    if "CADFtest" in theirs:
        expected = lupi.call(f"{theirs} {shape}", IN_R % theirs, Y=y, X=x)
    else:
        expected = call(IN_R % theirs, Y=y, X=x)
    found = eval(ours, {**vars(pr), "y": y, "x": x, "s": y[2], "z": x[2]})
    agree(
        "various",
        "the calls in the manual's table",
        np.ravel(numbers(found)),
        expected["found"],
        float(within),
    )
