% Written by `python r/generate` from the Python package. Do not edit.
\name{dependence}
\alias{dependence}
\title{The CD test, the mean correlation and the exponent of dependence of each variable}
\usage{
dependence(y, values = NULL, unit = NULL, time = NULL, data, ...)
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}. As for \code{table}.}
\item{values}{The variables. By default every numeric one.}
\item{unit, time}{The columns that name the units and the periods, where they are not evident.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{...}{Those of \code{cd}, for the residuals, like \code{trend="ct"} or \code{lags=2}. With a path, also the options of \code{read_panel}.}
}
\description{
The CD test, the mean correlation and the exponent of dependence of each variable.

Each variable has two rows. The first is of the variable itself, with the formula's p-value, as papers print it. The second is \code{\link{cd}} as it runs by default, on the residuals of each unit's ADF regression. Rely on that one for persistent series.
}
\value{
See \link{panelroots-methods} for its methods. Its \code{to_frame} has the columns variable, series ("itself" or "residuals"), statistic, pvalue, mean_correlation and exponent. Its \code{results} are by (variable, series).
}
