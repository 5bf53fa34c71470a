# Written by `python r/generate` from the Python package. Do not edit.
# nolint start

Panel <- function(y, value = NULL, data, unit = NULL, time = NULL, dayfirst = NULL) {
  run("Panel")
}

adf <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c", lags = "bic",
    max_lags = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("adf")
}

amg <- function(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bad_units = "raise") {
  run("amg")
}

batch <- function(test, panels, ...) {
  run("batch")
}

breitung <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c", lags = NULL,
    max_lags = NULL, demean = FALSE, robust = FALSE, method = "auto", reps = NULL, seed = 0,
    threads = NULL, bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL,
    seasons = NULL, compat = NULL, bad_units = "raise") {
  run("breitung")
}

cache_bytes <- function() {
  run("cache_bytes")
}

causality <- function(y, values = NULL, unit = NULL, time = NULL, data, differences = FALSE, ...) {
  run("causality")
}

cce <- function(y, x, data, value = NULL, unit = NULL, time = NULL, pooled = FALSE, trend = "c",
    deterministic = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bad_units = "raise") {
  run("cce")
}

cce_cointegration <- function(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, lags = "bic", max_lags = NULL, n_factors = 1, method = "auto",
    reps = NULL, seed = 0, threads = NULL, bootstrap = "auto", block_length = NULL,
    permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL, bad_units = "raise") {
  run("cce_cointegration")
}

cd <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c", lags = "bic",
    max_lags = NULL, start = NULL, residuals = FALSE, lm = TRUE, demeaned = NULL,
    n_factors = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("cd")
}

chang_iv <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c", lags = "bic",
    max_lags = NULL, demean = FALSE, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise") {
  run("chang_iv")
}

chang_song <- function(y, x = NULL, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = "bic", max_lags = NULL, x_lags = 0, x_leads = 0, check_covariates = TRUE,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("chang_song")
}

cips <- function(y, x = NULL, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = NULL, max_lags = NULL, start = NULL, truncate = NULL, model = "cmg", detrend_x = FALSE,
    weights = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("cips")
}

clear_cache <- function() {
  run("clear_cache")
}

cpo <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c", n_factors = "ic2",
    max_factors = NULL, kernel = "qs", bandwidth = NULL, method = "auto", reps = NULL, seed = 0,
    threads = NULL, bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL,
    seasons = NULL, compat = NULL, bad_units = "raise") {
  run("cpo")
}

critical_values <- function(test, n_units = 1, nobs, trend = "c", lags = 0, k = NULL,
    reps = 10000, ...) {
  run("critical_values")
}

cs_ardl <- function(y, x, data, value = NULL, unit = NULL, time = NULL, lags = 1, x_lags = 1,
    max_lags = NULL, mean_lags = NULL, trend = "c", deterministic = NULL, compat = NULL,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bad_units = "raise") {
  run("cs_ardl")
}

cs_dl <- function(y, x, data, value = NULL, unit = NULL, time = NULL, x_lags = NULL,
    mean_lags = NULL, trend = "c", deterministic = NULL, method = "auto", reps = NULL, seed = 0,
    threads = NULL, bad_units = "raise") {
  run("cs_dl")
}

csb <- function(y, x = NULL, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = NULL, max_lags = NULL, start = NULL, detrend_x = FALSE, weights = NULL,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("csb")
}

dependence <- function(y, values = NULL, unit = NULL, time = NULL, data, ...) {
  run("dependence")
}

describe <- function(y, values = NULL, unit = NULL, time = NULL, data, ...) {
  run("describe")
}

diagnose <- function(y, x = NULL, data, value = NULL, unit = NULL, time = NULL, trend = "auto",
    lags = NULL, max_lags = NULL, level = 0.05, reps = NULL, seed = 0, threads = NULL,
    permanent = 0.1, max_root = NULL, seasons = NULL, bad_units = "drop") {
  run("diagnose")
}

