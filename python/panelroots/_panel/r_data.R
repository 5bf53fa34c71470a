# R's objects as nested lists of text and raw doubles, which r_data.py turns into pandas. They cross
# rpy2 and every release of reticulate unchanged, as NA, factors and matrices do not.

packed <- function(x) writeBin(as.double(x), raw())

words <- function(x) as.list(enc2utf8(as.character(x)))

column <- function(x) {
  if (inherits(x, "pseries")) {
    attr(x, "index") <- NULL
    class(x) <- setdiff(class(x), "pseries")
  }
  if (inherits(x, "POSIXt")) x <- format(x)
  if (inherits(x, "Date")) return(list(type = "date", values = packed(x)))
  if (is.logical(x)) return(list(type = "logical", values = packed(x)))
  if (is.numeric(x)) {
    return(list(type = if (is.integer(x)) "integer" else "double", values = packed(x)))
  }
  if (!is.factor(x)) {
    labels <- unique(as.character(x[!is.na(x)]))
    codes <- match(as.character(x), labels)
    return(list(type = "text", values = packed(codes), levels = words(labels)))
  }
  # Levels out of alphabetical order were put in their order by someone.
  ordered <- is.ordered(x) || isTRUE(is.unsorted(levels(x)))
  x <- factor(x, levels(x)[!is.na(levels(x))])
  list(type = if (ordered) "ordered" else "factor", values = packed(x), levels = words(levels(x)))
}

columns <- function(x) {
  x <- Filter(function(item) NCOL(item) == 1 && (is.atomic(item) || inherits(item, "POSIXt")), x)
  list(names = words(names(x)), items = unname(lapply(x, column)))
}

plm_keys <- function(x) {
  keys <- unclass(attr(x, "index"))[1:2]
  if (length(keys[[1]]) != NROW(x)) {
    stop("the index of this pseries or pdata.frame does not fit its rows; make it again with ",
         "pdata.frame()", call. = FALSE)
  }
  columns(keys)
}

table_of <- function(x) {
  if (inherits(x, "pdata.frame")) {
    own <- unclass(x)[!names(x) %in% names(attr(x, "index"))[1:2]]
    return(list(kind = "frame", columns = columns(own), keys = plm_keys(x)))
  }
  list(kind = "frame", columns = columns(unclass(x)), rows = column(attr(x, "row.names")))
}

matrix_of <- function(x) {
  if (length(dim(x)) > 2 || !(is.numeric(unclass(x)) || is.logical(x)) || is.factor(x)) {
    stop("a matrix or time series must hold numbers, with a row for each period and a column ",
         "for each unit", call. = FALSE)
  }
  found <- list(kind = "matrix", cells = column(c(unclass(x))), periods = packed(NROW(x)))
  rows <- if (inherits(x, "zoo")) stats::time(x) else rownames(x)
  if (stats::is.ts(x)) found$tsp <- packed(stats::tsp(x))
  if (!is.null(rows)) found$rows <- column(rows)
  if (!is.null(colnames(x))) found$names <- words(colnames(x))
  found
}

# `other` describes an object that is not data, or gives NULL.
described <- function(x, other = function(x) NULL) {
  found <- other(x)
  if (!is.null(found)) return(found)
  if (is.null(x)) return(list(kind = "null"))
  if (inherits(x, "pseries")) return(list(kind = "pseries", cells = column(x), keys = plm_keys(x)))
  if (is.data.frame(x)) return(table_of(x))
  if (length(dim(x)) > 1 || inherits(x, c("ts", "zoo"))) return(matrix_of(x))
  contents(x, other)
}

contents <- function(x, other) {
  if (is.atomic(x)) return(list(kind = "vector", cells = column(x), names = words(names(x))))
  if (!is.list(x)) {
    stop("cannot use an object of class ", class(x)[1], "; pass a pseries, a data frame, a matrix ",
         "or a time series", call. = FALSE)
  }
  list(kind = "list", items = unname(lapply(x, described, other)), names = words(names(x)))
}
