"""The break tests against urca, live."""

import numpy as np
import pytest

import panelroots as pr
from rlink import any_panel, call

MODELS = {"level": "intercept", "slope": "trend", "both": "both"}


@pytest.mark.parametrize("lags", [0, 3])
@pytest.mark.parametrize("shift", MODELS)
@pytest.mark.parametrize("name", ["q", "ls", "balanced-1"])
def test_zivot_andrews(agree, name, shift, lags):
    y = any_panel(name).to_numpy()[:, 1]
    code = "list(t = ur.za(y, model = model, lag = lags)@tstats)"
    theirs = call(code, y=y, model=MODELS[shift], lags=lags)["t"]  # for a break after each period
    options = {"shift": shift, "lags": lags, "method": "none"}

    # urca does not trim, so its t-ratios are cut to the dates that we try.
    margin = int(0.15 * len(y))
    rows = np.arange(margin - 1, len(y) - margin)
    result = pr.zivot_andrews(y, **options)
    agree("ur.za", "smallest t-ratio", result.statistic, theirs[rows].min())
    agree("ur.za", "break date", result.details["breaks"], rows[theirs[rows].argmin()], 0)
    known = [pr.zivot_andrews(y, breaks=[row], **options).statistic for row in rows]
    agree("ur.za", "t-ratio at each date", known, theirs[rows])


@pytest.mark.parametrize("bandwidth", [0, 4])
@pytest.mark.parametrize("name", ["q", "balanced-2"])
def test_panel_kpss_units(agree, name, bandwidth):
    y = any_panel(name).to_numpy()
    result = pr.panel_kpss(y, breaks=[20, 45], shift="both", bandwidth=bandwidth, method="none")
    code = """
    t <- seq_len(nrow(m)); regime <- factor((t > 21) + (t > 46))
    kpss <- function(y) ur.kpss(resid(lm(y ~ regime * t)), use.lag = lags)@teststat
    list(statistic = apply(m, 2, kpss))
    """
    theirs = call(code, m=y, lags=bandwidth)["statistic"]
    agree("ur.kpss", "units of panel_kpss, on lm's residuals", result.units["statistic"], theirs)