dols <- function(y, x, data, value = NULL, unit = NULL, time = NULL, lags = NULL, leads = NULL,
    pooled = FALSE, trend = "c", deterministic = NULL, demean = FALSE, kernel = "bartlett",
    bandwidth = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL, bad_units = "raise") {
  run("dols")
}

dumitrescu_hurlin <- function(y, x, data, value = NULL, unit = NULL, time = NULL, lags = 1,
    max_lags = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("dumitrescu_hurlin")
}

engle_granger <- function(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = "bic", max_lags = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise") {
  run("engle_granger")
}

fisher <- function(y, data, value = NULL, unit = NULL, time = NULL, test = "adf",
    combine = "normal", trend = "c", lags = "bic", max_lags = NULL, demean = FALSE,
    kernel = "bartlett", bandwidth = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise") {
  run("fisher")
}

fmols <- function(y, x, data, value = NULL, unit = NULL, time = NULL, pooled = FALSE, trend = "c",
    deterministic = NULL, demean = FALSE, kernel = "bartlett", bandwidth = NULL, method = "auto",
    reps = NULL, seed = 0, threads = NULL, bad_units = "raise") {
  run("fmols")
}

fourier_kpss <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    frequency = 1, common_factor = TRUE, kernel = "bartlett", bandwidth = NULL, method = "auto",
    reps = NULL, seed = 0, threads = NULL, bootstrap = "auto", block_length = NULL,
    permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL, bad_units = "raise") {
  run("fourier_kpss")
}

granger <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c", lags = "bic",
    max_lags = NULL, differences = FALSE, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise") {
  run("granger")
}

gsadf <- function(y, data, value = NULL, unit = NULL, time = NULL, min_window = NULL, lags = 0,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("gsadf")
}

hadri <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    heteroskedastic = TRUE, demean = FALSE, kernel = "bartlett", bandwidth = NULL,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("hadri")
}

hansen_cadf <- function(y, x = NULL, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = "bic", max_lags = NULL, x_lags = 0, x_leads = 0, kernel = "qs",
    check_covariates = TRUE, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise") {
  run("hansen_cadf")
}

harris_tzavalis <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    demean = FALSE, method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("harris_tzavalis")
}

instruction_set <- function() {
  run("instruction_set")
}

ips <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c", lags = "bic",
    max_lags = NULL, start = NULL, demean = FALSE, truncate = FALSE, method = "auto", reps = NULL,
    seed = 0, threads = NULL, bootstrap = "auto", block_length = NULL, permanent = 0.1,
    max_root = NULL, seasons = NULL, compat = NULL, bad_units = "raise") {
  run("ips")
}

johansen_fisher <- function(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, restricted = TRUE, lags = 1, rank = 0, all_ranks = FALSE,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("johansen_fisher")
}

kao <- function(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, lags = "bic", max_lags = NULL, demean = FALSE, kernel = "bartlett",
    bandwidth = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("kao")
}

karavias_tzavalis <- function(y, data, value = NULL, unit = NULL, time = NULL, breaks = 1,
    shift = "level", trim = 0.0, demean = FALSE, method = "auto", reps = NULL, seed = 0,
    threads = NULL, bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL,
    seasons = NULL, compat = NULL, bad_units = "raise") {
  run("karavias_tzavalis")
}

kpss <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    kernel = "bartlett", bandwidth = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise") {
  run("kpss")
}

lee_strazicich <- function(y, data, value = NULL, unit = NULL, time = NULL, breaks = 1,
    shift = "level", trim = 0.1, lags = "bic", max_lags = NULL, method = "auto", reps = NULL,
    seed = 0, threads = NULL, bootstrap = "auto", block_length = NULL, permanent = 0.1,
    max_root = NULL, seasons = NULL, compat = NULL, bad_units = "raise") {
  run("lee_strazicich")
}

llc <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c", lags = "bic",
    max_lags = NULL, start = NULL, demean = FALSE, kernel = "bartlett", bandwidth = NULL,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("llc")
}

