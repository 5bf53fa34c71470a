% Written by `python r/generate` from the Python package. Do not edit.
\name{to_latex}
\alias{to_latex}
\title{LaTeX source}
\usage{
to_latex(x, path = NULL, caption = NULL, label = NULL, notes = TRUE,
    digits = NULL)
}
\arguments{
\item{x}{This is an estimate; or the result of \code{\link{persistence}}; or a report from \code{\link{diagnose}}; or a test's result; or a table, as from \code{\link{panel_table}}.}
\item{path}{Where to write it too.}
\item{caption, label}{The title, and the key for references to it.}
\item{notes}{TRUE prints the notes for a paper's reader, and FALSE none. Text takes their place.}
\item{digits}{The decimals of statistics, coefficients and standard errors. P-values keep theirs.}
}
\description{
LaTeX source. A \code{Table} gives captioned floats for the booktabs package.

The others need no package, and give a bare tabular unless there is a caption or a label.
}
