% Written by `python r/generate` from the Python package. Do not edit.
\name{slope_homogeneity}
\alias{slope_homogeneity}
\title{Slope homogeneity test}
\usage{
slope_homogeneity(y, x, data, value = NULL, unit = NULL, time = NULL,
    trend = "c", deterministic = NULL, mean_lags = NULL, hac = FALSE,
    kernel = "bartlett", bandwidth = NULL, method = "auto", reps = NULL,
    seed = 0, threads = NULL, bootstrap = "auto", block_length = NULL,
    permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{The regressors: names of columns of a long table, or data in the form of \code{y}, with its units and periods. One series serves every unit.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{deterministic}{Further deterministic terms, such as dummies, whose coefficients differ by unit. Each is the name of a column of a long table, one series for all units, or a panel like \code{y}. A data frame whose columns are not the units holds one term in each.}
\item{mean_lags}{If given, each regression also holds the cross-section means of y and x at lags 0 to this, which stand in for common factors as in \code{cce}.}
\item{hac}{Whether the precisions allow for serial correlation and changing variance (Blomquist and Westerlund 2013).}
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
Whether all units have the same slopes of y on x: Stata's \code{xthst}.

\strong{Null:} All units have the same slopes.

\strong{Alternative:} The slopes differ between units.

\strong{Needs:} Regressors.

Run it before you pool. The series may be stationary or cointegrated. Persistent errors make the formula's p-value reject nearly always, and the default p-value allows for them.

With \eqn{b_i} a unit's k slopes, \eqn{G_i} their precision and \eqn{b} their weighted mean,

\deqn{\Delta = \frac{1}{\sqrt{2 k N}} \left( \sum_i (b_i - b)' G_i (b_i - b) - k N \right).}
}
\value{
An \code{htest}. Its rows are delta_adj, which is adjusted for short series, and delta. Large values reject. \code{details} has each unit's slopes, and pooled_slopes, their weighted mean.
}
\references{
Pesaran, M. H. and Yamagata, T. (2008). Testing slope homogeneity in large panels. \emph{Journal of Econometrics} 142, 50-93.

Blomquist, J. and Westerlund, J. (2013). Testing slope homogeneity in large panels with serial correlation. \emph{Economics Letters} 121, 374-378.
}
\seealso{
\code{\link{cce}}: Estimates the mean of the slopes, or one for all.
}
\examples{
data("Parity", package = "plm")
slope_homogeneity(ls ~ ld, data = Parity)
}