mccoskey_kao <- function(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, demean = FALSE, kernel = "bartlett", bandwidth = NULL, method = "auto",
    reps = NULL, seed = 0, threads = NULL, bootstrap = "auto", block_length = NULL,
    permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL, bad_units = "raise") {
  run("mccoskey_kao")
}

mean_group <- function(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, demean = FALSE, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bad_units = "raise") {
  run("mean_group")
}

moon_perron <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    n_factors = "ic2", max_factors = NULL, from_first = NULL, kernel = "qs", bandwidth = NULL,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("moon_perron")
}

n_factors <- function(y, data, value = NULL, unit = NULL, time = NULL, max_factors = 8,
    criterion = "gr", standardize = TRUE, bad_units = "raise") {
  run("n_factors")
}

panel_ardl <- function(y, x, data, value = NULL, unit = NULL, time = NULL, estimator = "pmg",
    lags = 1, x_lags = 1, max_lags = NULL, trend = "c", deterministic = NULL, demean = FALSE,
    compat = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL, bad_units = "raise") {
  run("panel_ardl")
}

panel_balanced <- function(x, keep = "most") {
  run_method("balanced")
}

panel_between <- function(x, first = NULL, last = NULL) {
  run_method("between")
}

panel_consecutive <- function(x) {
  run_method("consecutive")
}

panel_drop <- function(x, units = c(), periods = c()) {
  run_method("drop")
}

panel_kpss <- function(y, data, value = NULL, unit = NULL, time = NULL, breaks = "lwz",
    shift = "level", max_breaks = 5, trim = 0.15, heteroskedastic = TRUE, demean = FALSE,
    kernel = "bartlett", bandwidth = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise") {
  run("panel_kpss")
}

panel_lm <- function(y, data, value = NULL, unit = NULL, time = NULL, breaks = 1, shift = "level",
    trim = 0.1, lags = "bic", max_lags = NULL, demean = FALSE, method = "auto", reps = NULL,
    seed = 0, threads = NULL, bootstrap = "auto", block_length = NULL, permanent = 0.1,
    max_root = NULL, seasons = NULL, compat = NULL, bad_units = "raise") {
  run("panel_lm")
}

panel_power <- function(test, y, roots = c(1, 0.95, 0.9, 0.8), panels = 200, data, level = 0.05,
    seed = 0, ...) {
  run("power")
}

panel_select <- function(x, units) {
  run_method("select")
}

panel_table <- function(y, values = NULL, tests = c("llc", "ips", "fisher", "cips"),
    trend = c("c", "ct"), differences = TRUE, unit = NULL, time = NULL, data, textbook = FALSE,
    ...) {
  run("table")
}

panel_union <- function(y, data, value = NULL, unit = NULL, time = NULL, lags = "maic",
    max_lags = NULL, quantile = 0.05, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise") {
  run("union")
}

panic <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c", n_factors = "ic2",
    max_factors = NULL, lags = "bic", max_lags = NULL, kernel = "qs", bandwidth = NULL,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("panic")
}

panicca <- function(y, x = NULL, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = "bic", max_lags = NULL, kernel = "qs", bandwidth = NULL, method = "auto", reps = NULL,
    seed = 0, threads = NULL, bootstrap = "auto", block_length = NULL, permanent = 0.1,
    max_root = NULL, seasons = NULL, compat = NULL, bad_units = "raise") {
  run("panicca")
}

pcadf <- function(y, x = NULL, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = "bic", max_lags = NULL, x_lags = 0, x_leads = 0, kernel = "qs", demean = FALSE,
    cd_level = 0.1, kappa = 0.2, weights = NULL, check_covariates = TRUE,
    check_cointegration = FALSE, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise") {
  run("pcadf")
}

pedroni <- function(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, lags = "bic", max_lags = NULL, demean = FALSE, kernel = "bartlett",
    bandwidth = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("pedroni")
}

