% Written by `python r/generate` from the Python package. Do not edit.
\name{to_bibtex}
\alias{to_bibtex}
\title{\code{references} as BibTeX entries, also written to \code{path} if one is given}
\usage{
to_bibtex(x, path = NULL)
}
\arguments{
\item{x}{This is an estimate; or the result of \code{\link{persistence}}; or a report from \code{\link{diagnose}}; or a test's result; or a table, as from \code{\link{panel_table}}.}
\item{path}{A file to write.}
}
\description{
\code{references} as BibTeX entries, also written to \code{path} if one is given.
}
