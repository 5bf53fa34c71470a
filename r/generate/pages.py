"""Help pages, from the numpydoc docstrings and the catalogue."""

import inspect
import re

from panelroots._reticulate.wording import in_r
from panelroots._statistics.catalogue import CATALOGUE, Need
from sources import MARK, signature

_HEADING = re.compile(r"(?m)^([A-Z][A-Za-z ]+)\n-{3,}\n")
_MARKUP = re.compile(r"(?s):math:`(.*?)`|``(.*?)``|`(.*?)`")
_Y = (
    r"A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are "
    r"named in other arguments; or a matrix, ts or wide data frame, with a row for each period and "
    r"a column for each unit. See \link{panelroots-package}."
)
_DATA = r"The long data frame or pdata.frame that holds the variables of a formula."
_OWNERS = {
    "Result": "a test's result",
    "Estimate": "an estimate",
    "Persistence": r"the result of \code{\link{persistence}}",
    "Report": r"a report from \code{\link{diagnose}}",
    "Table": r"a table, as from \code{\link{panel_table}}",
    "Panel": r"a \code{\link{Panel}}, a pseries, a matrix or a time series",
}
_VALUES = {"Result": r"An \code{htest}.", "DataFrame": "A data frame.", "str": "Text."}
_TERMS = {
    r"\b[Aa] dict or Series by label, or a list": "A named vector, or one",
    r"\bdict or Series\b|\bmapping\b": "named vector",
    r"\bdict\b": "named list",
    r"\bDataFrame\b": "data frame",
}
_UNDESCRIBED = {
    "path": "A file to write.",
    "...": "Further options, by name.",
    **dict.fromkeys(("caption", "notes", "digits"), r"As in \code{\link{to_latex}}."),
}


def _escaped(text):
    return re.sub(r"[\\%{}]", r"\\\g<0>", text)


def _prose(text, links):
    def words(plain):
        for pattern, replacement in _TERMS.items():
            plain = re.sub(pattern, replacement, plain)
        return re.sub(r"\*([A-Z][^*]+)\*", r"\\emph{\1}", _escaped(in_r(plain)))

    def marked(math, literal, name):
        if math:
            return rf"\eqn{{{math}}}"
        if name in links:
            return rf"\code{{\link{{{links[name]}}}}}"
        return rf"\code{{{_escaped(in_r(literal or name))}}}"

    parts = _MARKUP.split(" ".join(text.split()))
    codes = (marked(*parts[k : k + 3]) for k in range(1, len(parts), 4))
    return "".join(words(plain) + next(codes, "") for plain in parts[::4])


def _paragraphs(text, links):
    def paragraph(block):
        if block.startswith(".. math::"):
            return rf"\deqn{{{' '.join(block.split()[2:])}}}"
        facts = re.split(r"(?m)^:(?!math)(\w+): ", block)
        if facts[0]:
            return _prose(block, links)
        pairs = zip(facts[1::2], facts[2::2], strict=True)
        return "\n\n".join(rf"\strong{{{label}:}} {_prose(fact, links)}" for label, fact in pairs)

    return "\n\n".join(map(paragraph, filter(None, re.split(r"\n\n+", text.strip()))))


def _entries(section):
    for entry in filter(None, re.split(r"\n+(?=\S)", section.strip())):
        head, _, description = entry.partition("\n")
        names, _, kind = head.partition(" : ")
        yield names.split(", "), kind, description


def _arguments(export, section, links):
    meanings = {}
    for names, kind, description in _entries(section):
        choices = ", ".join(rf"\code{{{word}}}" for word in re.findall(r'"[\w-]+"', kind))
        text = _prose(description, {}) + f" The choices include {choices}." * bool(choices)
        meanings |= {name.lstrip("*"): text for name in names}
    items = {}
    for name, parameter in export.parameters.items():
        text = meanings.get(parameter.name) or _UNDESCRIBED.get(name, "See the description.")
        if parameter.name == "formula_data":
            text = _DATA
        elif parameter.name == "self":
            text = f"This is {'; or '.join(_OWNERS.get(k, f'a {k}') for k in export.owners)}."
        elif name == "y":
            text = _Y if export.python in CATALOGUE else f"{_Y} {meanings.get(parameter.name, '')}"
        shared = next((k for k, v in items.items() if v == text and name in meanings), None)
        items[f"{shared}, {name}" if shared else name] = items.pop(shared, text).strip()
    return "\n".join(rf"\item{{{names}}}{{{text}}}" for names, text in items.items())


def _value(section, links):
    return " ".join(
        _VALUES.get(kind, r"See \link{panelroots-methods} for its methods." * (kind in _OWNERS))
        + f" {_prose(description, links)}"
        for (kind, *_), _, description in _entries(section)
    ).strip()


def _see_also(section, links):
    return "\n\n".join(
        _prose(f"{', '.join(f'`{name}`' for name in names)}: {kind} {rest}", links)
        for names, kind, rest in _entries(section)
    )


def _example(export):
    """`R CMD check` runs these, and so every test and estimator."""
    if (entry := CATALOGUE.get(export.python)) is None:
        return ""
    x = export.parameters.get("x")
    has_x = x is not None and x.default is x.empty
    if Need.ONE_SERIES in entry.needs:
        one = 'one <- subset(Parity, country == "GBR")\n'
        call = f"{one}{export.name}({'one$ls, one$is' if has_x else 'one$ls'})"
    else:
        call = f"{export.name}({'ls ~ ld' if has_x else '~ ls'}, data = Parity)"
    return f'data("Parity", package = "plm")\n{call}'


def page(export, links):
    head, *rest = _HEADING.split((inspect.getdoc(export.source) or export.name) + "\n")
    sections = dict(zip(rest[::2], rest[1::2], strict=True))
    summary = " ".join(head.strip().partition("\n\n")[0].split())
    entry = CATALOGUE.get(export.python)
    title = entry.title if entry else re.split(r"[.:](?: |$)", summary)[0]
    links = {key: name for key, name in links.items() if key not in export.parameters}
    blocks = {
        "usage": signature(export, export.name, 80),
        "arguments": _arguments(export, sections.get("Parameters", ""), links),
        "description": _paragraphs(head, links),
        "details": _paragraphs(sections.get("Notes", ""), links),
        "value": _value(sections.get("Returns", ""), links),
        "references": _paragraphs(sections.get("References", ""), {}),
        "seealso": _see_also(sections.get("See Also", ""), links),
        "examples": _example(export),
    }
    top = f"% {MARK}\n\\name{{{export.name}}}\n\\alias{{{export.name}}}\n"
    top += f"\\title{{{_prose(title, {})}}}\n"
    return top + "".join(f"\\{name}{{\n{text}\n}}\n" for name, text in blocks.items() if text)
