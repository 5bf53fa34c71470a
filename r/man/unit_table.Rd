% Written by `python r/generate` from the Python package. Do not edit.
\name{unit_table}
\alias{unit_table}
\title{A \code{Table} of each unit's own slopes, over the panel's}
\usage{
unit_table(x)
}
\arguments{
\item{x}{This is an estimate; or the result of \code{\link{persistence}}; or a test's result.}
}
\description{
A \code{Table} of each unit's own slopes, over the panel's.

Its \code{to_frame} has the columns unit, regressor, estimate and std_error.
}
