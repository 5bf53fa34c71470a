% Written by `python r/generate` from the Python package. Do not edit.
\name{to_markdown}
\alias{to_markdown}
\title{A title, a pipe table and its notes}
\usage{
to_markdown(x, path = NULL, caption = NULL, notes = TRUE, digits = NULL)
}
\arguments{
\item{x}{What an estimator or \code{\link{diagnose}} or a test or \code{\link{panel_table}} or its kin returned.}
\item{path}{A file to write.}
\item{caption}{As in \code{\link{to_latex}}.}
\item{notes}{As in \code{\link{to_latex}}.}
\item{digits}{As in \code{\link{to_latex}}.}
}
\description{
A title, a pipe table and its notes. The options are those of \code{\link{to_latex}}.
}
