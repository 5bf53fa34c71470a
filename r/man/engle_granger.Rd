% Written by `python r/generate` from the Python package. Do not edit.
\name{engle_granger}
\alias{engle_granger}
\title{Engle-Granger test}
\usage{
engle_granger(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = "bic", max_lags = NULL, method = "auto", reps = NULL, seed = 0,
    threads = NULL, bootstrap = "auto", block_length = NULL, permanent = 0.1,
    max_root = NULL, seasons = NULL, compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{The regressors, each with a unit root: names of columns, or series with the same periods. Each column of a table is one regressor.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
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
The Engle-Granger test of cointegration between one series and its regressors.

\strong{Null:} The series and x are not cointegrated.

\strong{Alternative:} The series and x are cointegrated.

\strong{Needs:} One series.

\strong{Needs:} Regressors.

The series is regressed on x and the deterministic terms. With \eqn{e_t} the residuals, the statistic is the t-ratio of \eqn{\delta} in

\deqn{\Delta e_t = \delta e_{t-1} + \sum_{j=1}^{p} \theta_j \Delta e_{t-j} + u_t.}

Small values reject. Least squares makes the residuals look stationary, so the p-value of \code{\link{adf}} on them would be too small. The formula p-value is MacKinnon's limit, for up to five regressors.
}
\value{
An \code{htest}. Its row is adf. \code{details} has slopes, lags, nobs and the residuals' estimated root.
}
\references{
Engle and Granger (1987). Co-integration and error correction: representation, estimation, and testing. \emph{Econometrica} 55.

MacKinnon (1994). Approximate asymptotic distribution functions for unit-root and cointegration tests. \emph{Journal of Business and Economic Statistics} 12.
}
\seealso{
\code{\link{pedroni}}: Averages this test over a panel.

\code{\link{batch}}: Runs it on many pairs.
}
\examples{
data("Parity", package = "plm")
one <- subset(Parity, country == "GBR")
engle_granger(one$ls, one$is)
}
