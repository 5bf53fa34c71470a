% Written by `python r/generate` from the Python package. Do not edit.
\name{sensitivity}
\alias{sensitivity}
\title{A test under other lags, deterministic terms and p-values, to show how robust it is}
\usage{
sensitivity(test, y, x = NULL, data, ...)
}
\arguments{
\item{test}{Such as \code{ips}, or its name.}
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}. As the test takes them.}
\item{x}{As the test takes them.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{...}{The test's own. A list for \code{lags}, \code{trend}, \code{method}, \code{permanent} or \code{max_root} gives the values to try in place of the usual ones, and its first is the baseline.}
}
\description{
A test under other lags, deterministic terms and p-values, to show how robust it is.

The baseline is the test with \code{options}. Each other row changes one of them: the lags, the method, or the bound of the fitted null, which is \code{permanent} or \code{max_root}. The columns are the models with an intercept, and with a trend too.
}
\value{
See \link{panelroots-methods} for its methods. Its \code{to_frame} has the columns option, value, trend, statistic and pvalue. Its \code{results} are by (option, value, trend), and the baseline's by ("baseline", NULL, trend).
}
