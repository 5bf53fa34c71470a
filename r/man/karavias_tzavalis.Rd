% Written by `python r/generate` from the Python package. Do not edit.
\name{karavias_tzavalis}
\alias{karavias_tzavalis}
\title{Karavias-Tzavalis test}
\usage{
karavias_tzavalis(y, data, value = NULL, unit = NULL, time = NULL, breaks = 1,
    shift = "level", trim = 0.0, demean = FALSE, method = "auto", reps = NULL,
    seed = 0, threads = NULL, bootstrap = "auto", block_length = NULL,
    permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{breaks}{How many breaks to search for (0, 1 or 2), or their known dates. A date is the label of the last period before the break.}
\item{shift}{Each unit has its own mean in each regime, or its own line. Series that drift need "both". The choices include \code{"level"}, \code{"both"}.}
\item{trim}{The shortest regime, as a share of the periods.}
\item{demean}{Whether to subtract each period's mean over the units first, which removes a common shock that moves all units alike.}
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
\code{\link{harris_tzavalis}} with breaks at dates common to all units, for many units and few periods.

\strong{Null:} Every unit has a unit root, and no break.

\strong{Alternative:} The units are stationary between common breaks, with a common root.

\strong{Needs:} A balanced panel.

Its formula needs errors with one variance and no serial correlation; the default p-value does not.

With \eqn{d_t(b)} the deterministic terms of each regime, and B and V the bias and the variance of the pooled root under the null,

\deqn{y_{it} = \rho y_{i,t-1} + \alpha_i' d_t(b) + e_{it}, \qquad Z = \sqrt{N / V} \, (\hat\rho - 1 - B).}

Small values reject.
}
\value{
An \code{htest}. \code{details} has the dates in \code{breaks}, the pooled root \code{rho}, and its \code{bias} and \code{variance} under the null. A unit's statistic is its own root.
}
\references{
Karavias, Y. and Tzavalis, E. (2014). Testing for unit roots in short panels allowing for a structural break. Computational Statistics & Data Analysis 76, 391-407.
}
\seealso{
\code{\link{harris_tzavalis}}: The test without breaks.

\code{\link{panel_lm}}: Gives each unit its own dates, in longer panels.
}
\examples{
data("Parity", package = "plm")
karavias_tzavalis(~ ls, data = Parity)
}
