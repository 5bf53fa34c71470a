# R's usual generics, for what the functions return.

print.panelroots <- function(x, ...) {
  print(summary(x))
  invisible(x)
}

summary.panelroots <- function(object, ...) {
  structure(method("summary", object, ...), class = "panelroots_text")
}

print.panelroots_text <- function(x, ...) {
  writeLines(x)
  invisible(x)
}

print.panelroots_result <- function(x, ...) {
  NextMethod()
  if (length(x$notes) > 0) writeLines(c(strwrap(paste("Note:", x$notes), exdent = 2), ""))
  invisible(x)
}

plot.panelroots <- function(x, ...) {
  picture <- method("plot", x, ...)
  margins <- graphics::par(mar = rep(0, 4))
  on.exit(graphics::par(margins))
  graphics::plot.new()
  graphics::plot.window(c(0, ncol(picture)), c(0, nrow(picture)), asp = 1, xaxs = "i", yaxs = "i")
  graphics::rasterImage(picture, 0, 0, ncol(picture), nrow(picture))
  invisible(x)
}

as.data.frame.panelroots <- function(x, ...) method("to_frame", x)

as.data.frame.panelroots_result <- function(x, ...) tidy(x)

as.data.frame.panelroots_estimate <- function(x, ...) tidy(x, ...)

as.matrix.panelroots_panel <- function(x, ...) {
  structure(x$values, dimnames = list(x$periods, x$units))
}

log.panelroots_panel <- function(x, ...) method("log", x, ...) # nolint: object_name_linter.

diff.panelroots_panel <- function(x, ...) method("diff", x, ...)

tidy.panelroots_result <- function(x, ...) {
  rows <- x$statistics
  data.frame(term = rownames(rows), statistic = rows$statistic, p.value = rows$pvalue)
}

glance.panelroots_result <- function(x, ...) {
  data.frame(
    statistic = unname(x$statistic), p.value = x$p.value, n_units = x$n_units,
    n_periods = x$n_periods, method = x$name, alternative = x$alternative
  )
}

tidy.panelroots_table <- function(x, ...) as.data.frame(x)

tidy.panelroots_persistence <- function(x, ...) {
  data.frame(unit = rownames(x$units), x$units, row.names = NULL)
}

coef.panelroots_estimate <- function(object, ...) {
  stats::setNames(object$coefficients$estimate, rownames(object$coefficients))
}

vcov.panelroots_estimate <- function(object, ...) as.matrix(method("cov_params", object))

confint.panelroots_estimate <- function(object, parm, level = 0.95, ...) {
  bounds <- as.matrix(method("conf_int", object, level = level, ...))
  colnames(bounds) <- paste(format(50 + c(-50, 50) * level, trim = TRUE, digits = 4), "%")
  if (missing(parm)) bounds else bounds[parm, , drop = FALSE]
}

residuals.panelroots_estimate <- function(object, ...) as.matrix(object$residuals)

nobs.panelroots_estimate <- function(object, ...) sum(object$nobs)

summary.panelroots_estimate <- function(object, ...) {
  rows <- as.matrix(object$coefficients[c("estimate", "std_error", "statistic", "pvalue")])
  colnames(rows) <- c("Estimate", "Std. Error", "t value", "Pr(>|t|)")
  structure(list(coefficients = rows, text = NextMethod()), class = "panelroots_summary")
}

print.panelroots_summary <- function(x, ...) {
  print(x$text)
  invisible(x)
}

tidy.panelroots_estimate <- function(x, conf.level = 0.95, ...) { # nolint: object_name_linter.
  rows <- x$coefficients
  bounds <- unname(stats::confint(x, level = conf.level))
  data.frame(
    term = rownames(rows), estimate = rows$estimate, std.error = rows$std_error,
    statistic = rows$statistic, p.value = rows$pvalue, conf.low = bounds[, 1],
    conf.high = bounds[, 2]
  )
}

glance.panelroots_estimate <- function(x, ...) {
  data.frame(method = x$name, n_units = nrow(x$units), nobs = stats::nobs(x))
}
