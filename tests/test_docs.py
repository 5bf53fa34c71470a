"""Runs every Python block of the README and the manual, and checks the output that they show."""

import contextlib
import io
import re
from pathlib import Path

import pytest

import panelroots as pr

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


def test_reference_names_everything_public_and_links_resolve():
    reference = (ROOT / "docs/reference.md").read_text()
    for name in [*pr.__all__, *pr.simulate.__all__, *pr.distributions.__all__]:
        assert re.search(rf"\b{name}\b", reference), name
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
