% Written by `python r/generate` from the Python package. Do not edit.
\name{panel_balanced}
\alias{panel_balanced}
\title{A complete block of consecutive periods}
\usage{
panel_balanced(x, keep = "most")
}
\arguments{
\item{x}{This is a \code{\link{Panel}}, a pseries, a matrix or a time series.}
\item{keep}{See the description.}
}
\description{
A complete block of consecutive periods: the one with the "most" values, or the longest that has all "units", or the units that have all "periods".
}
