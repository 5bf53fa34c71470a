% Written by `python r/generate` from the Python package. Do not edit.
\name{panel_drop}
\alias{panel_drop}
\title{Leaves units and periods out, with a note}
\usage{
panel_drop(x, units = c(), periods = c())
}
\arguments{
\item{x}{This is a \code{\link{Panel}}, a pseries, a matrix or a time series.}
\item{units}{The units to leave out.}
\item{periods}{Each becomes a gap, unless it is at an end. A year stands for all of its periods.}
}
\description{
Leaves units and periods out, with a note.
}
\value{
See \link{panelroots-methods} for its methods.
}
