% Written by `python r/generate` from the Python package. Do not edit.
\name{panel_union}
\alias{panel_union}
\title{Union of rejections test}
\usage{
panel_union(y, data, value = NULL, unit = NULL, time = NULL, lags = "maic",
    max_lags = NULL, quantile = 0.05, method = "auto", reps = NULL, seed = 0,
    threads = NULL, bootstrap = "auto", block_length = NULL, permanent = 0.1,
    max_root = NULL, seasons = NULL, compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{lags}{The number of lagged differences that absorb serial correlation, or the rule that chooses it for each unit ("sic" is "bic"). NULL is floor(4 (T/100)^(1/4)) for T periods, cut to \code{max_lags} and to what a unit allows. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"bic"}, \code{"aic"}, \code{"hqic"}, \code{"maic"}, \code{"t-stat"}.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
\item{quantile}{The level of the critical values that scale the t-ratios, from 0.01 to 0.25.}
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
A unit-root test for when you cannot say whether the series trend. Takes one series too.

\strong{Null:} Every unit has a unit root.

\strong{Alternative:} Some units are stationary, around a level or a trend.

Each unit gets four Dickey-Fuller t-ratios: around a constant and around a trend, each removed by OLS and by GLS. Each is divided by the size of its own critical value, and the unit keeps the smallest, which is below -1 if any of the four rejects. The statistic is the units' mean, and its p-value allows for the choice. The critical values are drawn, so it moves a little with \code{seed}.

With \eqn{t_{ij}} the four ratios of a unit and \eqn{c_{ij}} their critical values,

\deqn{U = \frac{1}{N} \sum_i \min_j \frac{t_{ij}}{|c_{ij}|}.}

Small values reject.
}
\value{
An \code{htest}. \code{units} has the four t-ratios, and \code{details$scales} has what each was divided by.
}
\references{
Smeekes, S. and Taylor, A. M. R. (2012). Bootstrap union tests for unit roots in the presence of nonstationary volatility. \emph{Econometric Theory} 28, 422-456.
}
\seealso{
\code{\link{ips}}: Has more power if you know whether the series trend.

\code{\link{fisher}}: Combines DF-GLS tests too.
}
\examples{
data("Parity", package = "plm")
panel_union(~ ls, data = Parity)
}
