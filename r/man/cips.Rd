% Written by `python r/generate` from the Python package. Do not edit.
\name{cips}
\alias{cips}
\title{Pesaran's CIPS test}
\usage{
cips(y, x = NULL, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = NULL, max_lags = NULL, start = NULL, truncate = NULL, model = "cmg",
    detrend_x = FALSE, weights = NULL, method = "auto", reps = NULL, seed = 0,
    threads = NULL, bootstrap = "auto", block_length = NULL, permanent = 0.1,
    max_root = NULL, seasons = NULL, compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{x}{Other variables that share the common factors, as data or as names of columns. Each allows for one more factor. They need not cover the same units.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{lags}{The number of lagged differences, one for each unit, or the rule that chooses it. "f-test" takes the fewest beyond which the others are jointly insignificant, as Stata's xtcips does. NULL is floor(4 (T/100)^(1/4)) for T periods, cut to \code{max_lags} and to what a unit allows. The choices include \code{"bic"}, \code{"aic"}, \code{"hqic"}, \code{"maic"}, \code{"t-stat"}, \code{"f-test"}.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
\item{start}{The first period of the regressions, like "1974Q1". Earlier periods serve only as lags, so that different \code{lags} are compared on one sample, as papers do. \code{lags} must then be a number.}
\item{truncate}{Whether to bound each unit's t-ratio as in Pesaran (2007), so that no extreme unit decides the test. By default that is done only under \code{compat="stata"}.}
\item{model}{As in plm's cipstest. "cmg" is Pesaran's test. "mg" leaves the averages out, and "dmg" subtracts them first; both give the mean of plain Dickey-Fuller t-ratios, in the row t_bar. The choices include \code{"cmg"}, \code{"mg"}, \code{"dmg"}.}
\item{detrend_x}{The variables of \code{x} from which to remove a linear trend first: their names, or TRUE for all. The replications repeat this step only if it applies to all of them.}
\item{weights}{A positive weight for each unit in the cross-section averages. The default is equal weights.}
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
Pesaran's CIPS test: Dickey-Fuller regressions with cross-section averages.

\strong{Null:} Every unit has a unit root.

\strong{Alternative:} Some units are stationary, apart from what they share with the averages.

The averages \eqn{\bar y_t} stand in for a common factor. The statistic is the mean t-ratio of \eqn{b_i} in

\deqn{\Delta y_{it} = a_i + b_i y_{i,t-1} + c_i \bar y_{t-1} + d_i \Delta \bar y_t + e_{it},}

to which \code{lags} adds lagged differences of both. Small values reject. A unit root in the common factor goes unseen, so a rejection speaks of the units' own parts.

\code{method="asymptotic"} reads the distribution that the papers tabulate from a response surface in N, T, the lags and the number of \code{x}. It takes selected lags as given, and then rejects too often.
}
\value{
An \code{htest}. Its rows are cips and the Fisher-type combinations cp and cz. Under \code{compat="stata"}, the row z_t_bar is the standardised statistic of pescadf.
}
\references{
Pesaran (2007). A simple panel unit root test in the presence of cross-section dependence. \emph{Journal of Applied Econometrics} 22.

Pesaran, Smith and Yamagata (2013). Panel unit root tests in the presence of a multifactor error structure. \emph{Journal of Econometrics} 175.
}
\seealso{
\code{\link{csb}}: Uses the same averages, and often has more power in short panels.

\code{\link{panic}}: Tests the common factors too.

\code{\link{cd}}: Tests whether the units are dependent.
}
\examples{
data("Parity", package = "plm")
cips(~ ls, data = Parity)
}
