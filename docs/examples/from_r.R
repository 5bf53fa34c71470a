# panelroots from R. Set RETICULATE_PYTHON to the Python that has panelroots installed.
pr <- reticulate::import("panelroots", convert = FALSE)
library(plm)
data("Parity")

# Pass a long data frame.
long <- data.frame(country = as.character(Parity$country), time = as.integer(Parity$time),
                   q = Parity$ls - Parity$ld)
panel <- pr$Panel(long, "q", unit = "country", time = "time")

result <- pr$cips(panel, lags = 2L)
cat(reticulate::py_to_r(result$summary()), "\n")

# to_dict() holds only plain types, so it becomes an ordinary R list.
found <- reticulate::py_to_r(result$to_dict())
in_plm <- plm::pdata.frame(long, index = c("country", "time"))$q
stopifnot(abs(found$statistic - suppressWarnings(cipstest(in_plm, 2, "drift"))$statistic) < 1e-8)
