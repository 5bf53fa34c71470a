% Written by `python r/generate` from the Python package. Do not edit.
\name{critical_values}
\alias{critical_values}
\title{Critical values of a test's headline for a balanced Gaussian panel, with no data}
\usage{
critical_values(test, n_units = 1, nobs, trend = "c", lags = 0, k = NULL,
    reps = 10000, ...)
}
\arguments{
\item{test}{A test, like \code{cips}, or its name.}
\item{n_units}{The number of units.}
\item{nobs}{The rows of each regression, so that there are nobs + lags + 1 periods (nobs + 1 when \code{lags} is a rule, and nobs for a test of stationarity). It is the T of Pesaran, Smith and Yamagata's (2013) tables, and one less than the T of Pesaran's (2007).}
\item{trend}{The deterministic terms. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{lags}{The number of lagged differences, or a rule.}
\item{k}{The number of regressors. The default is the fewest that the test takes.}
\item{reps}{The number of simulated panels.}
\item{...}{Further keywords for the test, \code{seed} among them.}
}
\description{
Critical values of a test's headline for a balanced Gaussian panel, with no data.
}
\value{
The critical values, keyed 0.01, 0.05 and 0.10.
}
