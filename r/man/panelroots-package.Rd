\name{panelroots-package}
\alias{panelroots-package}
\alias{panelroots}
\title{Panel unit-root and cointegration tests}
\description{
Unit-root and cointegration tests for panels of time series, with p-values from a model that is
fitted to your own panel. Start with \code{\link{diagnose}}, \code{\link{ips}} or
\code{\link{panel_table}}. \link{panelroots-methods} describes what they return.
}
\section{Data}{
Every function takes any of these as \code{y}:
\itemize{
\item a pseries, which is a column of a pdata.frame of the package plm;
\item a formula with \code{data}, which is a long data frame or a pdata.frame. \code{~ y} names one
variable, and \code{y ~ x1 + x2} adds regressors;
\item a long data frame or a pdata.frame, with \code{value} naming a column;
\item a matrix, a wide data frame, or a ts or zoo series, with a row for each period and a column
for each unit.
}
In a long data frame, \code{unit} and \code{time} name the columns of the units and the periods,
where those are not evident. \code{NA} marks a missing value.
}
\section{Python}{
The work is done by the Python package of the same name. Install it, and name its Python with
\code{reticulate::use_python()} or the environment variable \code{RETICULATE_PYTHON}.
}
\examples{
data("Produc", package = "plm")
ips(~ unemp, data = Produc)
}
