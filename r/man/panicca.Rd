% Written by `python r/generate` from the Python package. Do not edit.
\name{panicca}
\alias{panicca}
\title{Reese-Westerlund PANICCA test}
\usage{
panicca(y, x = NULL, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = "bic", max_lags = NULL, kernel = "qs", bandwidth = NULL,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{Other variables that the same factors drive. Each allows for one more factor.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{lags}{The lags in the ADF tests of the units and the factors. The pooled rows use the kernel.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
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
\code{\link{panic}} with cross-section averages as the factors, so that they need not be counted.

\strong{Null:} Apart from the common factors, every unit has a unit root.

\strong{Alternative:} Apart from the common factors, some units are stationary.

\strong{Needs:} A balanced panel.

The pooled rows weigh units by their variance, so the units should be on one scale.

The changes of each unit are regressed on the average changes,

\deqn{\Delta y_{it} = a_i \Delta \bar y_t + b_i' \Delta \bar x_t + \Delta e_{it},}

and the residuals are summed to the own parts \eqn{e_{it}}, which are tested. Small values reject.
}
\value{
An \code{htest}. Its rows are pb, pa and pmsb. \code{details} has the factors, their factor_tests and the idiosyncratic parts. \code{compat="panicr"} gives the pooled rows as the R package PANICr does.
}
\references{
Reese, S. and Westerlund, J. (2016). PANICCA: PANIC on cross-section averages. \emph{Journal of Applied Econometrics} 31, 961-981.
}
\seealso{
\code{\link{panic}}: Uses principal components.

\code{\link{cips}}: Uses averages too, and takes ragged panels.
}
\examples{
data("Parity", package = "plm")
panicca(~ ls, data = Parity)
}
