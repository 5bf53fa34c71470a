% Written by `python r/generate` from the Python package. Do not edit.
\name{cce}
\alias{cce}
\title{Common correlated effects}
\usage{
cce(y, x, data, value = NULL, unit = NULL, time = NULL, pooled = FALSE,
    trend = "c", deterministic = NULL, method = "auto", reps = NULL, seed = 0,
    threads = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{The regressors: names of columns of a long table, or data in the form of \code{y}, with its units and periods. One series serves every unit.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{pooled}{Whether to estimate one slope for all units, which weighs precise units more. The default is the mean of the units' own slopes.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{deterministic}{Further deterministic terms, such as dummies, whose coefficients differ by unit. Each is the name of a column of a long table, one series for all units, or a panel like \code{y}. A data frame whose columns are not the units holds one term in each.}
\item{method}{"auto" corrects for bias, and takes errors from a bootstrap that allows for dependence between units, changing volatility and slopes that differ. "asymptotic" gives the papers' errors. The choices include \code{"auto"}, \code{"asymptotic"}.}
\item{reps}{The number of replications, from 19 to 10 million. The default is 799, and falls to 99 as the panel grows from 2,500 to 20,000 observations.}
\item{seed}{The seed of the replications. One seed gives one result, on any number of threads.}
\item{threads}{The number of threads. The default is every core that the process may use.}
\item{bad_units}{What to do with units that cannot be tested, such as constant or very short ones. Those that are dropped are listed, with the reasons, in \code{dropped}. The choices include \code{"raise"}, \code{"drop"}.}
}
\description{
Common correlated effects: slopes of y on x when unobserved common factors drive both.

\strong{Needs:} Regressors.

Each unit's regression also holds the cross-section means of y and of every x, which stand in for the factors. The series may be stationary or not, but given the factors x must be unrelated to the error, so it cannot hold lags of y. An x that is common to all units has no slope.

With bars for those means, the estimate is the mean of the units' \eqn{\beta_i} in

\deqn{y_{it} = \alpha_i' d_t + \beta_i' x_{it} + a_i \bar y_t + b_i' \bar x_t + e_{it}.}
}
\value{
See \link{panelroots-methods} for its methods.
}
\references{
Pesaran, M. H. (2006). Estimation and inference in large heterogeneous panels with a multifactor error structure. \emph{Econometrica} 74, 967-1012.
}
\seealso{
\code{\link{fmols}}, \code{\link{dols}}: Correct for an x that is related to the error.

\code{\link{cs_ardl}}, \code{\link{cs_dl}}: Add dynamics.

\code{\link{cd}}: Tests whether the units are dependent.
}
\examples{
data("Parity", package = "plm")
cce(ls ~ ld, data = Parity)
}
