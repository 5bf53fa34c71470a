% Written by `python r/generate` from the Python package. Do not edit.
\name{stationary_units}
\alias{stationary_units}
\title{Which units are stationary, allowing for the number of tests}
\usage{
stationary_units(result, level = 0.05, procedure = "bh")
}
\arguments{
\item{result}{Of a test whose null is a unit root, with p-values.}
\item{level}{The error rate to hold.}
\item{procedure}{"bh" holds the expected share of false findings to \code{level}, and "hommel" the chance of any. "spsm" removes the strongest unit while the rest reject: first by the result's own p-value, then by Fisher's combination of the units'. It finds more, and controls neither. The choices include \code{"bh"}, \code{"hommel"}, \code{"spsm"}.}
}
\description{
Which units are stationary, allowing for the number of tests.
}
\value{
The labels of the units found stationary, strongest evidence first.
}
\references{
Benjamini and Hochberg (1995). Controlling the false discovery rate: a practical and powerful approach to multiple testing. \emph{Journal of the Royal Statistical Society B} 57.

Hommel (1988). A stagewise rejective multiple test procedure based on a modified Bonferroni test. \emph{Biometrika} 75.

Chortareas and Kapetanios (2009). Getting PPP right: identifying mean-reverting real exchange rates in panels. \emph{Journal of Banking and Finance} 33.
}
