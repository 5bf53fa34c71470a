% Written by `python r/generate` from the Python package. Do not edit.
\name{zivot_andrews}
\alias{zivot_andrews}
\title{Zivot-Andrews test}
\usage{
zivot_andrews(y, data, value = NULL, unit = NULL, time = NULL, breaks = 1,
    shift = "level", trim = 0.15, lags = "bic", max_lags = NULL,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{breaks}{How many breaks to search for (0, 1 or 2), or their known dates. A date is the label of the last period before the break.}
\item{shift}{What changes in the linear trend. The choices include \code{"level"}, \code{"slope"}, \code{"both"}.}
\item{trim}{The share of the series, at each end, in which no break is sought.}
\item{lags}{The number of lagged differences that absorb serial correlation, or the rule that chooses it for each unit ("sic" is "bic"). NULL is floor(4 (T/100)^(1/4)) for T periods, cut to \code{max_lags} and to what a unit allows. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"bic"}, \code{"aic"}, \code{"hqic"}, \code{"maic"}, \code{"t-stat"}.}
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
The smallest ADF t-ratio of one series, over the dates at which its trend might break.

\strong{Null:} The series has a unit root, and no break.

\strong{Alternative:} The series is stationary around a broken trend.

\strong{Needs:} One series.

The null has no break, so a unit root with a break can be rejected too; \code{\link{lee_strazicich}} allows for one. The lag is chosen afresh at each date.

With \eqn{D_t(b)} the terms of a break after period b, the t-ratio is that of \eqn{\delta} in

\deqn{\Delta y_t = \delta y_{t-1} + \alpha + \beta t + \gamma' D_t(b) + \sum_{j=1}^{p} \theta_j \Delta y_{t-j} + e_t.}

Small values reject.
}
\value{
An \code{htest}. \code{details$breaks} lists the dates, and \code{details$fitted} is the broken trend.
}
\references{
Zivot, E. and Andrews, D. W. K. (1992). Further evidence on the Great Crash, the oil-price shock, and the unit-root hypothesis. Journal of Business & Economic Statistics 10, 251-270.
}
\seealso{
\code{\link{lee_strazicich}}: Allows for breaks under the null too.

\code{\link{adf}}: The test without breaks.
}
\examples{
data("Parity", package = "plm")
one <- subset(Parity, country == "GBR")
zivot_andrews(one$ls)
}
