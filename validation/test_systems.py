"""Johansen's tests, Granger causality and CCE against urca and plm, live."""

import numpy as np
import pytest

import panelroots as pr
from rlink import any_panel, call

SYSTEMS = [
    ("Produc$gsp", "Produc$pcap", "Produc$emp"),
    ("Cigar$sales", "Cigar$price", "Cigar$ndi"),
    ("balanced-1", "balanced-2", "balanced-5"),
    ("ragged-3", "ragged-4", "ragged-6"),
]
LONG = """
d <- data.frame(id = c(col(y)), time = c(row(y)), y = c(y), a = c(a), b = c(b))
d <- pdata.frame(d[complete.cases(d), ], index = c("id", "time"))
"""
CA_JO = """
z <- na.omit(cbind(y = y, a = a, b = b))
test <- function(type) rev(ca.jo(z, type = type, ecdet = ecdet, K = K)@teststat)
list(trace = test("trace"), max_eigen = test("eigen"))
"""
MODELS = {"const": ("c", True), "none": ("c", False), "trend": ("ct", True)}


@pytest.mark.parametrize("lags", [1, 2])
@pytest.mark.parametrize("ecdet", MODELS)
@pytest.mark.parametrize("names", SYSTEMS[1:])
def test_ca_jo(agree, names, ecdet, lags):
    y, a, b = (any_panel(name).iloc[:, :4] for name in names)
    trend, restricted = MODELS[ecdet]
    theirs = [call(CA_JO, y=y[i], a=a[i], b=b[i], ecdet=ecdet, K=lags + 1) for i in y]
    for rank in range(3):
        units = pr.johansen_fisher(
            y, [a, b], trend=trend, restricted=restricted, lags=lags, rank=rank, method="none"
        ).units
        for ours, name in (("statistic", "trace"), ("max_eigen", "max_eigen")):
            expected = [unit[name][rank] for unit in theirs]
            agree("ca.jo", "unit statistics", units[ours], expected, 1e-6)


@pytest.mark.parametrize("lags", [1, 3])
@pytest.mark.parametrize("names", SYSTEMS)
def test_pgrangertest(agree, names, lags):
    y, a, b = map(any_panel, names)
    theirs = call(
        f"""{LONG}
        x <- pgrangertest(y ~ a, data = d, order = as.integer(lags))
        list(z = x$statistic, p = x$p.value, wald = x$indgranger$Chisq)""",
        y=y,
        a=a,
        b=b,
        lags=lags,
    )
    result = pr.dumitrescu_hurlin(y, a, lags=lags, compat="plm")
    agree("pgrangertest", "unit Wald statistics", result.units["statistic"], theirs["wald"], 1e-6)
    agree(
        "pgrangertest",
        "statistic and p-value",
        [result.statistic, result.pvalue],
        np.r_[theirs["z"], theirs["p"]],
        1e-6,
    )


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("model", ["mg", "p"])
@pytest.mark.parametrize("names", SYSTEMS)
def test_pcce(agree, names, model, trend):
    y, a, b = map(any_panel, names)
    theirs = call(
        f"""{LONG}
        x <- pcce(y ~ a + b, data = d, model = model, trend = trend)
        list(slopes = coef(x), errors = sqrt(diag(vcov(x))))""",
        y=y,
        a=a,
        b=b,
        model=model,
        trend=trend == "ct",
    )
    found = pr.cce(y, [a, b], pooled=model == "p", trend=trend)
    agree("pcce", "slopes", found.params, theirs["slopes"], 1e-6)
    # In a ragged panel plm inflates the pooled error by the mean length over the shortest.
    inflation = found.nobs.mean() / found.nobs.min() if model == "p" else 1
    agree("pcce", "standard errors", found.std_errors * inflation, theirs["errors"], 1e-6)


@pytest.mark.parametrize("names", SYSTEMS)
@pytest.mark.parametrize(("model", "demean"), [("mg", False), ("dmg", True)])
def test_pmg(agree, names, model, demean):
    y, a, b = map(any_panel, names)
    theirs = call(
        f"""{LONG}
        x <- pmg(y ~ a + b, data = d, model = model)
        list(slopes = coef(x)[2:3], errors = sqrt(diag(vcov(x)))[2:3])""",
        y=y,
        a=a,
        b=b,
        model=model,
    )
    found = pr.mean_group(y, [a, b], demean=demean, method="asymptotic")
    agree("pmg", "slopes", found.params, theirs["slopes"], 1e-6)
    agree("pmg", "standard errors", found.std_errors, theirs["errors"], 1e-6)
