% Written by `python r/generate` from the Python package. Do not edit.
\name{Panel}
\alias{Panel}
\title{One variable for several units over time, sorted by time, with NA in every gap}
\usage{
Panel(y, value = NULL, data, unit = NULL, time = NULL, dayfirst = NULL)
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}. A long table; a Series indexed by (unit, time); or a wide table or array, whose rows are periods and whose columns are units. The values are copied.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. They may be left out where they are evident. \code{time} may list a year and its quarter or month.}
\item{dayfirst}{Whether 01/02/2020 is the first of February.}
}
\description{
One variable for several units over time, sorted by time, with NA in every gap.

Panels add, subtract, multiply and divide by label, on the units and periods that both have. The other side may also be a number, one series for all units, or a number for each unit.
}
