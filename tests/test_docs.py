"""Runs every Python block of the README and the manual, and checks the output that they show."""

import contextlib
import io
import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.S)


@pytest.mark.outside
@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=lambda p: p.name
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code, shown in BLOCK.findall(page.read_text()):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(code, names)
        assert not shown or printed.getvalue().split() == shown.split()


def test_reference_lists_the_catalogue():
    """`python docs/site/listing.py` rewrites the list."""
    listing = runpy.run_path(str(ROOT / "docs/site/listing.py"))
    assert listing["reference_page"]() == listing["REFERENCE"].read_text(encoding="utf-8")


def test_links_resolve():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
