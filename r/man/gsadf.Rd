% Written by `python r/generate` from the Python package. Do not edit.
\name{gsadf}
\alias{gsadf}
\title{GSADF test}
\usage{
gsadf(y, data, value = NULL, unit = NULL, time = NULL, min_window = NULL,
    lags = 0, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL,
    seasons = NULL, compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{min_window}{The fewest rows in a window's regression. The default is floor(0.01 T + 1.8 sqrt(T)) for the T observations of the longest unit, and at least \code{lags} + 5.}
\item{lags}{The number of lagged differences in every window. The default p-value allows for serial correlation without them.}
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
The test for bubbles in one series or a panel, with the dates of the explosive episodes.

\strong{Null:} There is a unit root throughout.

\strong{Alternative:} Some periods are explosive.

With \eqn{ADF_{s,t}} the ADF t-ratio, with an intercept, on the window from s to t,

\deqn{BSADF_t = \max_s ADF_{s,t}, \qquad GSADF = \max_t BSADF_t.}

A panel's \eqn{BSADF_t} is the mean over the units that have one in period t. Large values reject. An episode is a run of at least round(ln T) periods in which \eqn{BSADF_t} is above its threshold, which comes from the replications behind the p-value. A fall that gathers speed is explosive too. \code{method="simulated"} gives the paper's critical values, which a drift, autocorrelated changes or rising volatility exceed far too often.
}
\value{
An \code{htest}. Its rows are gsadf, and sadf, whose windows all begin at the first period. \code{details} has min_window, min_duration and the sequence bsadf. After replications it has the sequence threshold too, and episodes, a table of each one's start, peak, end, duration and direction.
}
\references{
Phillips, Shi and Yu (2015). Testing for multiple bubbles: historical episodes of exuberance and collapse in the S&P 500. \emph{International Economic Review} 56.

Pavlidis, Yusupova, Paya, Peel, Martínez-García, Mack and Grossman (2016). Episodes of exuberance in housing markets: in search of the smoking gun. \emph{Journal of Real Estate Finance and Economics} 53.
}
\seealso{
\code{\link{adf}}: Tests the same null against stationarity.

\code{\link{batch}}: Tests many series, each on its own.
}
\examples{
data("Parity", package = "plm")
gsadf(~ ls, data = Parity)
}
