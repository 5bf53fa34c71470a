% Written by `python r/generate` from the Python package. Do not edit.
\name{pcadf}
\alias{pcadf}
\title{Panel covariate-augmented Dickey-Fuller test}
\usage{
pcadf(y, x = NULL, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = "bic", max_lags = NULL, x_lags = 0, x_leads = 0, kernel = "qs",
    demean = FALSE, cd_level = 0.1, kappa = 0.2, weights = NULL,
    check_covariates = TRUE, check_cointegration = FALSE, method = "auto",
    reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{Stationary covariates: names of columns of a long table, or data that cover every unit. One series serves every unit. "pc" derives one from the first principal component of the panel, and "mean" from the changes of the other units.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{lags}{The number of lagged differences that absorb serial correlation, or the rule that chooses it for each unit ("sic" is "bic"). NULL is floor(4 (T/100)^(1/4)) for T periods, cut to \code{max_lags} and to what a unit allows. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"bic"}, \code{"aic"}, \code{"hqic"}, \code{"maic"}, \code{"t-stat"}.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
\item{x_lags, x_leads}{The lags and leads of each covariate. They are maxima when \code{lags} is a rule.}
\item{kernel}{The kernel of the long-run correlation rho2. The bandwidth is Andrews's, after prewhitening. The choices include \code{"qs"}, \code{"parzen"}, \code{"bartlett"}.}
\item{demean}{Whether to subtract each period's mean over the units first, which removes a common shock that moves all units alike.}
\item{cd_level}{Hartung's correction applies when the p-value of the CD test of dependence is below this.}
\item{kappa}{The margin of safety that Hartung's correction adds to the estimated correlation.}
\item{weights}{A positive weight for each unit in Hartung's combination.}
\item{check_covariates}{Whether to check the covariates that are given as data. One that does not show itself stationary enters in differences, and in a panel they are left out if y is cointegrated with their levels. A note says so. \code{compat} makes no checks.}
\item{check_cointegration}{Whether to report Westerlund's test of y on the cumulated covariates in \code{notes}, whatever it finds.}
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
The panel covariate-augmented Dickey-Fuller test.

\strong{Null:} Every unit has a unit root.

\strong{Alternative:} Some units are stationary.

It runs Hansen's test on each unit, and combines the p-values by the inverse normal, with Hartung's correction if the units are correlated. Without \code{x} it is a panel ADF test. Small values reject.

A unit's p-value \eqn{p_i} is that of the t-ratio of \eqn{\delta_i} in

\deqn{\Delta y_{it} = \delta_i y_{i,t-1} + \sum_j \theta_{ij} \Delta y_{i,t-j} + \sum_j \gamma_{ij}' x_{i,t-j} + \alpha_i' d_t + e_{it},}

and without the correction the statistic is \eqn{\sum_i \Phi^{-1}(p_i) / \sqrt{N}}.
}
\value{
An \code{htest}. Its row is pcadf. \code{details} has the combination (Choi or Hartung), cd and cd_pvalue.
}
\references{
Costantini and Lupi (2013). A simple panel-CADF test for unit roots. \emph{Oxford Bulletin of Economics and Statistics} 75.

Hansen (1995). Rethinking the univariate approach to unit root testing: using covariates to increase power. \emph{Econometric Theory} 11.
}
\seealso{
\code{\link{hansen_cadf}}: The test of each unit.

\code{\link{fisher}}: Combines tests that have no covariates.
}
\examples{
data("Parity", package = "plm")
pcadf(~ ls, data = Parity)
}
