% Written by `python r/generate` from the Python package. Do not edit.
\name{batch}
\alias{batch}
\title{Runs a test, an estimator or \code{diagnose} on each of many panels}
\usage{
batch(test, panels, ...)
}
\arguments{
\item{test}{Like \code{ips}, \code{"fmols"} or \code{diagnose}.}
\item{panels}{Of panels, or of (y, x) pairs.}
\item{...}{For the test.}
}
\description{
Runs a test, an estimator or \code{\link{diagnose}} on each of many panels.
}
\value{
A data frame. A row for each panel, by its key. A test gives statistic and pvalue. \code{\link{diagnose}} gives order, those two of its deciding test, dependent and n_stationary. An estimator gives estimate_x1, std_error_x1, lower_x1, upper_x1 (95\%) and pvalue_x1 for a regressor x1. \code{\link{persistence}} gives the common root and half-life with their bounds, and stationary_share. Then come n_units, n_dropped, and error, which says why a panel could not be tested.
}
