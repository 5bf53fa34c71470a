% Written by `python r/generate` from the Python package. Do not edit.
\name{hansen_cadf}
\alias{hansen_cadf}
\title{Hansen's covariate-augmented Dickey-Fuller test}
\usage{
hansen_cadf(y, x = NULL, data, value = NULL, unit = NULL, time = NULL,
    trend = "c", lags = "bic", max_lags = NULL, x_lags = 0, x_leads = 0,
    kernel = "qs", check_covariates = TRUE, method = "auto", reps = NULL,
    seed = 0, threads = NULL, bootstrap = "auto", block_length = NULL,
    permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{Stationary covariates, as data or as names of columns.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{lags}{The number of lagged differences that absorb serial correlation, or the rule that chooses it for each unit ("sic" is "bic"). NULL is floor(4 (T/100)^(1/4)) for T periods, cut to \code{max_lags} and to what a unit allows. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"bic"}, \code{"aic"}, \code{"hqic"}, \code{"maic"}, \code{"t-stat"}.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
\item{x_lags, x_leads}{The lags and leads of each covariate. They are maxima when \code{lags} is a rule.}
\item{kernel}{The kernel of the long-run correlation rho2. The bandwidth is Andrews's, after prewhitening. The choices include \code{"qs"}, \code{"parzen"}, \code{"bartlett"}.}
\item{check_covariates}{Whether to check the covariates that are given as data. One that does not show itself stationary enters in differences, and in a panel they are left out if y is cointegrated with their levels. A note says so. \code{compat} makes no checks.}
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
Hansen's test: the Dickey-Fuller regression with stationary covariates.

\strong{Null:} The series has a unit root.

\strong{Alternative:} The series is stationary.

\strong{Needs:} One series.

Covariates that explain the changes of y make the test more powerful. The distribution of the t-ratio is \eqn{\rho \, DF + \sqrt{1 - \rho^2} \, N(0, 1)}, and \eqn{\rho^2} is small where they help most. Small values reject.

The t-ratio is that of \eqn{\delta} in

\deqn{\Delta y_t = \delta y_{t-1} + \sum_j \theta_j \Delta y_{t-j} + \sum_j \gamma_j' x_{t-j} + \alpha' d_t + e_t.}
}
\value{
An \code{htest}. Its row is cadf. \code{details} has rho2, and the chosen lags, x_lags and x_leads.
}
\references{
Hansen (1995). Rethinking the univariate approach to unit root testing: using covariates to increase power. \emph{Econometric Theory} 11.
}
\seealso{
\code{\link{adf}}: The test without covariates.

\code{\link{pcadf}}: Combines this test over a panel.
}
\examples{
data("Parity", package = "plm")
one <- subset(Parity, country == "GBR")
hansen_cadf(one$ls)
}
