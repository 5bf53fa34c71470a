% Written by `python r/generate` from the Python package. Do not edit.
\name{mean_group}
\alias{mean_group}
\title{Mean group}
\usage{
mean_group(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, demean = FALSE, method = "auto", reps = NULL,
    seed = 0, threads = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{The regressors: names of columns of a long table, or data in the form of \code{y}, with its units and periods. One series serves every unit.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{deterministic}{Further deterministic terms, such as dummies, whose coefficients differ by unit. Each is the name of a column of a long table, one series for all units, or a panel like \code{y}. A data frame whose columns are not the units holds one term in each.}
\item{demean}{Whether to subtract each period's mean over the units first, which removes a common shock that moves all units alike.}
\item{method}{"auto" corrects for bias, and takes errors from a bootstrap that allows for dependence between units, changing volatility and slopes that differ. "asymptotic" gives the papers' errors. The choices include \code{"auto"}, \code{"asymptotic"}.}
\item{reps}{The number of replications, from 19 to 10 million. The default is 799, and falls to 99 as the panel grows from 2,500 to 20,000 observations.}
\item{seed}{The seed of the replications. One seed gives one result, on any number of threads.}
\item{threads}{The number of threads. The default is every core that the process may use.}
\item{bad_units}{What to do with units that cannot be tested, such as constant or very short ones. Those that are dropped are listed, with the reasons, in \code{dropped}. The choices include \code{"raise"}, \code{"drop"}.}
}
\description{
The mean group: the average of the units' own least-squares slopes.

\strong{Needs:} Regressors.

The estimate is the mean of the units' \eqn{\beta_i} in

\deqn{y_{it} = \alpha_i' d_t + \beta_i' x_{it} + e_{it}.}

It takes x to be unrelated to the error, and so to any common factor in it.
}
\value{
See \link{panelroots-methods} for its methods.
}
\references{
Pesaran, M. H. and Smith, R. (1995). Estimating long-run relationships from dynamic heterogeneous panels. \emph{Journal of Econometrics} 68, 79-113.
}
\seealso{
\code{\link{cce}}, \code{\link{amg}}: Allow for common factors that drive x too.

\code{\link{panel_ardl}}: Adds dynamics, and separates the long run from the short.

\code{\link{slope_homogeneity}}: Tests whether the units' slopes differ.
}
\examples{
data("Parity", package = "plm")
mean_group(ls ~ ld, data = Parity)
}
