% Written by `python r/generate` from the Python package. Do not edit.
\name{panel_between}
\alias{panel_between}
\title{Keeps a span of periods, with a note}
\usage{
panel_between(x, first = NULL, last = NULL)
}
\arguments{
\item{x}{This is a \code{\link{Panel}}, a pseries, a matrix or a time series.}
\item{first, last}{Like 1990, "1990Q2" or "1990-04-01". Both are kept, a year with all of its periods.}
}
\description{
Keeps a span of periods, with a note.
}
\value{
See \link{panelroots-methods} for its methods.
}
