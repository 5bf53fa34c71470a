"""Panel unit-root and cointegration tests with p-values that hold their size."""

from . import datasets, distributions, r, simulate
from ._errors import PanelDataError
from ._files import read_panel
from ._panel.panel import Panel
from ._results import migration as _migration
from ._results.estimate import Estimate
from ._results.factor_count import FactorCount
from ._results.persistence import Persistence
from ._results.report import Report
from ._results.result import Result
from ._results.table import Table
from ._results.tables import to_latex, to_markdown
from ._runtime import cache_bytes, clear_cache, instruction_set
from ._statistics.ardl import cs_ardl, cs_dl, panel_ardl
from ._statistics.breaks import (
    fourier_kpss,
    karavias_tzavalis,
    lee_strazicich,
    panel_kpss,
    panel_lm,
    zivot_andrews,
)
from ._statistics.bubbles import gsadf
from ._statistics.causality import dumitrescu_hurlin
from ._statistics.cointegration import kao, mccoskey_kao, pedroni, westerlund
from ._statistics.covariates import adf, chang_song, hansen_cadf, pcadf
from ._statistics.dependent import chang_iv, cips, csb, smith_bootstrap, suradf
from ._statistics.diagnostics import cd, granger
from ._statistics.estimators import dols, fmols
from ._statistics.factors import (
    cpo,
    moon_perron,
    n_factors,
    panic,
    ploberger_phillips,
)
from ._statistics.independent import breitung, fisher, hadri, harris_tzavalis, ips, llc
from ._statistics.mean_groups import amg, cce, mean_group
from ._statistics.panicca import panicca
from ._statistics.persistence import persistence
from ._statistics.relations import cce_cointegration, slope_homogeneity
from ._statistics.single import engle_granger, kpss
from ._statistics.systems import johansen_fisher, westerlund_vr
from ._statistics.union import union
from ._version import __version__
from ._workflows.batch import batch, rolling
from ._workflows.causality import causality
from ._workflows.dependence import dependence
from ._workflows.describe import describe
from ._workflows.diagnose import diagnose
from ._workflows.selection import stationary_units
from ._workflows.sensitivity import sensitivity
from ._workflows.table import table
from .simulate._critical import critical_values
from .simulate._like_data import power

_migration.restore_old_names()

__all__ = [
    "Estimate", "FactorCount", "Panel", "PanelDataError", "Persistence", "Report", "Result",
    "Table", "__version__", "adf", "amg", "batch", "breitung", "cache_bytes", "causality", "cce",
    "cce_cointegration", "cd", "chang_iv", "chang_song", "cips", "clear_cache", "cpo",
    "critical_values", "cs_ardl", "cs_dl", "csb", "datasets", "dependence", "describe", "diagnose",
    "distributions", "dols", "dumitrescu_hurlin", "engle_granger", "fisher", "fmols",
    "fourier_kpss", "granger", "gsadf", "hadri", "hansen_cadf", "harris_tzavalis",
    "instruction_set", "ips", "johansen_fisher", "kao", "karavias_tzavalis", "kpss",
    "lee_strazicich", "llc", "mccoskey_kao", "mean_group", "moon_perron", "n_factors", "panel_ardl",
    "panel_kpss", "panel_lm", "panic", "panicca", "pcadf", "pedroni", "persistence",
    "ploberger_phillips", "power", "r", "read_panel", "rolling", "sensitivity", "simulate",
    "slope_homogeneity", "smith_bootstrap", "stationary_units", "suradf", "table", "to_latex",
    "to_markdown", "union", "westerlund", "westerlund_vr", "zivot_andrews",
]  # fmt: skip
