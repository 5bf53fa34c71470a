"""Tests that allow for structural breaks."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from .. import _core
from .._errors import OptionError, PanelDataError, shown
from .._options import (
    Bandwidth,
    Inference,
    Kernel,
    Lags,
    TrendName,
    flag,
    integer,
    is_per_unit,
    meaning,
    number,
)
from .._results.break_dates import breaks_detail
from .._results.result import Result
from .catalogue import ALL_UNIT_ROOTS, Entry, Family, Hypotheses, Need, Null, catalogued
from .idle import KERNEL_UNDER_COMPAT, Idle
from .job import Job
from .run import prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

Breaks: TypeAlias = "int | Iterable[Any]"

_EVERY_SHIFT = {"level": _core.Shift.level, "slope": _core.Shift.slope, "both": _core.Shift.both}
_SHIFTS = {"level": _core.Shift.level, "both": _core.Shift.both}
_COUNT_RULES = {"lwz": _core.Dating.lwz, "bic": _core.Dating.bic}
_MOST_BREAKS = 50
_BROKEN_TREND = "stationary around a broken trend"
_IDLE_TRIM = Idle(
    ("trim",), lambda o, _: isinstance(o["breaks"], list) or not o["breaks"], "no date is searched"
)
_IDLE_MAXIMUM = Idle(
    ("max_breaks",), lambda o, _: not isinstance(o["breaks"], str), "breaks fixes their number"
)


def _row_of(label: Any, periods: pd.Index[Any]) -> int:
    """Dates may be written as text, and a year as a number."""
    dated = isinstance(periods, pd.PeriodIndex | pd.DatetimeIndex)
    try:
        key = str(label) if dated and isinstance(label, numbers.Integral) else label
        rows = np.atleast_1d(np.arange(len(periods))[periods.get_loc(key)])
    except (KeyError, TypeError, ValueError, pd.errors.InvalidIndexError):
        rows = np.flatnonzero([str(period) == str(label) for period in periods])
    if len(rows) > 1:
        raise PanelDataError(
            f"the break date {shown(label)} covers {len(rows)} periods; name the last one before "
            f"the break, such as {str(periods[rows[-1]])!r}"
        )
    if len(rows) == 0 or rows[0] == len(periods) - 1:
        raise PanelDataError(
            f"the break date {shown(label)} is not one of the periods from {shown(periods[0])} to "
            f"{shown(periods[-2])}; a break is dated by the last period before it"
        )
    return int(rows[0])


def _core_breaks(job: Job, shifts: dict[str, _core.Shift]) -> _core.Breaks:
    """Checks `breaks`, `shift`, `trim` and, if the test can choose the count, `max_breaks`."""
    options = job.options
    breaks, chooses = options["breaks"], "max_breaks" in options
    shift, trim = (
        meaning("shift", options["shift"], shifts),
        number("trim", options["trim"], 0, 0.49),
    )
    largest = integer("max_breaks", options["max_breaks"], 0, _MOST_BREAKS) if chooses else 0
    if is_per_unit(breaks) and not hasattr(breaks, "keys"):
        periods = job.y.periods
        rows = sorted(_row_of(label, periods) for label in breaks) if len(periods) > 1 else []
        if len(set(rows)) < len(rows):
            raise OptionError(f"breaks names a date twice: {list(breaks)!r}")
        options["breaks"] = periods[rows].tolist()
        return _core.Breaks(_core.Dating.known, len(rows), rows, shift, trim)
    if chooses and isinstance(breaks, str) and breaks in _COUNT_RULES:
        return _core.Breaks(_COUNT_RULES[breaks], largest, [], shift, trim)
    most = _MOST_BREAKS if chooses else 2
    try:
        return _core.Breaks(
            _core.Dating.searched, integer("breaks", breaks, 0, most), [], shift, trim
        )
    except OptionError:
        rules = "'lwz', 'bic', " if chooses else ""
        raise OptionError(
            f"breaks must be {rules}a number of breaks from 0 to {most}, or a list of dates common "
            f"to all units, like [2008]; got {breaks!r}"
        ) from None


def _label_trends(raw: dict[str, Any], job: Job) -> None:
    periods, units = job.y.periods, job.y.units
    for name in ("series", "fitted"):
        raw["details"][name] = pd.DataFrame(raw["tables"][name], periods, units, copy=False)


def _run_with_breaks(
    entry: Entry,
    job: Job,
    make: Callable[[_core.Options, _core.Breaks], _core.Statistic],
    shifts: dict[str, _core.Shift] = _SHIFTS,
    notes: Callable[[dict[str, Any]], list[str]] = lambda _: [],
) -> Result:
    single = Need.ONE_SERIES in entry.needs
    if single and job.y.n_units != 1:
        raise PanelDataError(
            f"{entry.name} tests one series, and this has {job.y.n_units:,}; pass one column, or "
            "use panel_lm"
        )
    breaks = _core_breaks(job, shifts)

    def finish(raw: dict[str, Any]) -> None:
        _label_trends(raw, job)
        if single and raw["pvalues"]:
            raw["units"]["pvalue"] = np.array(raw["pvalues"])
        common = single or entry is _KARAVIAS_TZAVALIS
        periods = raw["details"]["periods"] = job.y.periods
        raw["details"]["breaks"] = breaks_detail(raw["units"], periods, job.y.units, common)
        raw["notes"] += notes(raw)

    return run(entry, job, lambda options: make(options, breaks), finish)


_ZIVOT_ANDREWS = Entry(
    "zivot_andrews",
    "Zivot-Andrews test",
    short="ZA",
    citation="Zivot and Andrews (1992)",
    family=Family.BREAKS,
    hypotheses=Hypotheses(
        Null.UNIT_ROOT, "The series has a unit root, and no break", f"The series is {_BROKEN_TREND}"
    ),
    needs=Need.ONE_SERIES,
    idle=(_IDLE_TRIM,),
)


@catalogued(_ZIVOT_ANDREWS)
def zivot_andrews(
    y: Any,
    *,
    breaks: Breaks = 1,
    shift: Literal["level", "slope", "both"] = "level",
    trim: float = 0.15,
    lags: Lags = "bic",
    max_lags: int | None = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""The smallest ADF t-ratio of one series, over the dates at which its trend might break.

    The null has no break, so a unit root with a break can be rejected too; `lee_strazicich` allows
    for one. The lag is chosen afresh at each date.

    With :math:`D_t(b)` the terms of a break after period b, the t-ratio is that of :math:`\delta`
    in

    .. math::
        \Delta y_t = \delta y_{t-1} + \alpha + \beta t + \gamma' D_t(b)
        + \sum_{j=1}^{p} \theta_j \Delta y_{t-j} + e_t.

    Small values reject.

    Parameters
    ----------
    breaks : int or list
        How many breaks to search for (0, 1 or 2), or their known dates. A date is the label of the
        last period before the break.
    shift : {"level", "slope", "both"}
        What changes in the linear trend.
    trim : float
        The share of the series, at each end, in which no break is sought.

    Returns
    -------
    Result
        `details["breaks"]` lists the dates, and `details["fitted"]` is the broken trend.

    See Also
    --------
    lee_strazicich : Allows for breaks under the null too.
    adf : The test without breaks.

    References
    ----------
    Zivot, E. and Andrews, D. W. K. (1992). Further evidence on the Great Crash, the oil-price
    shock, and the unit-root hypothesis. Journal of Business & Economic Statistics 10, 251-270.

    Examples
    --------
    >>> noise = np.random.default_rng(0).normal(size=60)
    >>> y = pd.Series(noise + 6 * (np.arange(60) >= 49), index=range(1960, 2020))
    >>> result = pr.zivot_andrews(y)
    >>> result.details["breaks"], result.reject()
    ([2008], True)
    """
    job = prepare(
        _ZIVOT_ANDREWS,
        y,
        None,
        inference,
        breaks=breaks,
        shift=shift,
        trim=trim,
        lags=lags,
        max_lags=max_lags,
    )
    return _run_with_breaks(_ZIVOT_ANDREWS, job, _core.zivot_andrews, _EVERY_SHIFT)


