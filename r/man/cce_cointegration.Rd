% Written by `python r/generate` from the Python package. Do not edit.
\name{cce_cointegration}
\alias{cce_cointegration}
\title{CCE cointegration test}
\usage{
cce_cointegration(y, x, data, value = NULL, unit = NULL, time = NULL,
    trend = "c", deterministic = NULL, lags = "bic", max_lags = NULL,
    n_factors = 1, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL,
    seasons = NULL, compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{The regressors: names of columns of a long table, or data in the form of \code{y}, with its units and periods. One series serves every unit.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{deterministic}{Further deterministic terms, such as dummies, whose coefficients differ by unit. Each is the name of a column of a long table, one series for all units, or a panel like \code{y}. A data frame whose columns are not the units holds one term in each.}
\item{lags}{The number of lagged differences that absorb serial correlation, or the rule that chooses it for each unit ("sic" is "bic"). NULL is floor(4 (T/100)^(1/4)) for T periods, cut to \code{max_lags} and to what a unit allows. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"bic"}, \code{"aic"}, \code{"hqic"}, \code{"maic"}, \code{"t-stat"}.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
\item{n_factors}{The number of common factors, from 1 to one more than the regressors. The first is the mean of u, and each further one is the mean of one x, in their order.}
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
A test for cointegration beside unobserved common factors, which may have unit roots.

\strong{Null:} y and x are cointegrated in no unit, even with common factors.

\strong{Alternative:} y and x, with common factors, are cointegrated in some units.

\strong{Needs:} Regressors.

A rejection says that y, x and the factors move together, and not that y and x do so alone. The units share one slope, so the test loses power where \code{\link{slope_homogeneity}} rejects.

With \eqn{b} the pooled slopes of \code{\link{cce}}, it is the CIPS statistic of

\deqn{u_{it} = y_{it} - b' x_{it}.}
}
\value{
An \code{htest}. Its row is cips. Small values reject. \code{details} has pooled_slopes. Every replication estimates those again, and no formula gives a p-value.
}
\references{
Banerjee, A. and Carrion-i-Silvestre, J. L. (2017). Testing for panel cointegration using common correlated effects estimators. \emph{Journal of Time Series Analysis} 38, 610-636.
}
\seealso{
\code{\link{pedroni}}, \code{\link{westerlund}}: Test whether y and x are cointegrated by themselves.

\code{\link{cce}}: Estimates the slopes.
}
\examples{
data("Parity", package = "plm")
cce_cointegration(ls ~ ld, data = Parity)
}
