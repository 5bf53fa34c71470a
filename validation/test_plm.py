"""Against plm and urca, live."""

import numpy as np
import pytest

import panelroots as pr
from rlink import PLM_TRENDS, URCA_TRENDS, any_panel, call

BALANCED = ["grunfeld", "q", "Produc$unemp", "Cigar$sales", "balanced-1", "balanced-2"]
RAGGED = ["ragged-3", "ragged-4"]
LAGS = {0: 0, 2: 2, "aic": "AIC", "bic": "SIC", "t-stat": "Hall"}
COMBINATIONS = {"madwu": "fisher", "Pm": "pm", "invnormal": "normal", "logit": "logit"}
PURTEST = """
x <- purtest(as_pseries(m), test = test, exo = exo, lags = lags, pmax = pmax)
field <- function(name) sapply(x$idres, function(unit) unit[[name]])
list(statistic = x$statistic$statistic, p = x$statistic$p.value, t = field("trho"),
     lags = field("lags"), unit_p = field("p.trho"))
"""


def purtest(data, test, trend, lags):
    most = 2 if len(data) < 25 else 4
    theirs = call(PURTEST, m=data, test=test, exo=PLM_TRENDS[trend], lags=LAGS[lags], pmax=most)
    return theirs, {"trend": trend, "lags": lags, "max_lags": most, "compat": "plm"}


def agree_on_units(agree, result, theirs):
    agree("purtest", "unit t-ratios", result.units["statistic"], theirs["t"])
    agree("purtest", "unit lags", result.units["lags"], theirs["lags"], 0)


@pytest.mark.parametrize("lags", LAGS)
@pytest.mark.parametrize("trend", PLM_TRENDS)
@pytest.mark.parametrize("name", BALANCED)
def test_levinlin(agree, name, trend, lags):
    theirs, options = purtest(any_panel(name), "levinlin", trend, lags)
    result = pr.llc(any_panel(name), **options)
    agree_on_units(agree, result, theirs)
    agree(
        "purtest",
        "levinlin, and its p-value",
        [result.statistic, result.pvalue],
        [theirs["statistic"], theirs["p"]],
    )


@pytest.mark.parametrize("lags", LAGS)
@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("name", BALANCED + RAGGED)
def test_ips(agree, name, trend, lags):
    theirs, options = purtest(any_panel(name), "ips", trend, lags)
    result = pr.ips(any_panel(name), **options)
    agree_on_units(agree, result, theirs)
    agree(
        "purtest",
        "ips, and its p-value",
        [result.statistic, result.pvalue],
        [theirs["statistic"], theirs["p"]],
    )


@pytest.mark.parametrize("lags", LAGS)
@pytest.mark.parametrize("trend", PLM_TRENDS)
@pytest.mark.parametrize(
    ("name", "test"), list(zip(["q", "balanced-2", *RAGGED], COMBINATIONS, strict=True))
)
def test_combinations(agree, name, test, trend, lags):
    """The two programs have their own response surfaces, so the combination is compared on plm's
    p-values: through the plain formula, which must give each program's statistic from its own."""
    from reference.first_generation import combinations

    theirs, options = purtest(any_panel(name), test, trend, lags)
    result = pr.fisher(any_panel(name), combine=COMBINATIONS[test], **options)
    agree_on_units(agree, result, theirs)
    agree("purtest", "unit p-values", result.units["pvalue"], theirs["unit_p"], 0.002)
    from_ours, from_theirs = (
        combinations(p)[COMBINATIONS[test]]
        for p in (result.units["pvalue"].to_numpy(), theirs["unit_p"])
    )
    agree(
        "purtest",
        f"{test}, given the unit p-values",
        [result.statistic, from_theirs],
        [from_ours, theirs["statistic"][0]],
    )


@pytest.mark.parametrize("heteroskedastic", [True, False])
@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("name", BALANCED)
def test_hadri(agree, name, trend, heteroskedastic):
    code = (
        'list(z = purtest(as_pseries(m), test = "hadri", exo = exo, Hcons = h)$statistic$statistic)'
    )
    theirs = call(code, m=any_panel(name), exo=PLM_TRENDS[trend], h=heteroskedastic)
    result = pr.hadri(any_panel(name), trend=trend, heteroskedastic=heteroskedastic, compat="plm")
    agree("purtest", "hadri", result.statistic, theirs["z"])


@pytest.mark.parametrize(("lags", "truncate"), [(1, False), (2, True)])
@pytest.mark.parametrize("trend", URCA_TRENDS)
@pytest.mark.parametrize("name", BALANCED)
def test_cipstest(agree, name, trend, lags, truncate):
    code = (
        "list(cips = cipstest(as_pseries(m), lags = lags, type = type, truncated = cut)$statistic)"
    )
    theirs = call(code, m=any_panel(name), lags=lags, type=URCA_TRENDS[trend], cut=truncate)
    result = pr.cips(any_panel(name), trend=trend, lags=lags, truncate=truncate, method="none")
    agree("cipstest", "CIPS", result.statistic, theirs["cips"])


@pytest.mark.parametrize("row", ["cd", "lm", "scaled_lm"])
@pytest.mark.parametrize("name", BALANCED + RAGGED + ["EmplUK$emp"])
def test_pcdtest(agree, name, row):
    data = any_panel(name).diff().iloc[1:]
    code = "x <- pcdtest(as_pseries(m), test = test); list(found = c(x$statistic, x$p.value))"
    theirs = call(code, m=data, test=row.replace("scaled_", "sc"))
    result = pr.cd(data, residuals=True, compat="plm")
    agree("pcdtest", f"{row}, and its p-value", result.statistics.loc[row], theirs["found"])


@pytest.mark.parametrize("level", [0.05, 0.2, 0.5])
@pytest.mark.parametrize("name", ["q", "Produc$unemp", "balanced-1", "balanced-2", *RAGGED])
def test_phansitest(agree, name, level):
    result = pr.fisher(any_panel(name), lags=1, combine="simes", method="asymptotic")
    code = "x <- phansitest(p, alpha = alpha); list(units = x$rejected)"
    theirs = call(code, p=result.units["pvalue"], alpha=level)["units"]
    assert result.reject(level) or not theirs.any()
    found = result.units.index.isin(pr.stationary_units(result, level, "hommel"))
    agree("phansitest", "units found by Hommel's procedure", found, theirs, 0)


@pytest.mark.parametrize("nobs", [20, 25, 33, 50, 100, 250, 1000, None])
@pytest.mark.parametrize("trend", PLM_TRENDS)
def test_urca_pvalues(agree, trend, nobs):
    t = np.arange(-6, 3.5, 0.05)
    code = 'list(p = punitroot(t, N = n, trend = trend, statistic = "t"))'
    theirs = call(code, t=t, n=float(nobs or "inf"), trend=trend.replace("n", "nc"))
    agree(
        "punitroot",
        "p-values from t = -6 to 3.5",
        pr.distributions.adf_pvalue(t, trend, nobs),
        theirs["p"],
        0.002,
    )
