% Written by `python r/generate` from the Python package. Do not edit.
\name{n_factors}
\alias{n_factors}
\title{Number of common factors}
\usage{
n_factors(y, data, value = NULL, unit = NULL, time = NULL, max_factors = 8,
    criterion = "gr", standardize = TRUE, bad_units = "raise")
}
\arguments{
\item{y}{A pseries; a formula, with \code{data}; a long data frame or pdata.frame whose columns are named in other arguments; or a matrix, ts or wide data frame, with a row for each period and a column for each unit. See \link{panelroots-package}.}
\item{data}{The long data frame or pdata.frame that holds the variables of a formula.}
\item{value, unit, time}{The columns of a long table that hold the variable, the units and the periods. \code{unit} and \code{time} may be left out where they are evident.}
\item{max_factors}{The most factors to try. The growth ratio tries at most min(N, T) / 2.}
\item{criterion}{The growth ratio, whose highest value wins, or one of Bai and Ng's, whose lowest does. The choices include \code{"gr"}, \code{"ic1"}, \code{"ic2"}, \code{"ic3"}, \code{"pc1"}, \code{"pc2"}, \code{"pc3"}, \code{"bic3"}.}
\item{standardize}{Whether to scale each unit's changes to variance one first.}
\item{bad_units}{What to do with units that cannot be tested, such as constant or very short ones. Those that are dropped are listed, with the reasons, in \code{dropped}. The choices include \code{"raise"}, \code{"drop"}.}
}
\description{
The number of common factors in the changes of a panel.

\strong{Needs:} A balanced panel.

The default is Ahn and Horenstein's growth ratio, which looks for the component after which the eigenvalues fall most. It needs three units, and can overlook a weak factor beside a strong one. Bai and Ng's criteria weigh the variance that the components leave against a penalty for their number. They are meant for 20 units or more, and with fewer tend to choose the most they may.

With \eqn{V(k)} the variance that k principal components leave, the growth ratio is

\deqn{GR(k) = \frac{\ln (V(k-1) / V(k))}{\ln (V(k) / V(k+1))}.}
}
\value{
The number, and a table of the criterion and the share of variance explained.
}
\references{
Ahn and Horenstein (2013). Eigenvalue ratio test for the number of factors. \emph{Econometrica} 81.

Bai and Ng (2002). Determining the number of factors in approximate factor models. \emph{Econometrica} 70.
}
\seealso{
\code{\link{panic}}: Tests the factors and the units' own parts.

\code{\link{cd}}: Tests whether the units are dependent at all.
}
\examples{
data("Parity", package = "plm")
n_factors(~ ls, data = Parity)
}
