"""A result in the terms of R's class htest."""

from __future__ import annotations

from typing import Any

from .record import Record
from .text import lower_first, method_text


def htest_fields(result: Record) -> dict[str, Any]:
    """A dict stands for a named vector."""
    return {
        "statistic": {result.headline: result.statistic},
        "parameter": {"units": result.n_units, "periods": result.n_periods},
        "p.value": result.pvalue,
        "alternative": lower_first(result.alternative),
        "method": f"{result.name} (p-value: {method_text(result)})",
    }