_LEE_STRAZICICH = Entry(
    "lee_strazicich",
    "Lee-Strazicich test",
    short="LS",
    citation="Lee and Strazicich (2003, 2013)",
    family=Family.BREAKS,
    hypotheses=Hypotheses(
        Null.UNIT_ROOT,
        "The series has a unit root, with or without breaks",
        f"The series is {_BROKEN_TREND}",
    ),
    needs=Need.ONE_SERIES,
    idle=(_IDLE_TRIM,),
)


@catalogued(_LEE_STRAZICICH)
def lee_strazicich(
    y: Any,
    *,
    breaks: Breaks = 1,
    shift: Literal["level", "both"] = "level",
    trim: float = 0.10,
    lags: Lags = "bic",
    max_lags: int | None = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""The smallest LM t-ratio of one series over break dates, with breaks allowed in the null too.

    With `breaks=0` it is Schmidt and Phillips's test. The lag is chosen afresh at each date.

    The changes of y are regressed on those of the trend and the break terms, :math:`\Delta Z_t`,
    and the residuals are summed to :math:`S_t`. The t-ratio is that of :math:`\phi` in

    .. math::
        \Delta y_t = \phi S_{t-1} + \gamma' \Delta Z_t + \sum_{j=1}^{p} \theta_j \Delta S_{t-j}
        + e_t.

    Small values reject.

    Parameters
    ----------
    breaks : int or list
        How many breaks to search for (0, 1 or 2), or their known dates. A date is the label of the
        last period before the break.
    shift : {"level", "both"}
        What changes in the linear trend: its level, or its slope as well.
    trim : float
        The share of the series, at each end, in which no break is sought.

    Returns
    -------
    Result
        `details["breaks"]` lists the dates, and `details["fitted"]` is the broken trend.

    See Also
    --------
    panel_lm : Averages this test over a panel.
    zivot_andrews : Has no break under the null.

    References
    ----------
    Lee, J. and Strazicich, M. C. (2003). Minimum Lagrange multiplier unit root test with two
    structural breaks. Review of Economics and Statistics 85, 1082-1089.

    Lee, J. and Strazicich, M. C. (2013). Minimum LM unit root test with one structural break.
    Economics Bulletin 33, 2483-2492.

    Examples
    --------
    >>> noise = np.random.default_rng(0).normal(size=60)
    >>> y = pd.Series(noise + 6 * (np.arange(60) >= 49), index=range(1960, 2020))
    >>> pr.lee_strazicich(y, breaks=[2008]).reject()
    True
    """
    job = prepare(
        _LEE_STRAZICICH,
        y,
        None,
        inference,
        breaks=breaks,
        shift=shift,
        trim=trim,
        lags=lags,
        max_lags=max_lags,
    )
    return _run_with_breaks(_LEE_STRAZICICH, job, _core.lee_strazicich)


_PANEL_LM = Entry(
    "panel_lm",
    "Panel LM test with breaks",
    short="Panel LM",
    citation="Im, Lee and Tieslau (2005)",
    family=Family.BREAKS,
    hypotheses=Hypotheses(
        Null.UNIT_ROOT,
        f"{ALL_UNIT_ROOTS}, with or without breaks",
        f"Some units are {_BROKEN_TREND}",
    ),
    idle=(_IDLE_TRIM,),
)


@catalogued(_PANEL_LM)
def panel_lm(
    data: Any,
    *,
    breaks: Breaks = 1,
    shift: Literal["level", "both"] = "level",
    trim: float = 0.10,
    lags: Lags = "bic",
    max_lags: int | None = None,
    demean: bool = False,
    **inference: Unpack[Inference],
) -> Result:
    r"""The standardised mean of the units' `lee_strazicich` t-ratios, each with its own dates.

    Every replication repeats the search for dates and lags. The mean and variance that standardise
    the statistic are simulated with that search too; the published ones hold for known dates only.

    With bars for means over the units of the t-ratios, and of their means m and variances v under
    the null,

    .. math::
        Z = \sqrt{N} \, (\bar t - \bar m) / \sqrt{\bar v}.

    Small values reject.

    Parameters
    ----------
    breaks : int or list
        How many breaks to search for in each unit (0, 1 or 2), or known dates common to all. A
        date is the label of the last period before the break.
    shift : {"level", "both"}
        What changes in each unit's linear trend: its level, or its slope as well.
    trim : float
        The share of each unit, at each end, in which no break is sought.

    Returns
    -------
    Result
        The dates are in `units["break_1"]`, ... and, by unit, in `details["breaks"]`.
        `details["fitted"]` has the broken trends, and `details["t_bar"]` the mean t-ratio.

    See Also
    --------
    lee_strazicich : The test of each unit.
    panel_kpss : Takes stationarity as the null, and dates breaks by least squares.

    References
    ----------
    Im, K. S., Lee, J. and Tieslau, M. (2005). Panel LM unit-root tests with level shifts. Oxford
    Bulletin of Economics and Statistics 67, 393-419.

    Lee, J. and Tieslau, M. (2019). Panel LM unit root tests with level and trend shifts. Economic
    Modelling 80, 1-10.

    Examples
    --------
    >>> y = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 4)), index=range(1980, 2020))
    >>> y.loc[2009:] += 12
    >>> result = pr.panel_lm(y, reps=99)
    >>> result.reject(), result.units["break_1"].tolist()
    (True, [2008, 2008, 2008, 2008])
    """
    job = prepare(
        _PANEL_LM,
        data,
        None,
        inference,
        breaks=breaks,
        shift=shift,
        trim=trim,
        lags=lags,
        max_lags=max_lags,
        demean=demean,
    )
    return _run_with_breaks(_PANEL_LM, job, _core.panel_lm)


_PANEL_KPSS = Entry(
    "panel_kpss",
    "Panel KPSS test with breaks",
    short="Panel KPSS",
    citation="Carrion-i-Silvestre, del Barrio-Castro and López-Bazo (2005)",
    family=Family.BREAKS,
    hypotheses=Hypotheses(
        Null.STATIONARITY,
        "Every unit is stationary between its breaks",
        "Some units have a unit root",
    ),
    conventions=("plm", "stata"),
    idle=(KERNEL_UNDER_COMPAT, _IDLE_TRIM, _IDLE_MAXIMUM),
)


@catalogued(_PANEL_KPSS)
def panel_kpss(
    data: Any,
    *,
    breaks: Breaks | Literal["lwz", "bic"] = "lwz",
    shift: Literal["level", "both"] = "level",
    max_breaks: int = 5,
    trim: float = 0.15,
    heteroskedastic: bool = True,
    demean: bool = False,
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""`hadri` around each unit's own broken mean or line, dated by least squares.

    Enough breaks make any series look stationary, so a test that does not reject says little when
    most units have several.

    With :math:`S_{it}` the partial sums of a unit's residuals around its broken trend, and
    :math:`\omega_i^2` their long-run variance, it standardises

    .. math::
        LM = \frac{1}{N} \sum_i \frac{\sum_t S_{it}^2}{T^2 \omega_i^2}.

    Large values reject.

    Parameters
    ----------
    breaks : {"lwz", "bic"}, int or list
        A criterion that chooses how many breaks each unit has ("lwz", of Liu, Wu and Zidek, finds
        fewer), the number to search for, or known dates common to all units. A date is the label
        of the last period before the break.
    shift : {"level", "both"}
        Each regime has its own mean, or its own line.
    max_breaks : int
        The most that a criterion may choose.
    trim : float
        The shortest regime, as a share of the unit's length.
    heteroskedastic : bool
        Whether each unit is scaled by its own long-run variance, not by their mean.

    Returns
    -------
    Result
        `units` has `n_breaks` and the dates `break_1`, ...; `details["breaks"]` has them by unit,
        and `details["fitted"]` the broken trends.

    See Also
    --------
    hadri : The test without breaks.
    panel_lm : Takes unit roots as the null.
    fourier_kpss : Allows for gradual shifts.

    References
    ----------
    Carrion-i-Silvestre, J. L., del Barrio-Castro, T. and López-Bazo, E. (2005). Breaking the
    panels: an application to the GDP per capita. Econometrics Journal 8, 159-175.

    Examples
    --------
    >>> y = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 3)), index=range(1980, 2020))
    >>> y.loc[2009:, [0, 1]] += 8
    >>> pr.panel_kpss(y, reps=99).details["breaks"]
    {0: [2008], 1: [2008], 2: []}
    """
    own_variances = flag("heteroskedastic", heteroskedastic)
    job = prepare(
        _PANEL_KPSS,
        data,
        None,
        inference,
        breaks=breaks,
        shift=shift,
        max_breaks=max_breaks,
        trim=trim,
        heteroskedastic=own_variances,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )

    def notes(raw: dict[str, Any]) -> list[str]:
        accepted = raw["pvalues"] and raw["pvalues"][0] > 0.05
        if not (accepted and isinstance(breaks, str) and raw["units"]["n_breaks"].mean() > 1):
            return []
        return [
            "The units were given more than one break each on average, which can make random walks "
            "look stationary. Not rejecting says little; check with panel_lm, or pass breaks=1."
        ]

    return _run_with_breaks(
        _PANEL_KPSS,
        job,
        lambda options, dates: _core.panel_kpss(options, dates, own_variances),
        notes=notes,
    )


