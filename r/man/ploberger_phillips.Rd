% Written by `python r/generate` from the Python package. Do not edit.
\name{ploberger_phillips}
\alias{ploberger_phillips}
\title{Ploberger-Phillips test}
\usage{
ploberger_phillips(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    n_factors = "ic2", max_factors = NULL, kernel = "qs", bandwidth = NULL,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{n_factors}{The number of common factors, or the criterion that chooses it, as in \code{n_factors}. The choices include \code{"ic1"}, \code{"ic2"}, \code{"ic3"}, \code{"pc1"}, \code{"pc2"}, \code{"pc3"}, \code{"bic3"}, \code{"gr"}.}
\item{max_factors}{The most factors that a criterion may choose. The default is min(8, min(N, T) // 4).}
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
Ploberger and Phillips's test, after removing common factors.

\strong{Null:} Apart from the common factors, every unit has a unit root.

\strong{Alternative:} Apart from the common factors, some units are stationary.

\strong{Needs:} A balanced panel.

It is designed for \code{trend="ct"}, where it is locally optimal. Small values reject.

With \eqn{z_{it}} a unit's own part, \eqn{\omega_i^2} the long-run variance of its n changes, and \eqn{\mu} and \eqn{v} the moments under the null, the statistic is

\deqn{\sqrt{N / v} \left( \frac{1}{N} \sum_i \frac{\sum_t z_{it}^2}{n^2 \omega_i^2} - \mu \right).}
}
\value{
An \code{htest}. Its row is pp. \code{details} has n_factors and loadings.
}
\references{
Moon, Perron and Phillips (2007). Incidental trends and the power of panel unit root tests. \emph{Journal of Econometrics} 141.
}
\seealso{
\code{\link{cpo}}: The likelihood ratio against one nearby root.

\code{\link{moon_perron}}: Removes the factors in the same way.
}
\examples{
data("Parity", package = "plm")
ploberger_phillips(~ ls, data = Parity)
}
