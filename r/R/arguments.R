# What the generated functions do with their arguments, and with formulas.

# Only the arguments that the caller gave, so that every default is Python's.
given <- function(frame, names) {
  own <- setdiff(as.character(names), "...")
  absent <- vapply(own, function(name) eval(call("missing", as.name(name)), frame), NA)
  c(mget(own[!absent], frame), if ("..." %in% names) eval(quote(list(...)), frame))
}

run <- function(name) {
  frame <- parent.frame()
  arguments <- given(frame, names(formals(sys.function(sys.parent()))))
  label <- data_name(frame, intersect(c("y", "x", "data", "value"), names(arguments)))
  call <- sys.call(sys.parent())
  value <- python(name, with_data(arguments), call)
  if (inherits(value, "htest")) value$data.name <- label
  if (is.null(value)) invisible() else value
}

run_method <- function(name) {
  arguments <- given(parent.frame(), names(formals(sys.function(sys.parent()))))
  names(arguments)[names(arguments) == "x"] <- ".self"
  if (is.null(arguments$.self)) stop("x is missing", call. = FALSE)
  value <- python(name, arguments, sys.call(sys.parent()))
  if (!is.null(arguments$path)) return(invisible(value))
  if (is.character(value)) structure(value, class = "panelroots_text") else value
}

data_name <- function(frame, names) {
  written <- lapply(names, function(name) eval(call("substitute", as.name(name)), frame))
  shown <- function(code) if (is.language(code) || is.character(code)) deparse1(code) else "data"
  paste(vapply(written, shown, ""), collapse = ", ")
}

with_data <- function(arguments) {
  if (inherits(arguments[["y"]], "formula")) return(with_formula(arguments))
  if (!"data" %in% names(arguments)) return(arguments)
  if ("y" %in% names(arguments)) {
    stop("data goes with a formula, like ~ y; to name a table's column, write value = \"...\"",
         call. = FALSE)
  }
  names(arguments)[names(arguments) == "data"] <- "y"
  arguments
}

# The formula's terms become further columns of its data.
with_formula <- function(arguments) {
  formula <- arguments[["y"]]
  # As in lm(formula, data), the table may come second, whatever the second argument is called.
  tables <- intersect(c("data", "x", "values", "value"), names(Filter(is.data.frame, arguments)))
  if (length(tables) == 0) stop("a formula needs data, which is a data frame", call. = FALSE)
  data <- arguments[[tables[1]]]
  sides <- sides_of(formula)
  columns <- evaluated(unlist(sides, use.names = FALSE), data, environment(formula))
  table <- unclass(data)
  table[names(columns)] <- columns
  arguments[[tables[1]]] <- NULL
  arguments[["y"]] <- structure(table, class = class(data))
  c(arguments, list(.formula = lapply(sides, function(side) as.list(labels_of(side)))))
}

labels_of <- function(terms) vapply(terms, deparse1, "")

sides_of <- function(formula) {
  if ("." %in% all.vars(formula)) stop("write out the variables in place of .", call. = FALSE)
  terms <- stats::terms(formula)
  if (any(attr(terms, "order") > 1) || !is.null(attr(terms, "offset"))) {
    stop("a formula only lists variables; write a product as I(a * b)", call. = FALSE)
  }
  if (attr(terms, "intercept") == 0) {
    stop("to leave out the intercept, write trend = \"n\"", call. = FALSE)
  }
  list(
    left = if (length(formula) == 3) list(formula[[2]]) else list(),
    right = lapply(attr(terms, "term.labels"), str2lang)
  )
}

evaluated <- function(terms, data, enclosure) {
  code <- as.expression(terms)
  if (inherits(data, "pdata.frame")) {
    loadNamespace("plm") # whose methods make each column a pseries, and lag it within units
  } else if (any(c("lag", "lead", "diff") %in% setdiff(all.names(code), all.vars(code)))) {
    stop("lags and differences must know the units, so pass data = plm::pdata.frame(...)",
         call. = FALSE)
  }
  used <- lapply(stats::setNames(nm = intersect(all.vars(code), names(data))), function(name) {
    data[[name]]
  })
  Map(function(label, term) {
    value <- eval(term, used, enclosure)
    if (!is.atomic(value) || length(value) != nrow(data)) {
      stop(label, " must give one value for each of the ", nrow(data), " rows", call. = FALSE)
    }
    value
  }, labels_of(terms), terms)
}
