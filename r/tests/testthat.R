library(testthat)
library(panelroots)

test_check("panelroots")
