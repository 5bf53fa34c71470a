% Written by `python r/generate` from the Python package. Do not edit.
\name{panel_table}
\alias{panel_table}
\title{The table that a paper prints}
\usage{
panel_table(y, values = NULL, tests = c("llc", "ips", "fisher", "cips"),
    trend = c("c", "ct"), differences = TRUE, unit = NULL, time = NULL, data,
    textbook = FALSE, ...)
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}. A long table, or a file that \code{read_panel} can read. Or a list or named list of results and estimates, which are set side by side as they are; a named list of lists gives a column a key. Or a list or named list of tables, which then go to one file, with the keys as their captions.}
\item{values}{The variables. By default every numeric one.}
\item{tests}{Names of tests. A pair like \code{("fisher", \{"test": "pp"\})} gives one its own options. Cointegration tests are run on the levels only. The choices include \code{"llc"}, \code{"ips"}, \code{"fisher"}, \code{"cips"}.}
\item{trend}{The models: "n" has no intercept, "c" an intercept, and "ct" a trend too. A test without this option is run once, in a row of its own. The choices include \code{"c"}, \code{"ct"}.}
\item{differences}{Whether to test the first differences too. Regressors in \code{x} are differenced with them, except the covariates of \code{pcadf} and its kin, which are stationary already.}
\item{unit, time}{The columns that name the units and the periods, where they are not evident.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{textbook}{Whether to print, under each p-value, that of the test's usual formula. Where the two give different verdicts at 5\%, a footnote says why.}
\item{...}{Each goes to the tests that take it, like \code{lags=2}, \code{bad_units="drop"} or \code{x=c("oil")}. With a path, also the options of \code{read_panel}.}
}
\description{
The table that a paper prints: variables down the side, and tests across.

Each cell is the test called alone with the same options. One that cannot be computed says why in a footnote, and costs no other.
}
\value{
See \link{panelroots-methods} for its methods. It prints as text, and writes LaTeX, Markdown, HTML, Excel, Word, CSV and JSON.
}
