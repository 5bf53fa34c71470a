"""R code: the functions, and the NAMESPACE."""

import json
import textwrap

MARK = "Written by `python r/generate` from the Python package. Do not edit."
_GENERICS = {
    "generics": ("glance", "tidy"),
    "stats": ("coef", "confint", "nobs", "residuals", "vcov"),
}


def _literal(value):
    if isinstance(value, tuple | list):
        return f"c({', '.join(map(_literal, value))})"
    if value is None or isinstance(value, bool):
        return {None: "NULL", True: "TRUE", False: "FALSE"}[value]
    return json.dumps(value).replace("Infinity", "Inf")


def signature(export, head, width):
    """Lines break only between arguments."""
    arguments = (
        name if p.default is p.empty else f"{name} = {_literal(p.default)}"
        for name, p in export.parameters.items()
    )
    text = f"{head}({', '.join(a.replace(' ', '~') for a in arguments)})"
    lines = textwrap.fill(text, width, subsequent_indent="    ", break_on_hyphens=False)
    return lines.replace("~", " ")


def functions(exports):
    def definition(export):
        body = f'{"run_method" if export.owners else "run"}("{export.python}")'
        return f"{signature(export, f'{export.name} <- function', 98)} {{\n  {body}\n}}\n"

    return "\n".join([f"# {MARK}\n# nolint start\n", *map(definition, exports), "# nolint end\n"])


def namespace(exports, methods):
    lines = [
        f"# {MARK}",
        *(f"importFrom({package}, {', '.join(names)})" for package, names in _GENERICS.items()),
        *(f"export({name})" for name in (*_GENERICS["generics"], *(e.name for e in exports))),
        *(f"S3method({generic}, {kind})" for generic, kind in methods),
    ]
    return "\n".join(lines) + "\n"
