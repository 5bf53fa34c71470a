"""The manual's lists, from the catalogue and the docstrings. Run it to rewrite them."""

import inspect
import json
import re
from pathlib import Path

import panelroots as pr
from panelroots._options import COLUMN_KEYWORDS, INFERENCE_DEFAULTS
from panelroots._results.bibliography import works
from panelroots._statistics.catalogue import CATALOGUE, NEEDS, Family
from panelroots._statistics.keywords import SHARED_ENTRIES

DOCS = Path(__file__).parents[1]
_DATA = {"data", "y", "x", *COLUMN_KEYWORDS}


def families():
    found = sorted(CATALOGUE.values(), key=lambda entry: entry.name)
    return {family: [e for e in found if e.family is family] for family in Family}


def _table(header, rows):
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def _code(names):
    return ", ".join(f"`{name}`" for name in names)


def _literal(value):
    return json.dumps(value) if isinstance(value, str) else repr(value)


def _prose(text):
    """A docstring's sentences as one line of Markdown."""
    parts = " ".join(text.split()).replace("``", "`").split("`")
    parts[::2] = [re.sub(r'"[\w-]+"', r"`\g<0>`", part) for part in parts[::2]]
    return "`".join(parts)


def _entries(section):
    """The names, the type and the description of each entry of a numpydoc section."""
    for entry in filter(None, re.split(r"\n+(?=\S)", section.strip())):
        head, _, description = entry.partition("\n")
        names, _, kind = head.partition(" : ")
        yield tuple(names.split(", ")), kind, description


def _section(item, heading):
    found = re.search(rf"(?ms)^{heading}\n-+\n(.*?)(?=^[A-Z][\w ]+\n---|\Z)", inspect.getdoc(item))
    return _entries(found[1] if found else "")


def _meaning(kind, description):
    words = re.findall(r'"[\w-]+"', kind)
    return _prose(description) + f" Choices: {_code(words)}." * bool(words)


def _function_row(entry):
    needs = " and ".join(words.lower() for need, words in NEEDS.items() if need in entry.needs)
    shared = _DATA | INFERENCE_DEFAULTS.keys() if entry.hypotheses else _DATA
    options = [f"{k}={_literal(v)}" for k, v in entry.defaults.items() if k not in shared]
    if "x" in entry.defaults:
        options.insert(0, "x=None")
    null = entry.null.value if entry.null else ""
    null = entry.hypotheses.null.lower() if null == "other" else null
    about = f"{entry.title}, from {entry.citation}." + f" It needs {needs}." * bool(needs)
    return [f"`{entry.name}`", about, null, _code(options)]


def _catalogue():
    header = ["Function", "What it is", "Null", "Options"]
    tables = [(f.value, _table(header, map(_function_row, es))) for f, es in families().items()]
    return "".join(f"\n### {title}\n\n{table}" for title, table in tables) + "\n"


def _shared_options():
    return dict.fromkeys(e for text in SHARED_ENTRIES.values() for e in _entries(text))


def _model_options():
    rows = [
        [_code(names), _meaning(kind, description)]
        for names, kind, description in _shared_options()
        if names[0] not in _DATA | INFERENCE_DEFAULTS.keys()
    ]
    return _table(["Option", "Meaning"], rows)


def _inference_options():
    rows = [
        [f"`{name}={_literal(INFERENCE_DEFAULTS[name])}`", _meaning(kind, description)]
        for (name, *_), kind, description in _shared_options()
        if name in INFERENCE_DEFAULTS
    ]
    return _table(["Option", "Meaning"], rows)


def _particular_options():
    """Those that a docstring describes itself, with the functions that share each description."""
    shared = [description.strip() for *_, description in _shared_options()]
    users = {}
    for name, entry in sorted(CATALOGUE.items()):
        for names, kind, description in _section(entry.function, "Parameters"):
            if names != ("y",) and not description.strip().startswith(tuple(shared)):
                users.setdefault((names, _meaning(kind, description)), []).append(name)
    rows = [[_code(names), _code(found), text] for (names, text), found in sorted(users.items())]
    return _table(["Option", "Functions", "Meaning"], rows)


def _tools():
    items = {name: getattr(pr, name) for name in pr.__all__ if name not in CATALOGUE}
    rows = [
        [f"`{name}`", _prose(inspect.getdoc(item).partition("\n\n")[0])]
        for name, item in items.items()
        if inspect.isroutine(item) or item is pr.Panel
    ]
    return _table(["Function", "What it gives"], rows)


def _fields(kind):
    entries = _section(kind, "Attributes")
    return _table(["Field", "Type", "Holds"], [[_code(n), t, _prose(d)] for n, t, d in entries])


def _returns():
    rows = [
        [f"`{entry.name}`", _prose(description)]
        for entries in families().values()
        for entry in entries
        for *_, description in _section(entry.function, "Returns")
        if description
    ]
    return _table(["Function", "Its rows and details"], rows)


def pages():
    """The text that each page with a list should have."""
    blocks = {
        "reference.md": {
            "catalogue": _catalogue(),
            "options": _model_options(),
            "inference": _inference_options(),
            "particular": _particular_options(),
            "tools": _tools(),
        },
        "bibliography.md": {"works": "".join(f"- {work}\n" for work in works())},
        "fields.md": {
            "returns": _returns(),
            **{
                kind.__name__: _fields(kind)
                for kind in (pr.Result, pr.Estimate, pr.Persistence, pr.Report)
            },
        },
    }
    texts = {}
    for page, lists in blocks.items():
        text = (DOCS / page).read_text(encoding="utf-8")
        for name, content in lists.items():
            start, end = f"<!-- {name} -->\n", f"<!-- /{name} -->"
            text = text[: text.index(start)] + start + content + text[text.index(end) :]
        texts[DOCS / page] = text
    return texts


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
