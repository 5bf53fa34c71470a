"""Builds the manual and the API reference into build/docs/html. A warning is an error.

The pages are plain Markdown. They are copied, with the plots that their examples draw, and the
README becomes the first page, whose table of the manual arranges the others.
"""

import contextlib
import inspect
import io
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
from sphinx.cmd.build import build_main

import panelroots as pr
from listing import families

ROOT = Path(__file__).resolve().parents[2]
SOURCE, HTML = ROOT / "build/docs/source", ROOT / "build/docs/html"
EXAMPLE = re.compile(r"```python\n(.*?)```(?:\n\n```text\n.*?```)?", re.S)


def add_plots(page):
    text, names = page.read_text(encoding="utf-8"), {}

    def run(block):
        with contextlib.redirect_stdout(io.StringIO()):
            exec(block[1], names)
        images = []
        for number in plt.get_fignums():
            name = f"{page.stem}-{block.start()}-{number}.png"
            plt.figure(number).savefig(page.with_name(name), dpi=110)
            images.append(f"\n\n![The plot that this example draws]({name})")
        plt.close("all")
        return block[0] + "".join(images)

    if any(".plot(" in code for code in EXAMPLE.findall(text)):
        with tempfile.TemporaryDirectory() as folder:  # for the files that examples write
            os.chdir(folder)
            page.write_text(EXAMPLE.sub(run, text), encoding="utf-8")
            os.chdir(ROOT)


def api_groups():
    """The public functions and classes under their headings, as paths from `pr`."""
    groups = {family.value: sorted(e.name for e in found) for family, found in families().items()}
    listed = {name for names in groups.values() for name in names}
    rest = {name: getattr(pr, name) for name in pr.__all__ if name not in listed}
    groups["Workflows and tools"] = [n for n, item in rest.items() if inspect.isroutine(item)]
    groups["Classes"] = [n for n, item in rest.items() if inspect.isclass(item)]
    for name, item in rest.items():
        if inspect.ismodule(item):
            groups[f"panelroots.{name}"] = [f"{name}.{member}" for member in item.__all__]
    return groups


def heading(text, rule="="):
    return f"{text}\n{rule * len(text)}\n\n"


def write_api(folder):
    folder.mkdir()
    index = heading("API reference") + "The examples take ``import panelroots as pr`` as read.\n\n"
    for title, paths in api_groups().items():
        for path in paths:
            module, _, name = f"panelroots.{path}".rpartition(".")
            item = getattr(sys.modules[module], name)
            directive = f".. autofunction:: {name}\n"
            if inspect.isclass(item):
                directive = f".. autoclass:: {name}\n   :members:\n"
                directive += "   :inherited-members: tuple, BaseException\n"
            page = f"{heading(path)}.. currentmodule:: {module}\n\n{directive}"
            (folder / f"{path}{'.class' * inspect.isclass(item)}.rst").write_text(page)
        index += heading(title, "-") + ".. autosummary::\n   :nosignatures:\n\n"
        index += "".join(f"   ~panelroots.{path}\n" for path in paths) + "\n"
    index += ".. toctree::\n   :hidden:\n   :glob:\n\n   *\n"
    (folder / "index.rst").write_text(index)


def contents(readme):
    """A toctree for each row of the README's table. Sphinx warns of a page that it leaves out."""
    trees = ""
    for part, links in re.findall(r"(?m)^\| (\w+) \| (\[.*)", readme.partition("## Manual")[2]):
        pages = [f"{title} <{page}>" for title, page in re.findall(r"\[(.+?)\]\((.+?)\)", links)]
        if part == "Reference":
            pages.insert(1, "api/index")
        trees += f"\n```{{toctree}}\n:hidden:\n:caption: {part}\n\n" + "\n".join(pages) + "\n```\n"
    return trees


def gather():
    shutil.rmtree(SOURCE, ignore_errors=True)
    shutil.copytree(ROOT / "docs", SOURCE / "docs", ignore=shutil.ignore_patterns("site"))
    shutil.copytree(ROOT / "cpp/examples", SOURCE / "cpp/examples")
    for path in [*ROOT.glob("*.md"), ROOT / "LICENSE"]:
        shutil.copy(path, SOURCE)
    index = (SOURCE / "README.md").rename(SOURCE / "index.md")
    readme = index.read_text(encoding="utf-8")
    index.write_text(readme + contents(readme), encoding="utf-8")
    for page in SOURCE.rglob("*.md"):
        text = page.read_text(encoding="utf-8").replace("README.md", "index.md")
        page.write_text(text, encoding="utf-8")
        add_plots(page)
    write_api(SOURCE / "api")


if __name__ == "__main__":
    plt.switch_backend("Agg")
    gather()
    settings = str(ROOT / "docs/site")
    sys.exit(build_main(["-W", "--keep-going", "-q", "-E", "-c", settings, str(SOURCE), str(HTML)]))
