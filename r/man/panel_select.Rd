% Written by `python r/generate` from the Python package. Do not edit.
\name{panel_select}
\alias{panel_select}
\title{The panel of these units}
\usage{
panel_select(x, units)
}
\arguments{
\item{x}{This is a \code{\link{Panel}}, a pseries, a matrix or a time series.}
\item{units}{See the description.}
}
\description{
The panel of these units.
}
