% Written by `python r/generate` from the Python package. Do not edit.
\name{causality}
\alias{causality}
\title{The Dumitrescu-Hurlin test of Granger causality, both ways between each pair of variables}
\usage{
causality(y, values = NULL, unit = NULL, time = NULL, data, differences = FALSE,
    ...)
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}. As for \code{table}.}
\item{values}{Two or more variables. By default every numeric one.}
\item{unit, time}{The columns that name the units and the periods, where they are not evident.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{differences}{Whether to test the first differences, as series with unit roots need.}
\item{...}{Those of \code{dumitrescu_hurlin}, like \code{lags=2}. With a path, also those of \code{read_panel}.}
}
\description{
The Dumitrescu-Hurlin test of Granger causality, both ways between each pair of variables.
}
\value{
See \link{panelroots-methods} for its methods. Its \code{to_frame} has the columns cause, effect, units, lags, w_bar, z_bar, and the statistic Z-bar tilde with its pvalue. Its \code{results} are by (cause, effect).
}
