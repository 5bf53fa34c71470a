% Written by `python r/generate` from the Python package. Do not edit.
\name{panel_ardl}
\alias{panel_ardl}
\title{Panel ARDL}
\usage{
panel_ardl(y, x, data, value = NULL, unit = NULL, time = NULL,
    estimator = "pmg", lags = 1, x_lags = 1, max_lags = NULL, trend = "c",
    deterministic = NULL, demean = FALSE, compat = NULL, method = "auto",
    reps = NULL, seed = 0, threads = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{The regressors: names of columns of a long table, or data in the form of \code{y}, with its units and periods. One series serves every unit.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{estimator}{The pooled mean group gives all units one long run, and comes with Hausman's test of that. The mean group averages the units' own. Dynamic fixed effects share every coefficient but the deterministics. The choices include \code{"pmg"}, \code{"mg"}, \code{"dfe"}.}
\item{lags, x_lags}{The numbers of lags of the level of y (at least 1) and of each x, or the criterion that chooses one number for the whole panel. The choices include \code{"aic"}, \code{"bic"}, \code{"hqic"}.}
\item{max_lags}{The most lags that a criterion may choose. The default is floor(T^(1/3)).}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{deterministic}{Further deterministic terms, such as dummies, whose coefficients differ by unit. Each is the name of a column of a long table, one series for all units, or a panel like \code{y}. A data frame whose columns are not the units holds one term in each.}
\item{demean}{Whether to subtract each period's mean over the units first, which removes a common shock that moves all units alike.}
\item{compat}{Gives the errors of xtpmg, and the statistic of \code{hausman, sigmamore} after it. The choices include \code{"stata"}.}
\item{method}{"auto" corrects for bias, and takes errors from a bootstrap that allows for dependence between units, changing volatility and slopes that differ. "asymptotic" gives the papers' errors. The choices include \code{"auto"}, \code{"asymptotic"}.}
\item{reps}{The number of replications, from 19 to 10 million. The default is 799, and falls to 99 as the panel grows from 2,500 to 20,000 observations.}
\item{seed}{The seed of the replications. One seed gives one result, on any number of threads.}
\item{threads}{The number of threads. The default is every core that the process may use.}
\item{bad_units}{What to do with units that cannot be tested, such as constant or very short ones. Those that are dropped are listed, with the reasons, in \code{dropped}. The choices include \code{"raise"}, \code{"drop"}.}
}
\description{
Panel ARDL: long-run coefficients, the speed of adjustment to them, and the short run.

\strong{Needs:} Regressors.

Each unit follows the error-correction model

\deqn{\Delta y_{it} = \phi_i (y_{i,t-1} - \theta_i' x_{it}) + \sum_{j=1}^{p-1} \lambda_{ij} \Delta y_{i,t-j} + \sum_{j=0}^{q-1} \delta_{ij}' \Delta x_{i,t-j} + \alpha_i' d_t + e_{it},}

where p is \code{lags} and q is \code{x_lags}. The coefficients are \eqn{\theta}, and \code{details} holds the speed \eqn{\phi} and the rest. The x may be stationary or have unit roots.
}
\value{
See \link{panelroots-methods} for its methods.
}
\references{
Pesaran, M. H., Shin, Y. and Smith, R. P. (1999). Pooled mean group estimation of dynamic heterogeneous panels. \emph{Journal of the American Statistical Association} 94, 621-634.
}
\seealso{
\code{\link{cs_ardl}}: Allows for common factors that drive x too.

\code{\link{westerlund}}: Tests whether there is any adjustment.

\code{\link{slope_homogeneity}}: Tests whether the units' slopes differ.
}
\examples{
data("Parity", package = "plm")
panel_ardl(ls ~ ld, data = Parity)
}
