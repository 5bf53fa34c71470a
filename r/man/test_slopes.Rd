% Written by `python r/generate` from the Python package. Do not edit.
\name{test_slopes}
\alias{test_slopes}
\title{Two-sided tests that each coefficient is \code{value}}
\usage{
test_slopes(x, value = 1.0, corrected = NULL)
}
\arguments{
\item{x}{This is an estimate.}
\item{value}{One number, or one for each regressor.}
\item{corrected}{Whether to test \code{params} less their \code{bias}. The default tests the printed estimates.}
}
\description{
Two-sided tests that each coefficient is \code{value}.
}
\value{
A data frame. \code{statistic} is the distance from \code{value} in standard errors, and \code{pvalue} is below 0.05 exactly when \code{value} lies outside the 95\% interval. \code{textbook_statistic} is the papers' t-ratio for \code{value}, as in \code{tvalues}.
}
