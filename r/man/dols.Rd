% Written by `python r/generate` from the Python package. Do not edit.
\name{dols}
\alias{dols}
\title{Dynamic OLS}
\usage{
dols(y, x, data, value = NULL, unit = NULL, time = NULL, lags = NULL,
    leads = NULL, pooled = FALSE, trend = "c", deterministic = NULL,
    demean = FALSE, kernel = "bartlett", bandwidth = NULL, method = "auto",
    reps = NULL, seed = 0, threads = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{The regressors: names of columns of a long table, or data in the form of \code{y}, with its units and periods. One series serves every unit.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{lags, leads}{The numbers of lags and leads of the change in each x that every unit's regression has. The default is 2, or fewer if the shortest unit needs it.}
\item{pooled}{Whether to estimate one slope for all units, which weighs precise units more. The default is the mean of the units' own slopes.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{deterministic}{Further deterministic terms, such as dummies, whose coefficients differ by unit. Each is the name of a column of a long table, one series for all units, or a panel like \code{y}. A data frame whose columns are not the units holds one term in each.}
\item{demean}{Whether to subtract each period's mean over the units first, which removes a common shock that moves all units alike.}
\item{kernel}{How a long-run variance weighs the autocovariances; "qs" is the quadratic spectral kernel. The choices include \code{"bartlett"}, \code{"parzen"}, \code{"qs"}.}
\item{bandwidth}{How far the kernel reaches. A number m gives lag j the weight K(j / (m + 1)), so 0 is no correction. A rule chooses m from the data. The default is the test's own rule. The choices include \code{"newey-west"}, \code{"andrews"}, \code{"kurozumi"}.}
\item{method}{"auto" corrects for bias, and takes errors from a bootstrap that allows for dependence between units, changing volatility and slopes that differ. "asymptotic" gives the papers' errors. The choices include \code{"auto"}, \code{"asymptotic"}.}
\item{reps}{The number of replications, from 19 to 10 million. The default is 799, and falls to 99 as the panel grows from 2,500 to 20,000 observations.}
\item{seed}{The seed of the replications. One seed gives one result, on any number of threads.}
\item{threads}{The number of threads. The default is every core that the process may use.}
\item{bad_units}{What to do with units that cannot be tested, such as constant or very short ones. Those that are dropped are listed, with the reasons, in \code{dropped}. The choices include \code{"raise"}, \code{"drop"}.}
}
\description{
Dynamic OLS: the long-run slopes of a cointegrated panel, given the changes in x.

\strong{Needs:} Regressors.

Leads and lags of those changes absorb their link with the error in

\deqn{y_{it} = \alpha_i' d_t + \beta_i' x_{it} + \sum_{j=-q}^{p} \gamma_{ij}' \Delta x_{i,t-j} + u_{it}.}

The estimate is the mean of the units' \eqn{\beta_i}.
}
\value{
See \link{panelroots-methods} for its methods.
}
\references{
Pedroni, P. (2001). Purchasing power parity tests in cointegrated panels. \emph{Review of Economics and Statistics} 83, 727-731.

Mark, N. C. and Sul, D. (2003). Cointegration vector estimation by panel DOLS and long-run money demand. \emph{Oxford Bulletin of Economics and Statistics} 65, 655-680.
}
\seealso{
\code{\link{fmols}}: Corrects by a kernel.

\code{\link{cce}}: Allows for common factors.

\code{\link{pedroni}}: Tests whether there is a long-run relation.
}
\examples{
data("Parity", package = "plm")
dols(ls ~ ld, data = Parity)
}
