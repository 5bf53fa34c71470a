# Prints the least times, in seconds, of a default call from R and of plm's purtest.
set.seed(1)
rows <- expand.grid(year = 1960 + 1:60, unit = 1:30)
rows$y <- ave(rnorm(nrow(rows)), rows$unit, FUN = cumsum)
y <- plm::pdata.frame(rows, index = c("unit", "year"))$y

# Both choose up to 7 lags by BIC, which is our default at 60 periods.
calls <- list(
  function() panelroots::ips(y),
  function() plm::purtest(y, test = "ips", exo = "intercept", lags = "SIC", pmax = 7)
)

once <- function(call) {
  panelroots::clear_cache()
  start <- Sys.time()
  call()
  as.double(Sys.time() - start, units = "secs")
}

cat(apply(replicate(15, vapply(calls, once, 0)), 1, min))
