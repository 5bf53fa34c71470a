% Written by `python r/generate` from the Python package. Do not edit.
\name{to_bibtex}
\alias{to_bibtex}
\title{\code{references} as BibTeX entries, also written to \code{path} if one is given}
\usage{
to_bibtex(x, path = NULL)
}
\arguments{
\item{x}{What an estimator or \code{\link{diagnose}} or a test or \code{\link{panel_table}} or its kin returned.}
\item{path}{A file to write.}
}
\description{
\code{references} as BibTeX entries, also written to \code{path} if one is given.
}
