test_that("a test is an htest, with tidy and glance", {
  found <- ips(states$unemp, reps = 99)
  expect_s3_class(found, "htest")
  clear_cache()
  expect_identical(ips(states$unemp, reps = 99)$units, found$units)
  expect_output(print(found), "data:  states$unemp", fixed = TRUE)
  expect_output(print(summary(found)), "Every unit has a unit root")
  expect_equal(tidy(found)$term, c("w_t_bar", "lm_bar"))
  expect_equal(tidy(found)$p.value[1], found$p.value)
  expect_equal(glance(found)[c("n_units", "n_periods")], data.frame(n_units = 48, n_periods = 17))
  expect_identical(ips(states$unemp, method = "none")$p.value, NA_real_)
})

test_that("an estimate's methods follow its printed rows", {
  fit <- fmols(inv ~ value + capital, grunfeld, reps = 199)
  printed <- function(name) {
    call <- "pr.fmols(firms, ['value', 'capital'], value='inv', reps=199)"
    in_python(sprintf("%s.coefficients['%s'].to_dict()", call, name))
  }
  expect_equal(coef(fit), printed("estimate"))
  expect_equal(sqrt(diag(vcov(fit))), printed("std_error"))
  expect_equal(confint(fit), cbind(`2.5 %` = printed("lower"), `97.5 %` = printed("upper")))
  expect_gt(confint(fit, "capital", level = 0.8)[1], confint(fit, "capital")[1])
  expect_equal(coef(summary(fit))[, "Pr(>|t|)"], printed("pvalue"))
  expect_equal(tidy(fit)$conf.high, unname(printed("upper")))
  expect_equal(test_slopes(fit, 0)$pvalue, tidy(fit)$p.value)
  expect_output(print(fit), "capital")
  expect_equal(glance(fit)$n_units, 10)
})

test_that("half-lives may be unbounded", {
  found <- persistence(~ inv, grunfeld, reps = 99)
  expect_equal(found$root, in_python("pr.persistence(firms, value='inv', reps=99).root"))
  expect_true(any(is.infinite(tidy(found)$half_life_high)))
  expect_equal(nrow(as.data.frame(found)), 10)
  expect_output(print(found), "unbounded")
})

test_that("residuals are by period and unit, and deterministic terms take every form", {
  grunfeld$war <- grunfeld$year %in% 1942:1945
  firms <- plm::pdata.frame(grunfeld)
  fit <- mean_group(inv ~ value, grunfeld, deterministic = "war")
  third <- lm(inv ~ value + war, grunfeld, subset = firm == 3)
  expect_equal(residuals(fit)[, "3"], setNames(residuals(third), 1935:1954))
  war <- 1935:1954 %in% 1942:1945
  for (term in list(firms$war, war, as.double(war), ts(war, start = 1935), list(war = firms$war))) {
    expect_equal(coef(mean_group(inv ~ value, firms, deterministic = term)), coef(fit))
  }
  with_war <- statistic(kao, inv ~ value, firms, deterministic = "war")
  expect_gt(abs(with_war - statistic(kao, inv ~ value, firms)), 0.001)
})

test_that("tables and reports print and export, also after they were stored", {
  file <- tempfile()
  saveRDS(panel_table(~ log(inv) + value, grunfeld, tests = "ips", reps = 99), file)
  found <- readRDS(file)
  expect_output(print(found), "D.log(inv)", fixed = TRUE)
  expect_equal(as.data.frame(found)$statistic[1], statistic(ips, ~ log(inv), grunfeld))
  to_latex(found, file, caption = "Unit roots", label = "tab:roots")
  expect_match(readLines(file), "\\label{tab:roots}", fixed = TRUE, all = FALSE)
  report <- diagnose(~ inv, grunfeld, reps = 99)
  expect_equal(report$order, in_python("pr.diagnose(firms, value='inv', reps=99).order"))
  expect_match(to_markdown(report), report$answer, fixed = TRUE)
  both <- list(ips(states$unemp, reps = 99), llc(states$unemp, reps = 99))
  expect_match(to_markdown(both), "Im-Pesaran-Shin.*Levin-Lin-Chu")
})

test_that("a test can be passed to a workflow, and a result drawn", {
  found <- rolling(llc, quarterly(), window = 103, method = "asymptotic")
  expect_equal(found$statistic[1], statistic(llc, quarterly()[1:103, ]))
  expect_error(rolling(mean, quarterly()), "this package's own")
  file <- tempfile()
  pdf(file)
  plot(ips(quarterly(), reps = 99))
  dev.off()
  expect_gt(file.size(file), 20000)
})