_KARAVIAS_TZAVALIS = Entry(
    "karavias_tzavalis",
    "Karavias-Tzavalis test",
    short="KT",
    citation="Karavias and Tzavalis (2014)",
    family=Family.BREAKS,
    hypotheses=Hypotheses(
        Null.UNIT_ROOT,
        f"{ALL_UNIT_ROOTS}, and no break",
        "The units are stationary between common breaks, with a common root",
    ),
    needs=Need.BALANCE,
    idle=(_IDLE_TRIM,),
)


@catalogued(_KARAVIAS_TZAVALIS)
def karavias_tzavalis(
    data: Any,
    *,
    breaks: Breaks = 1,
    shift: Literal["level", "both"] = "level",
    trim: float = 0.0,
    demean: bool = False,
    **inference: Unpack[Inference],
) -> Result:
    r"""`harris_tzavalis` with breaks at dates common to all units, for many units and few periods.

    Its formula needs errors with one variance and no serial correlation; the default p-value does
    not.

    With :math:`d_t(b)` the deterministic terms of each regime, and B and V the bias and the
    variance of the pooled root under the null,

    .. math::
        y_{it} = \rho y_{i,t-1} + \alpha_i' d_t(b) + e_{it}, \qquad
        Z = \sqrt{N / V} \, (\hat\rho - 1 - B).

    Small values reject.

    Parameters
    ----------
    breaks : int or list
        How many breaks to search for (0, 1 or 2), or their known dates. A date is the label of the
        last period before the break.
    shift : {"level", "both"}
        Each unit has its own mean in each regime, or its own line. Series that drift need "both".
    trim : float
        The shortest regime, as a share of the periods.

    Returns
    -------
    Result
        `details` has the dates in `breaks`, the pooled root `rho`, and its `bias` and `variance`
        under the null. A unit's statistic is its own root.

    See Also
    --------
    harris_tzavalis : The test without breaks.
    panel_lm : Gives each unit its own dates, in longer panels.

    References
    ----------
    Karavias, Y. and Tzavalis, E. (2014). Testing for unit roots in short panels allowing for a
    structural break. Computational Statistics & Data Analysis 76, 391-407.

    Examples
    --------
    >>> y = pd.DataFrame(np.random.default_rng(0).normal(size=(10, 200)), index=range(2015, 2025))
    >>> y.loc[2020:] += 3
    >>> result = pr.karavias_tzavalis(y, reps=99)
    >>> result.reject(), len(result.details["breaks"])
    (True, 1)
    """
    job = prepare(
        _KARAVIAS_TZAVALIS,
        data,
        None,
        inference,
        breaks=breaks,
        shift=shift,
        trim=trim,
        demean=demean,
    )
    return _run_with_breaks(_KARAVIAS_TZAVALIS, job, _core.karavias_tzavalis)


