"""Writes measured tables into the docs, between a pair of marker comments."""

import re
from pathlib import Path

DOCS = Path(__file__).resolve().parents[1] / "docs"


def markdown(header, rows, text_columns=1):
    rule = ["---"] * text_columns + ["--:"] * (len(header) - text_columns)
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [header, rule, *rows])


def replace_block(page, name, content):
    path = DOCS / page
    pattern = re.compile(rf"(<!-- {name} -->\n).*?(<!-- /{name} -->)", re.S)
    text, found = pattern.subn(lambda m: f"{m[1]}{content}\n{m[2]}", path.read_text())
    if found != 1:
        raise LookupError(f"docs/{page} has no block named {name}")
    path.write_text(text)


def publish(page, name, content, write):
    print(f"\n{content}\n", flush=True)
    if write:
        replace_block(page, name, content)
