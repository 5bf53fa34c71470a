% Written by `python r/generate` from the Python package. Do not edit.
\name{cs_ardl}
\alias{cs_ardl}
\title{Cross-sectionally augmented ARDL}
\usage{
cs_ardl(y, x, data, value = NULL, unit = NULL, time = NULL, lags = 1,
    x_lags = 1, max_lags = NULL, mean_lags = NULL, trend = "c",
    deterministic = NULL, compat = NULL, method = "auto", reps = NULL, seed = 0,
    threads = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{The regressors: names of columns of a long table, or data in the form of \code{y}, with its units and periods. One series serves every unit.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{lags, x_lags}{The numbers of lags of the level of y (at least 1) and of each x, or the criterion that chooses one number for the whole panel. The choices include \code{"aic"}, \code{"bic"}, \code{"hqic"}.}
\item{max_lags}{The most lags that a criterion may choose. The default is floor(T^(1/3)).}
\item{mean_lags}{The number of lags of the cross-section means. The default is floor(T^(1/3)), or fewer if the shortest unit needs it.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{deterministic}{Further deterministic terms, such as dummies, whose coefficients differ by unit. Each is the name of a column of a long table, one series for all units, or a panel like \code{y}. A data frame whose columns are not the units holds one term in each.}
\item{compat}{Gives the errors of xtdcce2, and its sample, which has no means in the first periods. The choices include \code{"stata"}.}
\item{method}{"auto" corrects for bias, and takes errors from a bootstrap that allows for dependence between units, changing volatility and slopes that differ. "asymptotic" gives the papers' errors. The choices include \code{"auto"}, \code{"asymptotic"}.}
\item{reps}{The number of replications, from 19 to 10 million. The default is 799, and falls to 99 as the panel grows from 2,500 to 20,000 observations.}
\item{seed}{The seed of the replications. One seed gives one result, on any number of threads.}
\item{threads}{The number of threads. The default is every core that the process may use.}
\item{bad_units}{What to do with units that cannot be tested, such as constant or very short ones. Those that are dropped are listed, with the reasons, in \code{dropped}. The choices include \code{"raise"}, \code{"drop"}.}
}
\description{
CS-ARDL: long-run coefficients of a dynamic model with unobserved common factors.

\strong{Needs:} Regressors.

With \eqn{\bar z_t} for the cross-section means of y and x, each unit fits

\deqn{y_{it} = \alpha_i' d_t + \sum_{j=1}^{p} a_{ij} y_{i,t-j} + \sum_{j=0}^{q} b_{ij}' x_{i,t-j} + \sum_{j=0}^{m} c_{ij}' \bar z_{t-j} + e_{it}.}

The estimate is the mean of the units' \eqn{\sum_j b_{ij} / (1 - \sum_j a_{ij})}. With \code{x_lags=0} this is the dynamic CCE estimator.
}
\value{
See \link{panelroots-methods} for its methods.
}
\references{
Chudik, A. and Pesaran, M. H. (2015). Common correlated effects estimation of heterogeneous dynamic panel data models with weakly exogenous regressors. \emph{Journal of Econometrics} 188, 393-420.
}
\seealso{
\code{\link{cs_dl}}: Takes no ratio, and so has no wild units.

\code{\link{panel_ardl}}: Has no common factors.

\code{\link{cce_cointegration}}: Tests whether there is a long-run relation.
}
\examples{
data("Parity", package = "plm")
cs_ardl(ls ~ ld, data = Parity)
}
