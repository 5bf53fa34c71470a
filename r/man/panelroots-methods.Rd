\name{panelroots-methods}
\alias{panelroots-methods}
\alias{tidy}
\alias{glance}
\title{What tests, estimators and tables return}
\description{
Everything that the package returns is a list, whose parts \code{names} shows, and which
\code{saveRDS} can store. \code{summary} gives the full text. \code{plot} draws a test, an estimate
or a panel, if Python has matplotlib. \code{\link{to_latex}} and its kin export tests, estimates,
reports and tables.
}
\section{Tests}{
A test returns an \code{htest}. Beside the usual parts it has \code{statistics}, with a row for each
statistic, \code{units}, with a row for each unit, and \code{details}, \code{notes} and
\code{dropped}. \code{tidy} gives a row for each statistic, and \code{glance} gives one row.
}
\section{Estimates}{
\code{coef}, \code{vcov}, \code{confint}, \code{summary} and \code{tidy} follow the printed rows,
which are in \code{coefficients} beside the textbook's estimates and errors. \code{tidy} takes
\code{conf.level}. \code{residuals} gives a matrix with a row for each period and a column for each
unit. \code{nobs} and \code{glance} give the size of the sample.
}
\section{Tables and panels}{
\code{as.data.frame} gives the numbers of a table. A \code{\link{Panel}} has \code{as.matrix},
\code{log} and \code{diff}.
}
\examples{
data("Produc", package = "plm")
fit <- dols(log(gsp) ~ log(emp), data = Produc)
confint(fit)
tidy(fit)
}
