"""Two real panels, as long DataFrames. Both are taken from the R package plm (Croissant and
Millo 2008)."""

from __future__ import annotations

from importlib.resources import files

import pandas as pd

__all__ = ["grunfeld", "parity"]


def _load(name: str) -> pd.DataFrame:
    with files(__package__).joinpath(f"{name}.csv").open("rb") as file:
        return pd.read_csv(file)


def grunfeld() -> pd.DataFrame:
    """Ten US firms, 1935-1954, from Grunfeld (1958).

    Columns: firm, year, inv (gross investment), value (of the firm), capital (plant and equipment).
    """
    return _load("grunfeld")


def parity() -> pd.DataFrame:
    """Seventeen OECD countries, 1973Q1-1998Q4, from Coakley, Fuertes and Smith (2006).

    Columns: country, time, ls (log spot rate against the US dollar), lp (log price level), is and
    il (short and long interest rates), ld (log price level less that of the US), uis and uil (US
    interest rates), and q = ls - ld, the log real exchange rate.
    """
    table = _load("parity")
    return table.assign(q=table["ls"] - table["ld"])
