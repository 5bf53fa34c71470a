% Written by `python r/generate` from the Python package. Do not edit.
\name{fisher}
\alias{fisher}
\title{Fisher-type test}
\usage{
fisher(y, data, value = NULL, unit = NULL, time = NULL, test = "adf",
    combine = "normal", trend = "c", lags = "bic", max_lags = NULL,
    demean = FALSE, kernel = "bartlett", bandwidth = NULL, method = "auto",
    reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{test}{The test of each unit: augmented Dickey-Fuller, Phillips-Perron, or DF-GLS (with \code{demean}, Choi 2002). Only "pp" uses \code{kernel} and \code{bandwidth}. It has no lags, so there a number in \code{lags} is the bandwidth, as in Stata. The choices include \code{"adf"}, \code{"pp"}, \code{"dfgls"}.}
\item{combine}{The combination that is the headline. "pm" is P standardised for many units; the last two allow for correlated units. The choices include \code{"normal"}, \code{"fisher"}, \code{"pm"}, \code{"logit"}, \code{"hartung"}, \code{"simes"}.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{lags}{The number of lagged differences that absorb serial correlation, or the rule that chooses it for each unit ("sic" is "bic"). NULL is floor(4 (T/100)^(1/4)) for T periods, cut to \code{max_lags} and to what a unit allows. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"bic"}, \code{"aic"}, \code{"hqic"}, \code{"maic"}, \code{"t-stat"}.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
\item{demean}{Whether to subtract each period's mean over the units first, which removes a common shock that moves all units alike.}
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
Fisher-type tests: combinations of the units' own p-values.

\strong{Null:} Every unit has a unit root.

\strong{Alternative:} Some units are stationary.

The inverse normal combination and Fisher's are

\deqn{Z = \frac{1}{\sqrt{N}} \sum_i \Phi^{-1}(p_i), \qquad P = -2 \sum_i \ln p_i.}

Small Z and large P reject. The units may differ in length. With \code{compat="stata"} their p-values are MacKinnon's (1994) approximation.
}
\value{
An \code{htest}. It has a row for each combination. \code{details} has probit_correlation.
}
\references{
Maddala and Wu (1999). A comparative study of unit root tests with panel data and a new simple test. \emph{Oxford Bulletin of Economics and Statistics} 61.

Choi (2001). Unit root tests for panel data. \emph{Journal of International Money and Finance} 20.
}
\seealso{
\code{\link{ips}}: Averages the units' t-ratios.

\code{\link{pcadf}}: Adds covariates to the units' tests.
}
\examples{
data("Parity", package = "plm")
fisher(~ ls, data = Parity)
}
