"""Against CADFtest and punitroots: live where R has them, else against their recorded outputs."""

import numpy as np
import pytest

import panelroots as pr
from reference.first_generation import combinations
from rlink import PLM_TRENDS, URCA_TRENDS, panel

RAGGED = ("ragged-3", "ragged-4")
CRITERIA = {"aic": "AIC", "bic": "BIC", "hqic": "HQC", "maic": "MAIC"}
CADFTEST = """
x <- CADFtest(ts(y), X = if (length(x) > 1) ts(x), type = type, max.lag.y = p, min.lag.X = -leads,
              max.lag.X = lags, criterion = criterion)
list(t = x$statistic, rho2 = if (is.null(x$parameter)) 1 else x$parameter, p = x$p.value,
     orders = c(x$max.lag.y, x$max.lag.X, -x$min.lag.X))
"""
PCADFTEST = """
covariates <- switch(source, none = NULL, given = seq_len(ncol(y)), source)
x <- pCADFtest(ts(y), X = if (length(x) > 1) ts(x), type = type, max.lag.y = p,
               criterion = criterion, covariates = covariates, crosscorr = level)
units <- x$individual.tests
list(statistic = x$statistic, cd = x$Pesaran$statistic, p = units[, 1], rho2 = units[, 2],
     lags = units[, 3], hartung = x$corr, simes = !Simes(x, alpha = c(0.01, 0.05, 0.25)))
"""


def series_and_covariate(name):
    if name in panel("q"):
        return panel("q")[name].to_numpy(), panel("ls")[name].diff().to_numpy()
    draw = pr.simulate.costantini_lupi(1, 120, int(name), experiment=int(name))
    return draw.y[:, 0], draw.x


def cadftest(lupi, key, y, x, trend, lags, x_lags=0, x_leads=0):
    rule = isinstance(lags, str)
    theirs = lupi.call(
        f"CADFtest {key} {trend} {lags} {x_lags} {x_leads}",
        CADFTEST,
        y=y,
        x=0 if x is None else x,
        type=URCA_TRENDS[trend],
        p=4 if rule else lags,
        lags=x_lags,
        leads=x_leads,
        criterion=CRITERIA.get(lags, "none"),
    )
    return pr.hansen_cadf(
        y,
        x,
        trend=trend,
        lags=lags,
        max_lags=4,
        x_lags=x_lags,
        x_leads=x_leads,
        check_covariates=False,
    ), theirs


@pytest.mark.parametrize(
    "orders", [(1, 0, 0), (2, 1, 1), ("bic", 0, 0), *((r, 2, 1) for r in CRITERIA)]
)
@pytest.mark.parametrize("trend", URCA_TRENDS)
@pytest.mark.parametrize("name", ["AUS", "GBR", "JAP", "2", "3", "6"])
def test_cadftest(agree, lupi, name, trend, orders):
    result, theirs = cadftest(lupi, name, *series_and_covariate(name), trend, *orders)
    chosen = [result.details[order] for order in ("lags", "x_lags", "x_leads")]
    agree("CADFtest", "lags and leads", chosen, theirs["orders"], 0)
    agree("CADFtest", "t-ratio", result.statistic, theirs["t"])
    if chosen[1:] == [0, 0]:  # with more columns it centres them wrongly; see test_differences
        agree("CADFtest", "rho2, one covariate column", result.details["rho2"], theirs["rho2"])


@pytest.mark.parametrize("lags", [0, 3, *CRITERIA])
@pytest.mark.parametrize("trend", URCA_TRENDS)
@pytest.mark.parametrize("name", ["AUS", "JAP", "3"])
def test_cadftest_without_covariates(agree, lupi, name, trend, lags):
    result, theirs = cadftest(
        lupi, f"{name} alone", series_and_covariate(name)[0], None, trend, lags
    )
    agree("CADFtest", "lags and leads", result.details["lags"], theirs["orders"][0], 0)
    agree("CADFtest", "t-ratio", result.statistic, theirs["t"])


def cadf_pvalues(lupi, t, rho2, trend):
    code = "list(p = sapply(t, CADFpvalues, rho2 = rho2, type = type))"
    return lupi.call(f"CADFpvalues {rho2} {trend}", code, t=t, rho2=rho2, type=URCA_TRENDS[trend])[
        "p"
    ]


@pytest.mark.parametrize("rho2", [0.2, 0.35, 0.5, 0.75, 0.9])
@pytest.mark.parametrize("trend", URCA_TRENDS)
def test_cadfpvalues(agree, lupi, trend, rho2):
    """The allowance is CADFtest's own error against quadrature."""
    t = np.arange(-4.5, 2, 0.25)
    ours = pr.distributions.hansen_pvalue(t, rho2, trend)
    agree(
        "CADFpvalues",
        "p-values, rho2 of 0.2 or more",
        ours,
        cadf_pvalues(lupi, t, rho2, trend),
        0.01,
    )


