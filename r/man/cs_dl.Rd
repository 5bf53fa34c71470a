% Written by `python r/generate` from the Python package. Do not edit.
\name{cs_dl}
\alias{cs_dl}
\title{Cross-sectionally augmented distributed lags}
\usage{
cs_dl(y, x, data, value = NULL, unit = NULL, time = NULL, x_lags = NULL,
    mean_lags = NULL, trend = "c", deterministic = NULL, method = "auto",
    reps = NULL, seed = 0, threads = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{The regressors: names of columns of a long table, or data in the form of \code{y}, with its units and periods. One series serves every unit.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{x_lags}{The number of changes of each x, from the present one back. The default is floor(T^(1/3)), or fewer if the shortest unit needs it.}
\item{mean_lags}{The number of lags of the cross-section means. The default is floor(T^(1/3)), or fewer if the shortest unit needs it.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{deterministic}{Further deterministic terms, such as dummies, whose coefficients differ by unit. Each is the name of a column of a long table, one series for all units, or a panel like \code{y}. A data frame whose columns are not the units holds one term in each.}
\item{method}{"auto" corrects for bias, and takes errors from a bootstrap that allows for dependence between units, changing volatility and slopes that differ. "asymptotic" gives the papers' errors. The choices include \code{"auto"}, \code{"asymptotic"}.}
\item{reps}{The number of replications, from 19 to 10 million. The default is 799, and falls to 99 as the panel grows from 2,500 to 20,000 observations.}
\item{seed}{The seed of the replications. One seed gives one result, on any number of threads.}
\item{threads}{The number of threads. The default is every core that the process may use.}
\item{bad_units}{What to do with units that cannot be tested, such as constant or very short ones. Those that are dropped are listed, with the reasons, in \code{dropped}. The choices include \code{"raise"}, \code{"drop"}.}
}
\description{
CS-DL: long-run coefficients with common factors, from a regression in levels.

\strong{Needs:} Regressors.

With bars for cross-section means, the estimate is the mean of the units' \eqn{\theta_i} in

\deqn{y_{it} = \alpha_i' d_t + \theta_i' x_{it} + \sum_{j=0}^{q-1} \delta_{ij}' \Delta x_{i,t-j} + a_i \bar y_t + \sum_{j=0}^{m} c_{ij}' \bar x_{t-j} + u_{it}.}

It needs no lags of y, but it allows no feedback from y to x, and slow adjustment biases it.
}
\value{
See \link{panelroots-methods} for its methods.
}
\references{
Chudik, A., Mohaddes, K., Pesaran, M. H. and Raissi, M. (2016). Long-run effects in large heterogeneous panel data models with cross-sectionally correlated errors. \emph{Advances in Econometrics} 36, 85-135.
}
\seealso{
\code{\link{cs_ardl}}: Allows feedback, and estimates the speed of adjustment.

\code{\link{cce}}: Has no lags.
}
\examples{
data("Parity", package = "plm")
cs_dl(ls ~ ld, data = Parity)
}
