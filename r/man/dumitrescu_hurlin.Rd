% Written by `python r/generate` from the Python package. Do not edit.
\name{dumitrescu_hurlin}
\alias{dumitrescu_hurlin}
\title{Dumitrescu-Hurlin test}
\usage{
dumitrescu_hurlin(y, x, data, value = NULL, unit = NULL, time = NULL, lags = 1,
    max_lags = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL,
    seasons = NULL, compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{One variable, with the units of y or common to all of them.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{lags}{The number of lags of y and of x, at least 1. A rule such as "bic" picks one number for the whole panel.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
\item{method}{How to get the p-value. "auto" draws panels from a null that is fitted to the data's serial correlation, volatility and dependence; under \code{compat} it follows that program. "asymptotic" is the paper's formula, "simulated" draws Gaussian panels of the same shape, "bootstrap" resamples the data, and "none" gives the statistics alone. The choices include \code{"auto"}, \code{"asymptotic"}, \code{"simulated"}, \code{"bootstrap"}, \code{"none"}.}
\item{reps}{The number of replications, from 19 to 10 million. By default they go on until the p-value is precise enough.}
\item{seed}{The seed of the replications. One seed gives one result, on any number of threads.}
\item{threads}{The number of threads. The default is every core that the process may use.}
\item{bootstrap}{The resampling scheme. Naming one asks for \code{method="bootstrap"}. The choices include \code{"auto"}, \code{"fitted"}, \code{"sieve"}, \code{"block"}, \code{"wild"}.}
\item{block_length}{The length of the blocks of \code{bootstrap="block"}, in periods.}
\item{permanent}{What the fitted null means by a unit root: permanent shocks give at least this share of the variance of a unit's changes, from 0.01 to 1. Noise around a slower walk counts as stationary.}
\item{max_root}{What the fitted null means by stationarity or cointegration: no unit's autoregressive root is above this. The default is the slowest reversion that the panel can tell from a random walk.}
\item{seasons}{The length of a seasonal cycle, whose means the fitted null keeps; 0 for none. The default comes from the calendar, such as 4 for quarters and 12 for months, and is 0 for arrays.}
\item{compat}{The program whose conventions to follow, so as to reproduce its numbers. The choices include \code{"plm"}, \code{"stata"}, \code{"punitroots"}, \code{"panicr"}.}
\item{bad_units}{What to do with units that cannot be tested, such as constant or very short ones. Those that are dropped are listed, with the reasons, in \code{dropped}. The choices include \code{"raise"}, \code{"drop"}.}
}
\description{
Panel Granger causality: whether the past of x helps to predict y, given the past of y.

\strong{Null:} x helps to predict y in no unit.

\strong{Alternative:} x helps to predict y in some units.

\strong{Needs:} Regressors.

Meant for stationary series. Swap y and x to test the other direction.

A unit's Wald statistic tests that every \eqn{\beta_{ik}} is zero in

\deqn{y_{it} = \alpha_i + \sum_{k=1}^{K} \gamma_{ik} y_{i,t-k} + \sum_{k=1}^{K} \beta_{ik} x_{i,t-k} + e_{it}.}
}
\value{
An \code{htest}. Its rows, z_tilde and z_bar, both standardise \code{details$w_bar}, the mean of the units' Wald statistics. Large values reject; under \code{compat} so do small ones, as in plm and Stata.
}
\references{
Dumitrescu, E.-I. and Hurlin, C. (2012). Testing for Granger non-causality in heterogeneous panels. \emph{Economic Modelling} 29, 1450-1460.
}
\seealso{
\code{\link{granger}}: Tests causality between the units of one variable.
}
\examples{
data("Parity", package = "plm")
dumitrescu_hurlin(ls ~ ld, data = Parity)
}