_FOURIER_KPSS = Entry(
    "fourier_kpss",
    "Fourier panel KPSS test",
    short="Fourier KPSS",
    citation="Nazlioglu and Karul (2017)",
    family=Family.BREAKS,
    hypotheses=Hypotheses(
        Null.STATIONARITY,
        "Every unit is stationary around a smooth curve",
        "Some units have a unit root",
    ),
    needs=Need.BALANCE,
    conventions=("plm", "stata"),
    idle=(KERNEL_UNDER_COMPAT,),
)


@catalogued(_FOURIER_KPSS)
def fourier_kpss(
    data: Any,
    *,
    trend: TrendName = "c",
    frequency: int = 1,
    common_factor: bool = True,
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""`hadri` around a sine and a cosine, which stand for gradual shifts of unknown number.

    With k the `frequency`, the null is that :math:`e_{it}` is stationary in

    .. math::
        y_{it} = \alpha_i' d_t + a_i \sin(2 \pi k t / T) + b_i \cos(2 \pi k t / T)
        + \lambda_i \bar y_t + e_{it}.

    Large values reject.

    Parameters
    ----------
    trend : {"c", "ct"}
        The curve swings around a constant, or around a line.
    frequency : int
        The number of cycles in the sample.
    common_factor : bool
        Whether each unit is also regressed on the mean of all units. The test then cannot see a
        unit root that they share.

    Returns
    -------
    Result
        `details["fitted"]` has the curves, without the common factor.

    See Also
    --------
    panel_kpss : Allows for sudden shifts.
    hadri : The test without shifts.

    References
    ----------
    Nazlioglu, S. and Karul, C. (2017). A panel stationarity test with gradual structural shifts:
    re-investigate the international commodity price shocks. Economic Modelling 61, 181-192.

    Examples
    --------
    >>> swing = 3 * np.sin(2 * np.pi * np.arange(60) / 60)
    >>> y = np.random.default_rng(2).normal(size=(60, 8)) + swing[:, None]
    >>> pr.hadri(y, method="asymptotic").reject(), pr.fourier_kpss(y, reps=99).reject()
    (True, False)
    """
    cycles, factor = integer("frequency", frequency, 1), flag("common_factor", common_factor)
    job = prepare(
        _FOURIER_KPSS,
        data,
        None,
        inference,
        trend=trend,
        frequency=cycles,
        common_factor=factor,
        kernel=kernel,
        bandwidth=bandwidth,
    )

    def finish(raw: dict[str, Any]) -> None:
        _label_trends(raw, job)
        if job.y.n_periods < 20:
            raw["notes"].append(
                "In under 20 periods the curve can follow a random walk, so this test seldom "
                "detects a unit root. Not rejecting says little; check with ips or harris_tzavalis."
            )

    return run(
        _FOURIER_KPSS, job, lambda options: _core.fourier_kpss(options, cycles, factor), finish
    )
