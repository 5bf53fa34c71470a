% Written by `python r/generate` from the Python package. Do not edit.
\name{fourier_kpss}
\alias{fourier_kpss}
\title{Fourier panel KPSS test}
\usage{
fourier_kpss(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    frequency = 1, common_factor = TRUE, kernel = "bartlett", bandwidth = NULL,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The curve swings around a constant, or around a line. The choices include \code{"c"}, \code{"ct"}.}
\item{frequency}{The number of cycles in the sample.}
\item{common_factor}{Whether each unit is also regressed on the mean of all units. The test then cannot see a unit root that they share.}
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
\code{\link{hadri}} around a sine and a cosine, which stand for gradual shifts of unknown number.

\strong{Null:} Every unit is stationary around a smooth curve.

\strong{Alternative:} Some units have a unit root.

\strong{Needs:} A balanced panel.

With k the \code{frequency}, the null is that \eqn{e_{it}} is stationary in

\deqn{y_{it} = \alpha_i' d_t + a_i \sin(2 \pi k t / T) + b_i \cos(2 \pi k t / T) + \lambda_i \bar y_t + e_{it}.}

Large values reject.
}
\value{
An \code{htest}. \code{details$fitted} has the curves, without the common factor.
}
\references{
Nazlioglu, S. and Karul, C. (2017). A panel stationarity test with gradual structural shifts: re-investigate the international commodity price shocks. Economic Modelling 61, 181-192.
}
\seealso{
\code{\link{panel_kpss}}: Allows for sudden shifts.

\code{\link{hadri}}: The test without shifts.
}
\examples{
data("Parity", package = "plm")
fourier_kpss(~ ls, data = Parity)
}
