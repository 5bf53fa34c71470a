% Written by `python r/generate` from the Python package. Do not edit.
\name{to_html}
\alias{to_html}
\title{A self-contained page}
\usage{
to_html(x, path = NULL, caption = NULL, notes = TRUE, digits = NULL)
}
\arguments{
\item{x}{This is an estimate; or the result of \code{\link{persistence}}; or a report from \code{\link{diagnose}}; or a test's result; or a table, as from \code{\link{panel_table}}.}
\item{path}{A file to write.}
\item{caption}{As in \code{\link{to_latex}}.}
\item{notes}{As in \code{\link{to_latex}}.}
\item{digits}{As in \code{\link{to_latex}}.}
}
\description{
A self-contained page. The options are those of \code{\link{to_latex}}.
}
