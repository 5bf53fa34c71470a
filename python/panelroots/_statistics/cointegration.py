"""Tests of cointegration between y and the regressors x, which must have its units and periods."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .. import _core
from .._options import Bandwidth, Inference, Lags, integer
from .._panel.align import Match
from .._results.result import Result
from .catalogue import (
    SOME_COINTEGRATED,
    Entry,
    Family,
    Hypotheses,
    Need,
    Null,
    catalogued,
)
from .run import prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack


_KAO = Entry(
    "kao",
    "Kao test",
    short="Kao",
    citation="Kao (1999)",
    family=Family.COINTEGRATION,
    hypotheses=replace(
        SOME_COINTEGRATED, alternative="y and x are cointegrated, with common slopes"
    ),
    needs=Need.REGRESSORS,
    match=Match.EXACT,
)


@catalogued(_KAO)
def kao(
    y: Any,
    x: Any,
    *,
    trend: str = "c",
    lags: str | int = "bic",
    max_lags: int | None = None,
    demean: bool = False,
    kernel: str = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    """Kao (1999): unit-root tests on the residuals of a fixed-effects regression.

    Rows: adf, df_rho, df_t, df_rho_star, df_t_star. Slopes, dynamics and variances are taken to
    be the same in every unit. A rule picks one lag order, of at least 1.
    """
    job = prepare(
        _KAO,
        y,
        x,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )

    def finish(raw: dict[str, Any]) -> None:
        slopes = raw["tables"]["slopes"].ravel().tolist()
        raw["details"]["slopes"] = {r.name: b for r, b in zip(job.x, slopes, strict=True)}

    return run(_KAO, job, _core.kao, finish)


_PEDRONI = Entry(
    "pedroni",
    "Pedroni test",
    short="Pedroni",
    citation="Pedroni (1999, 2004)",
    family=Family.COINTEGRATION,
    hypotheses=SOME_COINTEGRATED,
    needs=Need.REGRESSORS,
    match=Match.EXACT,
)


@catalogued(_PEDRONI)
def pedroni(
    y: Any,
    x: Any,
    *,
    trend: str = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    demean: bool = False,
    kernel: str = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    """Pedroni (1999, 2004): unit-root tests on the residuals of each unit's own regression.

    Rows, standardised: group_adf, group_pp, group_rho, panel_adf, panel_pp, panel_rho, panel_v.
    `details` has them raw. Large values of panel_v reject, and small values of the others.
    """
    job = prepare(
        _PEDRONI,
        y,
        x,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )
    return run(_PEDRONI, job, _core.pedroni)


_WESTERLUND = Entry(
    "westerlund",
    "Westerlund test",
    short="Westerlund",
    citation="Westerlund (2007)",
    family=Family.COINTEGRATION,
    hypotheses=SOME_COINTEGRATED,
    needs=Need.REGRESSORS,
    match=Match.EXACT,
)


@catalogued(_WESTERLUND)
def westerlund(
    y: Any,
    x: Any,
    *,
    trend: str = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    leads: int = 0,
    demean: bool = False,
    kernel: str = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    """Westerlund (2007): tests of error correction, for weakly exogenous regressors.

    Rows, standardised: gt, ga, pt, pa; `details` has them raw. `leads` is a maximum when `lags` is
    a rule. method="bootstrap" is robust to dependence between units.
    """
    most = integer("leads", leads)
    job = prepare(
        _WESTERLUND,
        y,
        x,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        leads=most,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )
    return run(_WESTERLUND, job, lambda options: _core.westerlund(options, most))


_MCCOSKEY_KAO = Entry(
    "mccoskey_kao",
    "McCoskey-Kao test",
    short="McCoskey-Kao",
    citation="McCoskey and Kao (1998)",
    family=Family.COINTEGRATION,
    hypotheses=Hypotheses(
        Null.COINTEGRATION,
        "y and x are cointegrated in every unit",
        "y and x are not cointegrated in some units",
    ),
    needs=Need.REGRESSORS,
    match=Match.EXACT,
)


@catalogued(_MCCOSKEY_KAO)
def mccoskey_kao(
    y: Any,
    x: Any,
    *,
    trend: str = "c",
    demean: bool = False,
    kernel: str = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    """McCoskey and Kao (1998): the LM test on FMOLS residuals. The null is cointegration.

    Persistent equilibrium errors make it reject too often; method="bootstrap" allows for them.
    """
    job = prepare(
        _MCCOSKEY_KAO,
        y,
        x,
        inference,
        trend=trend,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )
    return run(_MCCOSKEY_KAO, job, _core.mccoskey_kao)
