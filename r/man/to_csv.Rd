% Written by `python r/generate` from the Python package. Do not edit.
\name{to_csv}
\alias{to_csv}
\title{The rows of \code{to_frame}, with the order and the notes}
\usage{
to_csv(x, path = NULL, notes = TRUE)
}
\arguments{
\item{x}{This is a table, as from \code{\link{panel_table}}.}
\item{path}{A file to write.}
\item{notes}{As in \code{\link{to_latex}}.}
}
\description{
The rows of \code{to_frame}, with the order and the notes.

An apostrophe goes before any text that a spreadsheet would take for a formula.
}
