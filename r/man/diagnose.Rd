% Written by `python r/generate` from the Python package. Do not edit.
\name{diagnose}
\alias{diagnose}
\title{Settles the order of integration of a panel, and says how sure that is}
\usage{
diagnose(y, x = NULL, data, value = NULL, unit = NULL, time = NULL,
    trend = "auto", lags = NULL, max_lags = NULL, level = 0.05, reps = NULL,
    seed = 0, threads = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    bad_units = "drop")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}. A wide table, with a row for each period and a column for each unit; or a long table, with \code{value} naming the column to test. NA marks a missing value.}
\item{x}{Further variables. One with unit roots is tested for cointegration with the data, and serves CIPS; a stationary one is a covariate for pCADF.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{trend}{"auto" adds linear trends if the series drift, or revert only to trends. The choices include \code{"auto"}, \code{"n"}, \code{"c"}, \code{"ct"}.}
\item{lags}{For every test that takes them. NULL leaves each its default.}
\item{max_lags}{The most lags that a rule may choose. The default is min(floor(8 (T/100)^(1/4)), T // 8), at each unit's own length T.}
\item{level}{The chance of calling a panel of unit roots "I(0)" or "mixed".}
\item{reps}{The number of replications, from 19 to 10 million. By default they go on until the p-value is precise enough.}
\item{seed}{The seed of the replications. One seed gives one result, on any number of threads.}
\item{threads}{The number of threads. The default is every core that the process may use.}
\item{permanent}{What the fitted null means by a unit root: permanent shocks give at least this share of the variance of a unit's changes, from 0.01 to 1. Noise around a slower walk counts as stationary.}
\item{max_root}{What the fitted null means by stationarity or cointegration: no unit's autoregressive root is above this. The default is the slowest reversion that the panel can tell from a random walk.}
\item{seasons}{The length of a seasonal cycle, whose means the fitted null keeps; 0 for none. The default comes from the calendar, such as 4 for quarters and 12 for months, and is 0 for arrays.}
\item{bad_units}{Whether units that cannot be tested are left out and listed, or raise an error. The choices include \code{"drop"}, \code{"raise"}.}
}
\description{
Settles the order of integration of a panel, and says how sure that is.

The IPS test, under a null fitted to the panel, asks whether every unit has a unit root. Tests of stationarity, of the units' average, of the differences and of breaks then refine the answer, but none can turn a unit root into a finding of stationarity. \code{\link{panel_table}} uses the same rule.
}
\value{
See \link{panelroots-methods} for its methods. \code{order} is "I(0)", "I(1)", "I(2)", "mixed", "explosive" or "inconclusive".
}
