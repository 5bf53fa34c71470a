% Written by `python r/generate` from the Python package. Do not edit.
\name{to_excel}
\alias{to_excel}
\title{Writes an xlsx workbook, with numbers in full precision}
\usage{
to_excel(x, path, caption = NULL, notes = TRUE, digits = NULL)
}
\arguments{
\item{x}{This is an estimate; or the result of \code{\link{persistence}}; or a report from \code{\link{diagnose}}; or a test's result; or a table, as from \code{\link{panel_table}}.}
\item{path}{A file to write.}
\item{caption}{As in \code{\link{to_latex}}.}
\item{notes}{As in \code{\link{to_latex}}.}
\item{digits}{As in \code{\link{to_latex}}.}
}
\description{
Writes an xlsx workbook, with numbers in full precision. Needs the office extra.

The options are those of \code{\link{to_latex}}.
}
