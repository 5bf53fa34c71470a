% Written by `python r/generate` from the Python package. Do not edit.
\name{mccoskey_kao}
\alias{mccoskey_kao}
\title{McCoskey-Kao test}
\usage{
mccoskey_kao(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, demean = FALSE, kernel = "bartlett", bandwidth = NULL,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{The regressors: names of columns of a long table, or data in the form of \code{y}, with its units and periods. One series serves every unit.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{deterministic}{Further deterministic terms, such as dummies, whose coefficients differ by unit. Each is the name of a column of a long table, one series for all units, or a panel like \code{y}. A data frame whose columns are not the units holds one term in each.}
\item{demean}{Whether to subtract each period's mean over the units first, which removes a common shock that moves all units alike.}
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
The McCoskey-Kao test, whose null is cointegration.

\strong{Null:} y and x are cointegrated in every unit.

\strong{Alternative:} y and x are not cointegrated in some units.

\strong{Needs:} Regressors.

It is a test of stationarity on the residuals of fully modified OLS. Large values reject. Persistent equilibrium errors make the formula p-value reject too often.

With \eqn{S_{it}} the partial sums of those residuals, and \eqn{\omega_i^2} their long-run variance given the changes of x, it standardises

\deqn{LM = \frac{1}{N} \sum_i \frac{\sum_t S_{it}^2}{n^2 \omega_i^2}.}
}
\value{
An \code{htest}. Its row is lm, standardised. \code{details} has it raw.
}
\references{
McCoskey and Kao (1998). A residual-based test of the null of cointegration in panel data. \emph{Econometric Reviews} 17.
}
\seealso{
\code{\link{pedroni}}: Takes no cointegration as the null.

\code{\link{fmols}}: The estimator whose residuals are tested.
}
\examples{
data("Parity", package = "plm")
mccoskey_kao(ls ~ ld, data = Parity)
}
