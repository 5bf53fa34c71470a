% Written by `python r/generate` from the Python package. Do not edit.
\name{moon_perron}
\alias{moon_perron}
\title{Moon-Perron test}
\usage{
moon_perron(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    n_factors = "ic2", max_factors = NULL, from_first = NULL, kernel = "qs",
    bandwidth = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL,
    seasons = NULL, compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{n_factors}{The number of common factors, or the criterion that chooses it, as in \code{n_factors}. The choices include \code{"ic1"}, \code{"ic2"}, \code{"ic3"}, \code{"pc1"}, \code{"pc2"}, \code{"pc3"}, \code{"bic3"}, \code{"gr"}.}
\item{max_factors}{The most factors that a criterion may choose. The default is min(8, min(N, T) // 4).}
\item{from_first}{Whether to measure each unit from its first value, so that its level does not matter. The paper does not, and its statistic has no power on data far from zero. The default is TRUE under \code{trend="c"}, unless \code{method="asymptotic"} asks for the paper's test.}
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
The Moon-Perron test: a pooled root, after removing common factors.

\strong{Null:} Apart from the common factors, every unit has a unit root.

\strong{Alternative:} Apart from the common factors, some units are stationary.

\strong{Needs:} A balanced panel.

The root is corrected for bias. Small values reject. The units should be on one scale.

The null is \eqn{\rho = 1} in

\deqn{y_{it} = \rho y_{i,t-1} + \lambda_i' f_t + e_{it},}

where the loadings \eqn{\lambda_i} of the factors \eqn{f_t} are estimated by principal components and projected out.
}
\value{
An \code{htest}. Its rows are tb and ta. \code{details} has n_factors, loadings and rho.
}
\references{
Moon and Perron (2004). Testing for a unit root in panels with dynamic factors. \emph{Journal of Econometrics} 122.
}
\seealso{
\code{\link{panic}}: Tests the common factors too.

\code{\link{cpo}}, \code{\link{ploberger_phillips}}: Remove the factors in the same way.
}
\examples{
data("Parity", package = "plm")
moon_perron(~ ls, data = Parity)
}
