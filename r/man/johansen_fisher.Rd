% Written by `python r/generate` from the Python package. Do not edit.
\name{johansen_fisher}
\alias{johansen_fisher}
\title{Johansen-Fisher test}
\usage{
johansen_fisher(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, restricted = TRUE, lags = 1, rank = 0,
    all_ranks = FALSE, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL,
    seasons = NULL, compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{The regressors: names of columns of a long table, or data in the form of \code{y}, with its units and periods. One series serves every unit.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{deterministic}{Further deterministic terms, such as dummies, whose coefficients differ by unit. Each is the name of a column of a long table, one series for all units, or a panel like \code{y}. A data frame whose columns are not the units holds one term in each.}
\item{restricted}{Whether the last deterministic term enters only the long-run relations. FALSE, with \code{trend="c"}, suits series that drift.}
\item{lags}{The number of lagged differences, which is one fewer than the order of the VAR in levels.}
\item{rank}{The null is that no unit has more relations than this.}
\item{all_ranks}{Whether to get p-values for every rank, each from replications of its own null.}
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
Johansen's tests of the number of long-run relations among y and x, combined over units.

\strong{Null:} y and x are cointegrated in no unit.

\strong{Alternative:} y and x are cointegrated in some units.

\strong{Needs:} Regressors.

To count the relations, pass \code{all_ranks=TRUE}, which tests the ranks from 0 upward. The count is the first that is not rejected.

With z the vector of y and x, a unit's number of relations is the rank of \eqn{\Pi_i} in

\deqn{\Delta z_{it} = \Pi_i z_{i,t-1} + \sum_{j=1}^{p} \Gamma_{ij} \Delta z_{i,t-j} + A_i d_t + e_{it}.}
}
\value{
An \code{htest}. Its rows trace and max_eigen are each -2 times the sum of the units' log p-values, and lr_bar is their standardised mean trace statistic. Large values reject. \code{details$ranks} has the three for every rank, with mean_trace. With \code{all_ranks} it has their p-values too, and \code{details$selected_rank} is the first rank that trace does not reject at 5\%.
}
\references{
Johansen, S. (1991). Estimation and hypothesis testing of cointegration vectors in Gaussian vector autoregressive models. \emph{Econometrica} 59, 1551-1580.

Larsson, R., Lyhagen, J. and Löthgren, M. (2001). Likelihood-based cointegration tests in heterogeneous panels. \emph{Econometrics Journal} 4, 109-142.

Maddala, G. S. and Wu, S. (1999). A comparative study of unit root tests with panel data and a new simple test. \emph{Oxford Bulletin of Economics and Statistics} 61, 631-652.
}
\seealso{
\code{\link{pedroni}}: Tests for one relation, with y as the dependent variable.
}
\examples{
data("Parity", package = "plm")
johansen_fisher(ls ~ ld, data = Parity)
}
