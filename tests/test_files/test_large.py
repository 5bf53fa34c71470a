"""The body of a large file goes to pandas' parser. That must change nothing but the time."""

import re

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panelroots._files import body, rows

from .samples import as_bytes, read
from .test_containers import CONTAINERS
from .test_files import BROKEN, MENDED, SAME, STACKED
from .test_layouts import FORECASTS, LAYOUTS

TEXTS = [
    *((content, None) for content in [*SAME.values(), *BROKEN.values(), *FORECASTS.values()]),
    *((content, options.get("value")) for content, options in MENDED.values()),
    *((content, "GDP") for content in STACKED.values()),
    *LAYOUTS.values(),
]
PIECES = [
    *(bytes([byte]) for byte in b',;\t\n\r" -.\0\xff#0'),
    *b"1e999 Q1 year 2020-13-01 Total NA inf True 1,234 \n\n \n,,\n _ [a] =".split(b" "),
    b"9" * 30,
]


def outcome(tmp_path, content, value=None):
    try:
        found = read(tmp_path, content, value)
    except pr.PanelDataError as error:
        return str(re.findall(r"line \d+|\w+=", str(error)))  # the place, and the way out
    return found.values.tobytes(), list(found.units), list(found.periods), found.notes


@pytest.fixture
def both_ways(tmp_path, monkeypatch):
    """Reads a file by rows, and again as if it were large. Says whether pandas was used."""
    regular = body.read_regular

    def check(content, value=None):
        used = []
        monkeypatch.setattr(body, "read_regular", lambda *_: None)
        expected = outcome(tmp_path, content, value)
        monkeypatch.setattr(body, "read_regular", lambda *a: used.append(regular(*a)) or used[0])
        assert outcome(tmp_path, content, value) == expected, content
        return bool(used and used[0])

    monkeypatch.setattr(body, "start_of", lambda text: rows.start_of(text, 8, 0))
    monkeypatch.setattr(body, "end_of", lambda text: rows.end_of(text, 4, 0))
    return check


def damaged(rng, content):
    content = bytearray(as_bytes(content))
    for _ in range(rng.integers(1, 4)):
        at = rng.integers(min(len(content), rng.choice([40, 10**6, 10**6])) + 1)
        content[at : at + rng.choice([0, 0, 1, 5, 400])] = PIECES[rng.integers(len(PIECES))]
    return bytes(content)


def test_both_readers_agree(both_ways):
    assert sum(both_ways(*case) for case in TEXTS) > 50


def test_fuzzed_text_gives_one_panel_or_our_own_error(both_ways):
    rng = np.random.default_rng(0)
    cases = [TEXTS[k] for k in rng.integers(len(TEXTS), size=250)]
    assert sum(both_ways(damaged(rng, content), value) for content, value in cases) > 20


def test_fuzzed_containers_give_a_panel_or_our_own_error(tmp_path):
    rng = np.random.default_rng(0)
    kinds = set()
    for name, make in CONTAINERS.items():
        content, tries = make(tmp_path), 2 if name in ("spss", "sas") else 10  # each is a process
        kinds |= {type(outcome(tmp_path, damaged(rng, content))) for _ in range(tries)}
    assert kinds == {str, tuple}


WALKS = pd.DataFrame(pr.simulate.random_walks(70, 400, 0), pd.RangeIndex(1600, 2000, name="year"))
NUMBERED = WALKS.iloc[:, :3].reset_index().melt("year", var_name="nr", value_name="y")


@pytest.mark.parametrize(
    "content",
    [
        WALKS.add_prefix("u").to_csv(),
        WALKS.add_prefix("u").mask(WALKS.to_numpy() > 9).to_csv(sep=";", decimal=",", na_rep=".."),
        WALKS.add_prefix("u").T.rename(index={"u40": "NA"}).round(3).to_csv(),
        NUMBERED.replace({"nr": {1: "002"}}).to_csv(index=False),
        NUMBERED.replace({"nr": {0: "a", 1: "002", 2: "True"}}).to_csv(index=False),
        NUMBERED.assign(y=[995] * 600 + [1.001] * 300 + [995] * 300).to_csv(
            index=False, float_format="%g"
        ),
        NUMBERED.assign(y=NUMBERED["y"].astype(object).mask(NUMBERED.index == 600, "1,5")).to_csv(
            index=False
        ),
    ],
    ids=[
        "every digit",
        "commas",
        "NA",
        "leading zeros",
        "words and codes",
        "thousands",
        "mixed marks",
    ],
)
def test_what_the_first_and_last_lines_do_not_show(both_ways, content, request):
    doubtful = request.node.callspec.id in ("thousands", "mixed marks")  # only the text can tell
    assert both_ways(content) != doubtful
