"""Tests that take the units to be independent, unless their p-value is bootstrapped."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .. import _core
from .._errors import OptionError
from .._options import Bandwidth, Inference, Lags, Trend, flag, is_per_unit, meaning
from .._results.result import Result
from .catalogue import (
    ALL_STATIONARY,
    COMMON_ROOT,
    SOME_STATIONARY,
    Entry,
    Family,
    Need,
    catalogued,
)
from .run import prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

_UNIT_TESTS = {
    "adf": (_core.UnitTest.adf, "ADF"),
    "pp": (_core.UnitTest.phillips_perron, "Phillips-Perron"),
    "dfgls": (_core.UnitTest.df_gls, "DF-GLS"),
}


_LLC = Entry(
    "llc",
    "Levin-Lin-Chu test",
    short="LLC",
    citation="Levin, Lin and Chu (2002)",
    family=Family.INDEPENDENT,
    hypotheses=COMMON_ROOT,
)


@catalogued(_LLC)
def llc(
    data: Any,
    *,
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    demean: bool = False,
    kernel: str = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    """Levin, Lin and Chu (2002): the adjusted t-ratio of a pooled ADF regression.

    The default bandwidth is 3.21 T^(1/3). The long-run variance removes one deterministic term
    fewer than the paper's text does, as its table requires; `compat` follows the text.
    """
    job = prepare(
        _LLC,
        data,
        None,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )
    return run(_LLC, job, _core.llc)


_IPS = Entry(
    "ips",
    "Im-Pesaran-Shin test",
    short="IPS",
    citation="Im, Pesaran and Shin (2003)",
    family=Family.INDEPENDENT,
    hypotheses=SOME_STATIONARY,
)


@catalogued(_IPS)
def ips(
    data: Any,
    *,
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    demean: bool = False,
    truncate: bool = False,
    **inference: Unpack[Inference],
) -> Result:
    """Im, Pesaran and Shin (2003): the standardised mean of the units' ADF t-ratios.

    Rows: w_t_bar, lm_bar. `truncate` bounds each t-ratio as in Pesaran (2007).
    """
    job = prepare(
        _IPS,
        data,
        None,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        demean=demean,
        truncate=flag("truncate", truncate),
    )
    return run(_IPS, job, lambda options: _core.ips(options, bool(truncate)))


_FISHER = Entry(
    "fisher",
    "Fisher-type test",
    short="Fisher",
    citation="Maddala and Wu (1999) and Choi (2001)",
    family=Family.INDEPENDENT,
    hypotheses=SOME_STATIONARY,
)


@catalogued(_FISHER)
def fisher(
    data: Any,
    *,
    test: str = "adf",
    combine: str = "normal",
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    demean: bool = False,
    kernel: str = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    """Maddala and Wu (1999) and Choi (2001): combinations of the units' p-values.

    `test` is "adf", "pp" or "dfgls" (with `demean`, Choi 2002). Rows: normal, fisher, pm, logit,
    hartung, simes; `combine` picks the headline. Phillips-Perron regressions have no lags, so
    there a number in `lags` is the bandwidth, as in Stata.
    """
    kind, unit_test = meaning("test", test, _UNIT_TESTS)
    headline = meaning("combine", combine, _core.Combination.__members__)
    if test == "pp" and is_per_unit(lags):
        raise OptionError('test="pp" has no lags for each unit; pass one bandwidth')
    if test == "pp" and bandwidth is None and not isinstance(lags, str):
        bandwidth = lags  # type: ignore[assignment]
    entry = replace(_FISHER, title=f"Fisher-type {unit_test} test")
    job = prepare(
        entry,
        data,
        None,
        inference,
        test=test,
        combine=combine,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )
    return run(entry, job, lambda options: _core.fisher(options, kind, headline))


_HADRI = Entry(
    "hadri",
    "Hadri test",
    short="Hadri",
    citation="Hadri (2000)",
    family=Family.INDEPENDENT,
    hypotheses=ALL_STATIONARY,
)


@catalogued(_HADRI)
def hadri(
    data: Any,
    *,
    trend: Trend = "c",
    heteroskedastic: bool = True,
    demean: bool = False,
    kernel: str = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    """Hadri (2000): the mean KPSS statistic. The null is stationarity.

    The default bandwidth is floor(4 (T/100)^(1/4)). Persistent stationary series make the test
    reject too often; method="bootstrap" allows for that, and for dependence.
    """
    own_variances = flag("heteroskedastic", heteroskedastic)
    job = prepare(
        _HADRI,
        data,
        None,
        inference,
        trend=trend,
        heteroskedastic=own_variances,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )
    return run(_HADRI, job, lambda options: _core.hadri(options, own_variances))


_BREITUNG = Entry(
    "breitung",
    "Breitung test",
    short="Breitung",
    citation="Breitung (2000)",
    family=Family.INDEPENDENT,
    hypotheses=COMMON_ROOT,
)


@catalogued(_BREITUNG)
def breitung(
    data: Any,
    *,
    trend: Trend = "c",
    lags: Lags = None,
    max_lags: int | None = None,
    demean: bool = False,
    robust: bool = False,
    **inference: Unpack[Inference],
) -> Result:
    """Breitung (2000): a pooled t-ratio that needs no bias correction.

    `robust` allows for weak correlation between units (Breitung and Das 2005), and needs a
    balanced panel.
    """
    job = prepare(
        _BREITUNG,
        data,
        None,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        demean=demean,
        robust=flag("robust", robust),
    )
    return run(_BREITUNG, job, lambda options: _core.breitung(options, bool(robust)))


_HARRIS_TZAVALIS = Entry(
    "harris_tzavalis",
    "Harris-Tzavalis test",
    short="HT",
    citation="Harris and Tzavalis (1999)",
    family=Family.INDEPENDENT,
    hypotheses=COMMON_ROOT,
    needs=Need.BALANCE,
)


@catalogued(_HARRIS_TZAVALIS)
def harris_tzavalis(
    data: Any, *, trend: str = "c", demean: bool = False, **inference: Unpack[Inference]
) -> Result:
    """Harris and Tzavalis (1999): the pooled AR(1) slope, for many units and few periods.

    It needs a balanced panel, and errors with one variance and no serial correlation.
    """
    job = prepare(_HARRIS_TZAVALIS, data, None, inference, trend=trend, demean=demean)
    return run(_HARRIS_TZAVALIS, job, _core.harris_tzavalis)
