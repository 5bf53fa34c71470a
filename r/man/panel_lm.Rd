% Written by `python r/generate` from the Python package. Do not edit.
\name{panel_lm}
\alias{panel_lm}
\title{Panel LM test with breaks}
\usage{
panel_lm(y, data, value = NULL, unit = NULL, time = NULL, breaks = 1,
    shift = "level", trim = 0.1, lags = "bic", max_lags = NULL, demean = FALSE,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{breaks}{How many breaks to search for in each unit (0, 1 or 2), or known dates common to all. A date is the label of the last period before the break.}
\item{shift}{What changes in each unit's linear trend: its level, or its slope as well. The choices include \code{"level"}, \code{"both"}.}
\item{trim}{The share of each unit, at each end, in which no break is sought.}
\item{lags}{The number of lagged differences that absorb serial correlation, or the rule that chooses it for each unit ("sic" is "bic"). NULL is floor(4 (T/100)^(1/4)) for T periods, cut to \code{max_lags} and to what a unit allows. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"bic"}, \code{"aic"}, \code{"hqic"}, \code{"maic"}, \code{"t-stat"}.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
\item{demean}{Whether to subtract each period's mean over the units first, which removes a common shock that moves all units alike.}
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
The standardised mean of the units' \code{\link{lee_strazicich}} t-ratios, each with its own dates.

\strong{Null:} Every unit has a unit root, with or without breaks.

\strong{Alternative:} Some units are stationary around a broken trend.

Every replication repeats the search for dates and lags. The mean and variance that standardise the statistic are simulated with that search too; the published ones hold for known dates only.

With bars for means over the units of the t-ratios, and of their means m and variances v under the null,

\deqn{Z = \sqrt{N} \, (\bar t - \bar m) / \sqrt{\bar v}.}

Small values reject.
}
\value{
An \code{htest}. The dates are in \code{units$break_1}, ... and, by unit, in \code{details$breaks}. \code{details$fitted} has the broken trends, and \code{details$t_bar} the mean t-ratio.
}
\references{
Im, K. S., Lee, J. and Tieslau, M. (2005). Panel LM unit-root tests with level shifts. Oxford Bulletin of Economics and Statistics 67, 393-419.

Lee, J. and Tieslau, M. (2019). Panel LM unit root tests with level and trend shifts. Economic Modelling 80, 1-10.
}
\seealso{
\code{\link{lee_strazicich}}: The test of each unit.

\code{\link{panel_kpss}}: Takes stationarity as the null, and dates breaks by least squares.
}
\examples{
data("Parity", package = "plm")
panel_lm(~ ls, data = Parity)
}
