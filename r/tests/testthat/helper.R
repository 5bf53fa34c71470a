from_plm <- function(name) get(utils::data(list = name, package = "plm", envir = environment()))

produc <- from_plm("Produc")
grunfeld <- from_plm("Grunfeld")
states <- plm::pdata.frame(produc)

statistic <- function(test, ...) unname(test(..., method = "none")$statistic)

quarterly <- function(names = c("a", "b", "c", "d")) {
  values <- matrix(from_plm("Parity")$ls, 104)[, seq_along(names)]
  stats::ts(values, start = c(1973, 2), frequency = 4, names = names)
}

# What the Python package gives on its own copy of Grunfeld's data.
in_python <- function(code) {
  reticulate::py_run_string("import panelroots as pr; firms = pr.datasets.grunfeld()")
  unlist(reticulate::py_eval(code))
}
