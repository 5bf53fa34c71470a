% Written by `python r/generate` from the Python package. Do not edit.
\name{describe}
\alias{describe}
\title{Descriptive statistics of each variable, and how closely its units move together}
\usage{
describe(y, values = NULL, unit = NULL, time = NULL, data, ...)
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}. As for \code{table}.}
\item{values}{The variables. By default every numeric one.}
\item{unit, time}{The columns that name the units and the periods, where they are not evident.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{...}{With a path, the options of \code{read_panel}.}
}
\description{
Descriptive statistics of each variable, and how closely its units move together.
}
\value{
See \link{panelroots-methods} for its methods. Its \code{to_frame} has the columns variable, units, periods, observations, gaps, mean, std, min, max, cd and mean_correlation.
}
\seealso{
\code{\link{dependence}}: Tests of the correlation between units.
}
