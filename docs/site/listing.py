"""The manual's lists, from the catalogue. Run it to rewrite the one in docs/reference.md."""

import re
from pathlib import Path

from panelroots._statistics.catalogue import CATALOGUE, NEEDS, Family

REFERENCE = Path(__file__).parents[1] / "reference.md"
_BLOCK = re.compile(r"(?s)(<!-- catalogue -->\n).*(<!-- /catalogue -->)")


def families():
    return {family: [e for e in CATALOGUE.values() if e.family is family] for family in Family}


def _row(entry):
    needs = ", ".join(words.lower() for need, words in NEEDS.items() if need in entry.needs)
    null = entry.null.value if entry.null else ""
    null = entry.hypotheses.null.lower() if null == "other" else null
    return f"| `{entry.name}` | {entry.title} | {null} | {needs} | {entry.citation} |\n"


def reference_page():
    """The text that docs/reference.md should have."""
    head = "| Function | Name | Null | Needs | Source |\n|---|---|---|---|---|\n"
    tables = "".join(
        f"\n### {family.value}\n\n{head}{''.join(map(_row, sorted(entries, key=lambda e: e.name)))}"
        for family, entries in families().items()
    )
    return _BLOCK.sub(lambda m: f"{m[1]}{tables}\n{m[2]}", REFERENCE.read_text(encoding="utf-8"))


if __name__ == "__main__":
    REFERENCE.write_text(reference_page(), encoding="utf-8")
