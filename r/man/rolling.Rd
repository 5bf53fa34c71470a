% Written by `python r/generate` from the Python package. Do not edit.
\name{rolling}
\alias{rolling}
\title{Runs a test, an estimator or \code{diagnose} on each window of periods}
\usage{
rolling(test, y, window = 60, step = 1, data, x = NULL, expanding = FALSE, ...)
}
\arguments{
\item{test}{Like \code{ips}, \code{"fmols"} or \code{diagnose}.}
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}. As the test takes it. It is read once, and each window is a view of it.}
\item{window}{Periods in a window.}
\item{step}{Periods from one window to the next.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{x}{Regressors or covariates, as the test takes them.}
\item{expanding}{Whether every window starts at the first period.}
\item{...}{For the test. The windows are spread over \code{threads}, which changes no result.}
}
\description{
Runs a test, an estimator or \code{\link{diagnose}} on each window of periods.
}
\value{
A data frame. A row for each window, by its last period, with the columns that \code{\link{batch}} describes. \code{n_units} is there only with \code{bad_units="drop"}. \code{plot()} draws the rows over time.
}
