% Written by `python r/generate` from the Python package. Do not edit.
\name{breitung}
\alias{breitung}
\title{Breitung test}
\usage{
breitung(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = NULL, max_lags = NULL, demean = FALSE, robust = FALSE,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{lags}{The number of lagged differences that absorb serial correlation, or the rule that chooses it for each unit ("sic" is "bic"). NULL is floor(4 (T/100)^(1/4)) for T periods, cut to \code{max_lags} and to what a unit allows. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"bic"}, \code{"aic"}, \code{"hqic"}, \code{"maic"}, \code{"t-stat"}.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
\item{demean}{Whether to subtract each period's mean over the units first, which removes a common shock that moves all units alike.}
\item{robust}{Whether the standard error allows for weak correlation between units (Breitung and Das 2005). It needs a balanced panel.}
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
Breitung's test: a pooled t-ratio that needs no bias correction.

\strong{Null:} Every unit has a unit root.

\strong{Alternative:} The units are stationary, with a common root.

The deterministic terms are removed by a transformation that leaves the regressor uncorrelated with the error. Small values reject.

With \eqn{u_{it}} the transformed change, \eqn{v_{it}} the transformed lagged level and \eqn{s_i^2} the unit's error variance, the statistic is

\deqn{\lambda = \frac{\sum_{i,t} u_{it} v_{it} / s_i^2}{\sqrt{\sum_{i,t} v_{it}^2 / s_i^2}}.}
}
\value{
An \code{htest}. Its row is lambda.
}
\references{
Breitung (2000). The local power of some unit root tests for panel data. \emph{Advances in Econometrics} 15.

Breitung and Das (2005). Panel unit root tests under cross-sectional dependence. \emph{Statistica Neerlandica} 59.
}
\seealso{
\code{\link{llc}}: Pools too, and corrects for bias.

\code{\link{ips}}: Lets the roots differ between units.
}
\examples{
data("Parity", package = "plm")
breitung(~ ls, data = Parity)
}
