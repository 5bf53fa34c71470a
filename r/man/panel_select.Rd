% Written by `python r/generate` from the Python package. Do not edit.
\name{panel_select}
\alias{panel_select}
\title{The panel of these units}
\usage{
panel_select(x, units)
}
\arguments{
\item{x}{What \code{\link{Panel}} returned.}
\item{units}{See the description.}
}
\description{
The panel of these units.
}
