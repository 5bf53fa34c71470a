% Written by `python r/generate` from the Python package. Do not edit.
\name{panel_power}
\alias{panel_power}
\title{How often a test rejects on panels like yours}
\usage{
panel_power(test, y, roots = c(1, 0.95, 0.9, 0.8), panels = 200, data,
    level = 0.05, seed = 0, ...)
}
\arguments{
\item{test}{A test of a unit root, of stationarity or of cointegration, like \code{ips}, or its name.}
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}. The data, as the test takes them.}
\item{roots}{The share of a deviation that is left a period later, in every unit.}
\item{panels}{The number drawn at each root.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{level}{The significance level.}
\item{seed}{Of the panels.}
\item{...}{Keywords for the test, such as \code{value}, \code{x}, \code{trend}, \code{lags} or \code{method}. Here \code{reps} defaults to 199.}
}
\description{
How often a test rejects on panels like yours: its size, and its power.

The panels come from \code{simulate.fitted_null}. For a unit-root test, the row for a root of 1 is its size, and the others are its power; for a stationarity test it is the other way round. With regressors, they are drawn too, and the root is that of what they leave of y.
}
\value{
A data frame. A row for each root: the share "rejected", and its standard error "se". Its \code{plot()} draws the curve.
}
