% Written by `python r/generate` from the Python package. Do not edit.
\name{persistence}
\alias{persistence}
\title{Median-unbiased roots and half-lives}
\usage{
persistence(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = "bic", max_lags = NULL, level = 0.95, reps = NULL, seed = 0,
    threads = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{lags}{The number of lagged differences, or the rule that chooses it for each unit. A rule takes no fewer than floor(4 (T/100)^(1/4)), within \code{max_lags}, since too few make intervals miss. The choices include \code{"bic"}, \code{"aic"}, \code{"hqic"}, \code{"maic"}, \code{"t-stat"}.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
\item{level}{The coverage of the intervals, from 0.5 to 0.999.}
\item{reps}{The number of replications at each root. The default is 399, and more above 95\% coverage.}
\item{seed}{The seed of the replications. One seed gives one result, on any number of threads.}
\item{threads}{The number of threads. The default is every core that the process may use.}
\item{bad_units}{What to do with units that cannot be tested, such as constant or very short ones. Those that are dropped are listed, with the reasons, in \code{dropped}. The choices include \code{"raise"}, \code{"drop"}.}
}
\description{
How long shocks last: median-unbiased roots and half-lives, with intervals.

The root is \eqn{\rho_i}, the sum of the autoregressive coefficients, in

\deqn{y_{it} = d_t' \delta_i + \rho_i y_{i,t-1} + \sum_j \phi_{ij} \Delta y_{i,t-j} + e_{it}.}

Least squares understates it. The interval holds the roots up to 1 that a bootstrap t-test does not reject, and the estimate is as likely to be too high as too low. The draws keep the units' dependence and changing volatility. The half-life is the time until the response to a shock stays below one half, and is unbounded at a root of 1.
}
\value{
See \link{panelroots-methods} for its methods. It has each unit's root and half-life, those of a common root, and a lower bound on the share of stationary units.
}
\references{
Andrews (1993). Exactly median-unbiased estimation of first order autoregressive/unit root models. \emph{Econometrica} 61.

Hansen (1999). The grid bootstrap and the autoregressive model. \emph{Review of Economics and Statistics} 81.
}
\seealso{
\code{\link{ips}}: Tests whether every root is 1.

\code{\link{stationary_units}}: Names the units that are stationary.
}
\examples{
data("Parity", package = "plm")
persistence(~ ls, data = Parity)
}
