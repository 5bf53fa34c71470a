% Written by `python r/generate` from the Python package. Do not edit.
\name{ips}
\alias{ips}
\title{Im-Pesaran-Shin test}
\usage{
ips(y, data, value = NULL, unit = NULL, time = NULL, trend = "c", lags = "bic",
    max_lags = NULL, start = NULL, demean = FALSE, truncate = FALSE,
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
\item{start}{The first period of the regressions, like "1974Q1". Earlier periods serve only as lags, so that different \code{lags} are compared on one sample, as papers do. \code{lags} must then be a number.}
\item{demean}{Whether to subtract each period's mean over the units first, which removes a common shock that moves all units alike.}
\item{truncate}{Whether to bound each unit's t-ratio as in Pesaran (2007), so that no extreme unit decides the test.}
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
The Im-Pesaran-Shin test: the mean of the units' Dickey-Fuller t-ratios.

\strong{Null:} Every unit has a unit root.

\strong{Alternative:} Some units are stationary.

Each unit has its own root and its own lags. The mean \eqn{\bar t} of the N t-ratios is standardised by their means and variances under the null,

\deqn{W = \sqrt{N} \, \frac{\bar t - N^{-1} \sum_i E(t_i)} {\sqrt{N^{-1} \sum_i \mathrm{Var}(t_i)}}.}

Small values reject. A rejection does not say which units are stationary; \code{\link{stationary_units}} does.
}
\value{
An \code{htest}. Its rows are w_t_bar and lm_bar. \code{details} has the raw means, t_bar and mean_lm.
}
\references{
Im, Pesaran and Shin (2003). Testing for unit roots in heterogeneous panels. \emph{Journal of Econometrics} 115.
}
\seealso{
\code{\link{fisher}}: Combines the units' p-values.

\code{\link{cips}}: Tests the units' own parts, apart from a common factor.

\code{\link{hadri}}: Takes stationarity as the null.

\code{\link{stationary_units}}: Says which units are stationary.
}
\examples{
data("Parity", package = "plm")
ips(~ ls, data = Parity)
}
