% Written by `python r/generate` from the Python package. Do not edit.
\name{cd}
\alias{cd}
\title{Pesaran's CD test}
\usage{
cd(y, data, value = NULL, unit = NULL, time = NULL, trend = "c", lags = "bic",
    max_lags = NULL, start = NULL, residuals = FALSE, lm = TRUE,
    demeaned = NULL, n_factors = NULL, method = "auto", reps = NULL, seed = 0,
    threads = NULL, bootstrap = "auto", block_length = NULL, permanent = 0.1,
    max_root = NULL, seasons = NULL, compat = NULL, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{The deterministic terms: "c" is an intercept, "ct" adds a linear trend, and "n" is none. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"c"}, \code{"ct"}, \code{"n"}.}
\item{lags}{The number of lagged differences that absorb serial correlation, or the rule that chooses it for each unit ("sic" is "bic"). NULL is floor(4 (T/100)^(1/4)) for T periods, cut to \code{max_lags} and to what a unit allows. A named vector, or one in the order of the units, sets each unit's own. The choices include \code{"bic"}, \code{"aic"}, \code{"hqic"}, \code{"maic"}, \code{"t-stat"}.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
\item{start}{The first period of the regressions, like "1974Q1". Earlier periods serve only as lags, so that different \code{lags} are compared on one sample, as papers do. \code{lags} must then be a number.}
\item{residuals}{Whether the data are residuals already, to be taken as they are.}
\item{lm}{Whether to add the LM rows and cdw_plus. They cost N T min(N, T) or more, where CD is linear in N and T.}
\item{demeaned}{Whether period effects were removed from the data, by period dummies or by cross-section means as in \code{cce}. By default that is assumed if the units nearly cancel in every period.}
\item{n_factors}{If given, the headline is cd_star, whose null is that no correlation is left beyond so many principal components. It needs a balanced panel.}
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
Pesaran's CD test of dependence between units.

\strong{Null:} The units are uncorrelated.

\strong{Alternative:} The units are correlated.

With \eqn{r_{ij}} the correlation between two units' Dickey-Fuller residuals, over the \eqn{T_{ij}} periods that they share,

\deqn{CD = \sqrt{\frac{2}{N (N - 1)}} \sum_{i < j} \sqrt{T_{ij}} \, r_{ij}.}

Values far from zero reject. Correlations of both signs can cancel in CD, and not in the LM rows, which square them.

Once period effects are removed, CD is negative even for independent units. The replications then remove them too, and the headline is cdw_plus, or cdw where that is left out. The formulas' p-values and \code{method="none"} keep CD as the headline.
}
\value{
An \code{htest}. Its rows are cd, lm (Breusch and Pagan 1980), scaled_lm, cd_star if \code{n_factors} is given, cdw and, for up to 200 units, cdw_plus. The last two give each unit a random sign, and depend on \code{seed}. \code{details} has mean_correlation, the exponent of dependence (informative above 0.5) and, for up to 200 units, the correlations.
}
\references{
Pesaran (2004). General diagnostic tests for cross section dependence in panels. Cambridge Working Papers in Economics 0435.

Bailey, Kapetanios and Pesaran (2016). Exponent of cross-sectional dependence: estimation and inference. \emph{Journal of Applied Econometrics} 31.

Juodis and Reese (2022). The incidental parameters problem in testing for remaining cross-section correlation. \emph{Journal of Business & Economic Statistics} 40.

Pesaran and Xie (2021). A bias-corrected CD test for error cross-sectional dependence in panel data models with latent factors. Cambridge Working Papers in Economics 2158.
}
\seealso{
\code{n_factors}: Counts the common factors.

\code{\link{cips}}: Tests for unit roots beside a common factor.
}
\examples{
data("Parity", package = "plm")
cd(~ ls, data = Parity)
}
