% Written by `python r/generate` from the Python package. Do not edit.
\name{read_panel}
\alias{read_panel}
\title{Reads one variable of a panel from a file}
\usage{
read_panel(path, value = NULL, unit = NULL, time = NULL, layout = NULL,
    sheet = NULL, encoding = NULL, delimiter = NULL, decimal = NULL,
    dayfirst = NULL, na_values = c(), forecasts = "drop")
}
\arguments{
\item{path}{Delimited text, an Excel or OpenDocument workbook, a Stata, SPSS, SAS, R or Parquet file, or an archive of one. Workbooks, SPSS, SAS, R and Parquet need the \code{io} extra.}
\item{value}{The variable: a column, a series named in the rows, or a sheet. Several keys are joined by commas, as in \code{"Wheat,Production"}, and a key may name its column, as in \code{"sex=F"}.}
\item{unit, time}{The columns that hold the units and the periods. Several are joined, as a country and a sector, or a year and a quarter.}
\item{layout}{A row for each unit and period, a column for each unit, or a column for each period. The choices include \code{"long"}, \code{"wide"}, \code{"across"}.}
\item{sheet}{A workbook's sheet, a file in an archive, or an object in an R workspace.}
\item{encoding, delimiter}{Of a text file, like \code{"cp1251"} and \code{";"}.}
\item{decimal}{Settles numbers like 1,234.}
\item{dayfirst}{Settles dates like 01/02/2020.}
\item{na_values}{Further codes for a missing value, like -999.}
\item{forecasts}{What to do with values that the file marks as forecasts or estimates. The choices include \code{"drop"}, \code{"keep"}, \code{"drop"}.}
}
\description{
Reads one variable of a panel from a file.

The format, the layout and the columns are worked out where they are evident, and the panel's \code{notes} say what was chosen. Where they are not, the error names the option to pass.
}
\value{
See \link{panelroots-methods} for its methods.
}
