% Written by `python r/generate` from the Python package. Do not edit.
\name{panel_kpss}
\alias{panel_kpss}
\title{Panel KPSS test with breaks}
\usage{
panel_kpss(y, data, value = NULL, unit = NULL, time = NULL, breaks = "lwz",
    shift = "level", max_breaks = 5, trim = 0.15, heteroskedastic = TRUE,
    demean = FALSE, kernel = "bartlett", bandwidth = NULL, method = "auto",
    reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{breaks}{A criterion that chooses how many breaks each unit has ("lwz", of Liu, Wu and Zidek, finds fewer), the number to search for, or known dates common to all units. A date is the label of the last period before the break. The choices include \code{"lwz"}, \code{"bic"}.}
\item{shift}{Each regime has its own mean, or its own line. The choices include \code{"level"}, \code{"both"}.}
\item{max_breaks}{The most that a criterion may choose.}
\item{trim}{The shortest regime, as a share of the unit's length.}
\item{heteroskedastic}{Whether each unit is scaled by its own long-run variance, not by their mean.}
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
\code{\link{hadri}} around each unit's own broken mean or line, dated by least squares.

\strong{Null:} Every unit is stationary between its breaks.

\strong{Alternative:} Some units have a unit root.

Enough breaks make any series look stationary, so a test that does not reject says little when most units have several.

With \eqn{S_{it}} the partial sums of a unit's residuals around its broken trend, and \eqn{\omega_i^2} their long-run variance, it standardises

\deqn{LM = \frac{1}{N} \sum_i \frac{\sum_t S_{it}^2}{T^2 \omega_i^2}.}

Large values reject.
}
\value{
An \code{htest}. \code{units} has \code{n_breaks} and the dates \code{break_1}, ...; \code{details$breaks} has them by unit, and \code{details$fitted} the broken trends.
}
\references{
Carrion-i-Silvestre, J. L., del Barrio-Castro, T. and López-Bazo, E. (2005). Breaking the panels: an application to the GDP per capita. Econometrics Journal 8, 159-175.
}
\seealso{
\code{\link{hadri}}: The test without breaks.

\code{\link{panel_lm}}: Takes unit roots as the null.

\code{\link{fourier_kpss}}: Allows for gradual shifts.
}
\examples{
data("Parity", package = "plm")
panel_kpss(~ ls, data = Parity)
}