def pcadftest(lupi, name, source, trend, lags, level):
    y = panel(name)
    x = {"none": None, "PC": "pc", "DY": "mean"}.get(source, 0)
    if source == "given":
        x = panel("ls").diff() if name == "q" else pr.simulate.autoregressive(12, 70, 10, root=0.3)
    theirs = lupi.call(
        f"pCADFtest {name} {source} {trend} {lags} {level}",
        PCADFTEST,
        y=y,
        x=x if source == "given" else 0,
        source=source,
        type=URCA_TRENDS[trend],
        p=3 if lags in CRITERIA else lags,
        criterion=CRITERIA.get(lags, "none"),
        level=level,
    )
    return pr.pcadf(
        y, x, trend=trend, lags=lags, max_lags=3, cd_level=level, compat="punitroots"
    ), theirs


@pytest.mark.parametrize("lags", [1, "bic"])
@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize(
    ("name", "source", "level"),
    [
        (name, source, 0.1)
        for name in ("q", "balanced-1", "balanced-2")
        for source in ("none", "given", "PC", "DY")
    ]
    + [(name, source, 0.1) for name in RAGGED for source in ("none", "given", "PC")]
    + [("ragged-3", "DY", 0.1)],  # on the other, its prewhitening stops with an error
)
def test_pcadftest(agree, lupi, name, source, level, trend, lags):
    result, theirs = pcadftest(lupi, name, source, trend, lags, level)
    corrected = result.details["combination"] == "Hartung"
    agree("pCADFtest", "unit lags", result.units["lags"], theirs["lags"], 0)
    agree("pCADFtest", "Choi or Hartung", corrected, theirs["hartung"], 0)
    if source != "none":
        agree("pCADFtest", "unit rho2", result.units["rho2"], theirs["rho2"])
    agree("pCADFtest", "CD statistic", result.details["cd"], theirs["cd"])
    # The allowances are for the two programs' simulations. CADFtest's far tails are not monotone.
    kind, unit, whole = ("no", 0.002, 0.02) if source == "none" else ("with", 0.003, 0.05)
    ours = result.units["pvalue"].to_numpy()
    sound = abs(ours - 0.5) < 0.4999
    if sound.any():
        what = f"unit p-values, {kind} covariates"
        agree("pCADFtest", what, ours[sound], theirs["p"][sound], unit)
    if sound.all():
        what = f"statistic, {kind} covariates"
        agree("pCADFtest", what, result.statistic, theirs["statistic"], whole)
    from_theirs = combinations(theirs["p"])
    agree(
        "Simes",
        "verdicts, given the unit p-values",
        from_theirs["simes"] <= np.array([0.01, 0.05, 0.25]),
        theirs["simes"],
        0,
    )


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("kappa", [0.1, 0.2])
@pytest.mark.parametrize("name", ["q", "grunfeld", "ragged-3"])
def test_hartung(agree, lupi, name, kappa, weighted):
    weights = 1 + weighted * np.arange(panel(name).shape[1], dtype=float)
    result = pr.pcadf(
        panel(name), lags=1, cd_level=1, kappa=kappa, weights=weights, method="asymptotic"
    )
    code = "x <- Hartung(p, lambda = w, kappa = kappa); list(found = c(x$statistic, x$p.value))"
    theirs = lupi.call(
        f"Hartung {name} {kappa} {weighted}", code, p=result.units["pvalue"], w=weights, kappa=kappa
    )
    agree("Hartung", "statistic and p-value", [result.statistic, result.pvalue], theirs["found"])


@pytest.mark.parametrize("trend", PLM_TRENDS)
@pytest.mark.parametrize("name", ["q", "balanced-2"])
def test_pfisher(agree, lupi, name, trend):
    """The allowance is for the two programs' response surfaces."""
    code = """list(found = sapply(c("invnorm", "invlogit", "invchisq"), function(method)
        pfisher(as.data.frame(y), method, N = nrow(y) - 3, exo = exo, lags = 2)$statistic))"""
    theirs = lupi.call(f"pfisher {name} {trend}", code, y=panel(name), exo=PLM_TRENDS[trend])[
        "found"
    ]
    ours = pr.fisher(panel(name), trend=trend, lags=2, compat="punitroots").statistics["statistic"]
    agree("pfisher", "inverse normal and logit", ours[["normal", "logit"]], theirs[:2], 0.02)
    agree("pfisher", "inverse chi-square, as a ratio", ours["fisher"] / theirs[2], [1], 0.005)
