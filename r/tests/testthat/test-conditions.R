test_that("an error is R's own, names the unit, and has a way out that works", {
  y <- quarterly()
  y[, "c"] <- 1
  error <- expect_error(ips(y), "^unit 'c' is constant.*\"drop\"", class = "panelroots_data_error")
  expect_equal(conditionCall(error), quote(ips(y)))
  expect_warning(found <- ips(y, bad_units = "drop"), "'c'", class = "panelroots_warning")
  expect_named(found$dropped, "c")
  expect_output(print(found), "Dropped 1 unit")
})

test_that("advice is written in R", {
  firms <- from_plm("EmplUK")
  expect_error(harris_tzavalis(~ emp, firms), "panel_balanced(Panel(data))", fixed = TRUE)
  block <- panel_balanced(Panel(~ emp, data = firms))
  expect_equal(harris_tzavalis(block, method = "none")$n_units, 138)
  expect_error(ips(states$unemp, demean = "None"), "TRUE or FALSE; got 'None'")
  expect_error(ips(produc$unemp), "pdata.frame")
  expect_error(ips(produc, "unemp"), "value = ")
  expect_error(ips(states$region), "unit 'ALABAMA', period '1970'")
})

test_that("a Python without the package gets one line of advice", {
  skip_on_os("windows") # which has no env
  folder <- tempfile()
  system2(reticulate::py_config()$python, c("-m", "venv", "--without-pip", folder))
  python <- paste0("RETICULATE_PYTHON=", file.path(folder, "bin", "python"))
  code <- "tryCatch(panelroots::ips(1), error = function(e) writeLines(conditionMessage(e)))"
  unset <- paste("-u", c("PYTHONPATH", "PYTHONHOME", "R_SESSION_INITIALIZED", "R_TESTS"))
  rscript <- file.path(R.home("bin"), "Rscript")
  said <- system2("env", c(unset, python, rscript, "-e", shQuote(code)), stdout = TRUE)
  expect_length(said, 1)
  expect_match(said, "pip install")
})

test_that("no function hides one of R's or plm's", {
  others <- c("base", "stats", "utils", "methods", "graphics", "grDevices", "plm")
  taken <- unlist(lapply(others, getNamespaceExports))
  expect_equal(intersect(getNamespaceExports("panelroots"), taken), character())
})
