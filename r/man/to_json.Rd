% Written by `python r/generate` from the Python package. Do not edit.
\name{to_json}
\alias{to_json}
\title{Strict JSON with a format version, which every later release reads}
\usage{
to_json(x, path = NULL, data = FALSE)
}
\arguments{
\item{x}{This is an estimate; or the result of \code{\link{persistence}}; or a report from \code{\link{diagnose}}; or a test's result; or a table, as from \code{\link{panel_table}}.}
\item{path}{A file to write.}
\item{data}{See the description.}
}
\description{
Strict JSON with a format version, which every later release reads.

Series, fitted trends, factors and residuals are left out unless \code{data} is TRUE. The text is also written to \code{path} if one is given.
}
