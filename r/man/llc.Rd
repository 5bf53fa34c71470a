% Written by `python r/generate` from the Python package. Do not edit.
\name{llc}
\alias{llc}
\title{Levin-Lin-Chu test}
\usage{
llc(y, data, value = NULL, unit = NULL, time = NULL, trend = "c", lags = "bic",
    max_lags = NULL, start = NULL, demean = FALSE, kernel = "bartlett",
    bandwidth = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL,
    seasons = NULL, compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{lags}{The number of lagged differences that absorb serial correlation, or the rule that chooses it for each unit ("sic" is "bic"). NULL is floor(4 (T/100)^(1/4)) for T periods, cut to \code{max_lags} and to what a unit allows. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"bic"}, \code{"aic"}, \code{"hqic"}, \code{"maic"}, \code{"t-stat"}.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
\item{start}{The first period of the regressions, like "1974Q1". Earlier periods serve only as lags, so that different \code{lags} are compared on one sample, as papers do. \code{lags} must then be a number.}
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
The Levin-Lin-Chu test: one autoregressive root for all units.

\strong{Null:} Every unit has a unit root.

\strong{Alternative:} The units are stationary, with a common root.

It pools the units' Dickey-Fuller regressions, each scaled by its own error variance,

\deqn{\Delta y_{it} = \delta y_{i,t-1} + \sum_{j=1}^{p_i} \theta_{ij} \Delta y_{i,t-j} + \alpha_i' d_t + e_{it},}

where \eqn{d_t} holds the deterministic terms, and corrects the t-ratio of \eqn{\delta} for its bias. Small values reject.

The default bandwidth is 3.21 T^(1/3). The long-run variance removes one deterministic term fewer than the paper's text does, as its table requires; \code{compat} follows the text.
}
\value{
An \code{htest}. Its row is adjusted_t. \code{details} has delta and unadjusted_t.
}
\references{
Levin, Lin and Chu (2002). Unit root tests in panel data: asymptotic and finite-sample properties. \emph{Journal of Econometrics} 108.
}
\seealso{
\code{\link{ips}}: Lets the roots differ between units.

\code{\link{breitung}}: Pools too, and needs no correction for bias.

\code{\link{harris_tzavalis}}: Pools too, in short panels.
}
\examples{
data("Parity", package = "plm")
llc(~ ls, data = Parity)
}
