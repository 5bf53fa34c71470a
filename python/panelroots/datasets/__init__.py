"""Real panels, as long DataFrames. `grunfeld` and `parity` are taken from the R package plm
(Croissant and Millo 2008)."""

from __future__ import annotations

from importlib.resources import files

import pandas as pd

__all__ = ["consumption", "grunfeld", "parity"]


def _load(name: str) -> pd.DataFrame:
    with files(__package__).joinpath(f"{name}.csv").open("rb") as file:
        return pd.read_csv(file)


def consumption() -> pd.DataFrame:
    """Consumption, income and inflation in 24 OECD countries, 1960-2017.

    We computed them from the Penn World Table 9.1, which is under the licence CC BY 4.0.

    Returns
    -------
    DataFrame
        A long table with the columns country, year, c (log real consumption of households and
        government per head, from rconna), y (log real GDP per head, from rgdpna) and inflation (the
        change in the log price level of consumption in national currency, from pl_con and xr).

    References
    ----------
    Feenstra, Inklaar and Timmer (2015). The next generation of the Penn World Table. *American
    Economic Review* 105, 3150-3182.

    Examples
    --------
    >>> pr.Panel(pr.datasets.consumption(), "c").shape
    (58, 24)
    """
    return _load("consumption")


def grunfeld() -> pd.DataFrame:
    """Investment by ten US firms, 1935-1954.

    Returns
    -------
    DataFrame
        A long table with the columns firm, year, inv (gross investment), value (of the firm) and
        capital (plant and equipment).

    References
    ----------
    Grunfeld (1958). The determinants of corporate investment. PhD thesis, University of Chicago.

    Examples
    --------
    >>> pr.Panel(pr.datasets.grunfeld(), "inv").shape
    (20, 10)
    """
    return _load("grunfeld")


def parity() -> pd.DataFrame:
    """Exchange rates, prices and interest rates of 17 OECD countries, 1973Q1-1998Q4.

    Returns
    -------
    DataFrame
        A long table with the columns country, time, ls (log spot rate against the US dollar), lp
        (log price level), is and il (short and long interest rates), ld (log price level less that
        of the US), uis and uil (US interest rates), and q = ls - ld, the log real exchange rate.

    References
    ----------
    Coakley, Fuertes and Smith (2006). Unobserved heterogeneity in panel time series models.
    *Computational Statistics and Data Analysis* 50.

    Examples
    --------
    >>> pr.Panel(pr.datasets.parity(), "q").shape
    (104, 17)
    """
    table = _load("parity")
    return table.assign(q=table["ls"] - table["ld"])
