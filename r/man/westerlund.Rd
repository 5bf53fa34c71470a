% Written by `python r/generate` from the Python package. Do not edit.
\name{westerlund}
\alias{westerlund}
\title{Westerlund test}
\usage{
westerlund(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, lags = "bic", max_lags = NULL, leads = 0,
    demean = FALSE, kernel = "bartlett", bandwidth = NULL, method = "auto",
    reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise")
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
\item{leads}{The leads q of the changes of x. It is a maximum when \code{lags} is a rule.}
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
Westerlund's tests of error correction, for weakly exogenous regressors.

\strong{Null:} y and x are cointegrated in no unit.

\strong{Alternative:} y and x are cointegrated in some units.

\strong{Needs:} Regressors.

Cointegrated units return to their equilibrium, so \eqn{\alpha_i < 0} in

\deqn{\Delta y_{it} = \delta_i' d_t + \alpha_i (y_{i,t-1} - \beta_i' x_{i,t-1}) + \sum_{j=1}^{p} a_{ij} \Delta y_{i,t-j} + \sum_{j=-q}^{p} \gamma_{ij}' \Delta x_{i,t-j} + e_{it}.}

Small values reject. This is Stata's user-written \code{xtwest}; \code{xtcointtest westerlund} is another test.
}
\value{
An \code{htest}. Its rows, standardised, are the group means gt and ga and the pooled pt and pa. \code{details} has them raw.
}
\references{
Westerlund (2007). Testing for error correction in panel data. \emph{Oxford Bulletin of Economics and Statistics} 69.
}
\seealso{
\code{\link{pedroni}}: Tests the residuals of the long-run relation.

\code{\link{westerlund_vr}}: The test of Stata's \code{xtcointtest westerlund}.
}
\examples{
data("Parity", package = "plm")
westerlund(ls ~ ld, data = Parity)
}
