% Written by `python r/generate` from the Python package. Do not edit.
\name{kpss}
\alias{kpss}
\title{KPSS test}
\usage{
kpss(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    kernel = "bartlett", bandwidth = NULL, method = "auto", reps = NULL,
    seed = 0, threads = NULL, bootstrap = "auto", block_length = NULL,
    permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{Whether the series is stationary around a level, "c", or around a linear trend, "ct". The choices include \code{"c"}, \code{"ct"}.}
\item{kernel}{How a long-run variance weighs the autocovariances; "qs" is the quadratic spectral kernel. The choices include \code{"bartlett"}, \code{"parzen"}, \code{"qs"}.}
\item{bandwidth}{How far the kernel reaches. A number m gives lag j the weight K(j / (m + 1)), so 0 is no correction. A rule chooses m from the data. The default is the test's own rule. The choices include \code{"newey-west"}, \code{"andrews"}, \code{"kurozumi"}.}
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
The KPSS test of one series, whose null is stationarity.

\strong{Null:} The series is stationary.

\strong{Alternative:} The series has a unit root.

\strong{Needs:} One series.

With \eqn{S_t} the partial sums of the residuals around the deterministic terms, and \eqn{\omega^2} their long-run variance, the statistic is

\deqn{\eta = \frac{\sum_t S_t^2}{T^2 \omega^2}.}

Large values reject. The default bandwidth is floor(4 (T/100)^(1/4)). A stationary series that reverts slowly makes the formula p-value reject far too often, and the default allows for that up to \code{max_root}.
}
\value{
An \code{htest}. Its row is kpss. \code{details} has bandwidth and nobs.
}
\references{
Kwiatkowski, Phillips, Schmidt and Shin (1992). Testing the null hypothesis of stationarity against the alternative of a unit root. \emph{Journal of Econometrics} 54.
}
\seealso{
\code{\link{adf}}: Takes a unit root as the null.

\code{\link{hadri}}: Averages this test over a panel.
}
\examples{
data("Parity", package = "plm")
one <- subset(Parity, country == "GBR")
kpss(one$ls)
}
