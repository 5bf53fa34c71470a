% Written by `python r/generate` from the Python package. Do not edit.
\name{panel_consecutive}
\alias{panel_consecutive}
\title{Passes over the periods that no unit has, like holidays, so that they are not gaps}
\usage{
panel_consecutive(x)
}
\arguments{
\item{x}{This is a \code{\link{Panel}}, a pseries, a matrix or a time series.}
}
\description{
Passes over the periods that no unit has, like holidays, so that they are not gaps.
}
