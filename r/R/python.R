# The link to the Python package: starting it, calling it, and building R objects from its answers.

session <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  if ("py_require" %in% getNamespaceExports("reticulate")) {
    requirement <- paste0("panelroots==", utils::packageVersion(pkgname))
    getExportedValue("reticulate", "py_require")(requirement, python_version = ">=3.10")
  } else {
    reticulate::configure_environment(pkgname)
  }
}

connect <- function() {
  module <- tryCatch(
    reticulate::import("panelroots._reticulate", convert = FALSE),
    error = function(cause) {
      stop(errorCondition(
        paste(
          "The Python package panelroots cannot be loaded: run `pip install .` in its folder, then",
          "restart R and call reticulate::use_python() with the path of that Python."
        ),
        class = "panelroots_error", parent = cause
      ))
    }
  )
  code <- new.env(parent = baseenv())
  eval(parse(text = reticulate::py_to_r(module$describing_code())), code)
  session$described <- code$described
  session$call <- module$call
}

# Describes what this package made, and leaves data to the Python package's own R code.
ours <- function(x) {
  if (inherits(x, "panelroots")) return(list(kind = "pickle", pickle = attr(x, "pickle")))
  if (!is.function(x)) return(NULL)
  if (!identical(environment(x), topenv())) {
    stop("a function must be one of this package's own, like ips", call. = FALSE)
  }
  list(kind = "function", name = body(x)[[2]][[2]])
}

python <- function(name, arguments, call = NULL) {
  if (is.null(session$call)) connect()
  if (sum(nzchar(names(arguments))) < length(arguments)) {
    stop(errorCondition("write the options with their names, as in lags = 2", call = call))
  }
  answer <- reticulate::py_to_r(session$call(name, lapply(arguments, session$described, ours)))
  for (text in answer$warnings) {
    warning(warningCondition(text, class = "panelroots_warning", call = call))
  }
  if (!is.null(answer$error)) {
    stop(errorCondition(answer$error, class = c(answer$class, "panelroots_error"), call = call))
  }
  built(answer$value)
}

method <- function(.name, .self, ...) python(.name, list(.self = .self, ...))

doubles <- function(node) {
  values <- readBin(node$values, "double", length(node$values) / 8)
  replace(values, is.nan(values), NA)
}

texts <- function(items) as.character(unlist(items))

built <- function(node) {
  value <- switch(node$kind,
    null = NULL,
    double = doubles(node),
    logical = as.logical(doubles(node)),
    text = replace(texts(node$labels), doubles(node) == 1, NA),
    png = png::readPNG(node$bytes),
    lapply(node$items, built)
  )
  if (!is.null(node$names)) names(value) <- texts(node$names)
  if (!is.null(node$dim)) dim(value) <- unlist(node$dim)
  if (node$kind == "frame") {
    return(structure(value, row.names = texts(node$rows), class = "data.frame"))
  }
  if (is.null(node$classes)) return(value)
  structure(value, class = texts(node$classes), pickle = node$pickle)
}