persistence <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = "bic", max_lags = NULL, level = 0.95, reps = NULL, seed = 0, threads = NULL,
    bad_units = "raise") {
  run("persistence")
}

ploberger_phillips <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    n_factors = "ic2", max_factors = NULL, kernel = "qs", bandwidth = NULL, method = "auto",
    reps = NULL, seed = 0, threads = NULL, bootstrap = "auto", block_length = NULL,
    permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL, bad_units = "raise") {
  run("ploberger_phillips")
}

read_panel <- function(path, value = NULL, unit = NULL, time = NULL, layout = NULL, sheet = NULL,
    encoding = NULL, delimiter = NULL, decimal = NULL, dayfirst = NULL, na_values = c(),
    forecasts = "drop") {
  run("read_panel")
}

rolling <- function(test, y, window = 60, step = 1, data, x = NULL, expanding = FALSE, ...) {
  run("rolling")
}

sensitivity <- function(test, y, x = NULL, data, ...) {
  run("sensitivity")
}

slope_homogeneity <- function(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, mean_lags = NULL, hac = FALSE, kernel = "bartlett", bandwidth = NULL,
    method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("slope_homogeneity")
}

smith_bootstrap <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    lags = "bic", max_lags = NULL, start = NULL, method = "auto", reps = NULL, seed = 0,
    threads = NULL, bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL,
    seasons = NULL, compat = NULL, bad_units = "raise") {
  run("smith_bootstrap")
}

stationary_units <- function(result, level = 0.05, procedure = "bh") {
  run("stationary_units")
}

suradf <- function(y, data, value = NULL, unit = NULL, time = NULL, trend = "c", lags = NULL,
    max_lags = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL, bootstrap = "auto",
    block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL, compat = NULL,
    bad_units = "raise") {
  run("suradf")
}

test_slopes <- function(x, value = 1.0, corrected = NULL) {
  run_method("test")
}

to_bibtex <- function(x, path = NULL) {
  run_method("to_bibtex")
}

to_csv <- function(x, path = NULL, notes = TRUE) {
  run_method("to_csv")
}

to_docx <- function(x, path, caption = NULL, notes = TRUE, digits = NULL) {
  run_method("to_docx")
}

to_excel <- function(x, path, caption = NULL, notes = TRUE, digits = NULL) {
  run_method("to_excel")
}

to_html <- function(x, path = NULL, caption = NULL, notes = TRUE, digits = NULL) {
  run_method("to_html")
}

to_json <- function(x, path = NULL, data = FALSE) {
  run_method("to_json")
}

to_latex <- function(x, path = NULL, caption = NULL, label = NULL, notes = TRUE, digits = NULL) {
  run_method("to_latex")
}

to_markdown <- function(x, path = NULL, caption = NULL, notes = TRUE, digits = NULL) {
  run_method("to_markdown")
}

unit_table <- function(x) {
  run_method("unit_table")
}

westerlund <- function(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, lags = "bic", max_lags = NULL, leads = 0, demean = FALSE,
    kernel = "bartlett", bandwidth = NULL, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise") {
  run("westerlund")
}

westerlund_vr <- function(y, x, data, value = NULL, unit = NULL, time = NULL, trend = "c",
    deterministic = NULL, demean = FALSE, method = "auto", reps = NULL, seed = 0, threads = NULL,
    bootstrap = "auto", block_length = NULL, permanent = 0.1, max_root = NULL, seasons = NULL,
    compat = NULL, bad_units = "raise") {
  run("westerlund_vr")
}

zivot_andrews <- function(y, data, value = NULL, unit = NULL, time = NULL, breaks = 1,
    shift = "level", trim = 0.15, lags = "bic", max_lags = NULL, method = "auto", reps = NULL,
    seed = 0, threads = NULL, bootstrap = "auto", block_length = NULL, permanent = 0.1,
    max_root = NULL, seasons = NULL, compat = NULL, bad_units = "raise") {
  run("zivot_andrews")
}

# nolint end
