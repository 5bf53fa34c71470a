test_that("every form of a panel gives plm's statistic", {
  theirs <- plm::purtest(states$unemp, test = "hadri", exo = "intercept")$statistic$statistic
  wide <- matrix(produc$unemp, 17)
  forms <- list(
    list(states$unemp), list(states, value = "unemp"), list(produc, value = "unemp"),
    list(data = produc, value = "unemp", unit = "state", time = "year"),
    list(~ unemp, produc), list(unemp ~ 1, data = states), list(~ unemp, produc[816:1, ]),
    list(wide), list(ts(wide, start = 1970)), list(as.data.frame(wide)),
    list(zoo::zoo(wide, as.Date(paste0(1970:1986, "-01-01")))), list(Panel(~ unemp, data = produc))
  )
  for (form in forms) {
    expect_equal(do.call(statistic, c(hadri, form, compat = "plm")), unname(theirs))
  }
})

test_that("a formula gives what Python gives, with the same p-value", {
  found <- pedroni(inv ~ value + capital, data = grunfeld, lags = 1, reps = 99)
  call <- "pr.pedroni(firms, ['value', 'capital'], value='inv', lags=1, reps=99)"
  expect_equal(unname(found$statistic), in_python(paste0(call, ".statistic")))
  expect_equal(found$p.value, in_python(paste0(call, ".pvalue")))
})

test_that("a formula's terms are evaluated, and differences stay within units", {
  scale <- 2
  expect_equal(
    statistic(kao, log(gsp) ~ log(pc) + I(emp^scale), produc),
    statistic(kao, log(states$gsp), list(log(states$pc), states$emp^2))
  )
  expect_equal(
    statistic(ips, ~ diff(log(gsp)), states), statistic(ips, diff(matrix(log(produc$gsp), 17)))
  )
  expect_error(ips(~ diff(gsp), produc), "pdata.frame")
  expect_error(kao(gsp ~ pc * emp, produc), "I(a * b)", fixed = TRUE)
  expect_error(kao(gsp ~ pc - 1, produc), "trend")
  expect_error(kao(~ gsp, produc), "needs regressors")
  expect_error(ips(gsp ~ pc, produc), "no regressors")
  expect_error(ips(~ mean(gsp), produc), "816 rows")
})

test_that("an integer NA is a gap, and a ragged panel keeps every unit", {
  produc$gsp[20] <- NA
  expect_type(produc$gsp, "integer")
  values <- as.matrix(Panel(~ gsp, data = produc))
  expect_equal(which(is.na(values)), 20)
  expect_equal(c(values), as.double(produc$gsp))
  firms <- from_plm("EmplUK")
  found <- llc(~ emp, firms, lags = 0, method = "none")
  expect_equal(rownames(found$units), as.character(1:140))
  expect_equal(found$units$nobs, as.vector(table(firms$firm)) - 1)
})

test_that("a quarterly series keeps its calendar and its labels", {
  labels <- c("C\u00f4te", "\u65e5\u672c", "NA", iconv("T\u00fcrkiye", "UTF-8", "latin1"))
  values <- as.matrix(Panel(quarterly(labels)))
  expect_equal(colnames(values), labels)
  expect_equal(rownames(values)[3:4], c("1973Q4", "1974Q1"))
  lags <- setNames(c(3, 2, 1, 0), rev(labels))
  expect_equal(ips(quarterly(labels), lags = lags, method = "none")$units$lags, 0:3)
})

test_that("the rows and columns of a bare matrix are counted from one", {
  y <- matrix(produc$gsp, 17)
  x <- matrix(produc$emp, 17)
  expect_equal(statistic(kao, y, x), statistic(kao, gsp ~ emp, produc))
  y[2, 3] <- Inf
  expect_error(ips(y), "unit 3, period 2")
  expect_error(adf(y[, 3]), "period 2")
  colnames(x) <- levels(produc$state)
  expect_equal(Panel(x)$periods, 1:17)
})

test_that("the order of a time factor is kept", {
  terms <- paste(c("spring", "autumn"), rep(2001:2003, each = 2))
  rows <- data.frame(id = rep(c("A", "B"), each = 6), term = factor(terms, terms), y = 1:12)
  expect_equal(c(Panel(rows[12:1, ], "y", unit = "id", time = "term")$values), 1:12)
})
