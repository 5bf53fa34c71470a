#include "breaks/kpss_mean.hpp"

#include <cmath>

#include "panel/conventions.hpp"
#include "regression/long_run.hpp"
#include "regression/series.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

Traits with_stationary_null(Traits traits) {
  traits.rows = {{"z", Tail::upper}};
  traits.null = NullModel::Kind::stationary;
  traits.unit_tail = Tail::upper;
  return traits;
}

}  // namespace

KpssMean::KpssMean(const Options& options, Traits traits, bool heteroskedastic)
    : Statistic(options, with_stationary_null(std::move(traits))),
      heteroskedastic_(heteroskedastic) {}

std::vector<double> KpssMean::combine(const double* sums, Index units) const {
  return {(total_lm(sums, units) - sums[kNullMean]) / std::sqrt(sums[kNullVariance])};
}

Outcome KpssMean::blank(Index units) {
  Outcome outcome;
  outcome.terms = Grid(units, kTerms);
  return outcome;
}

void KpssMean::measure(const VectorRef& residuals, double size, Moments null, double* terms) const {
  const double length = static_cast<double>(observed_count(residuals));
  const bool plain = conventions_of(options().compat).hadri_without_kernel;
  Workspace<double> space(residuals.size());
  const Series<double> e = as_series(space, residuals);
  const double lags = resolve_lags<double>(
      {e}, options().long_run, plain ? 0 : default_fixed_lags(static_cast<Index>(length)));
  terms[kEta] = partial_sum_squares(residuals) / length / length;
  if (!(terms[kEta] * length * length > 1e-24 * size)) {
    throw UnitFault{Cause::no_variation, "is fitted exactly, so it has no random part"};
  }
  terms[kVariance] = long_run_variance(e, options().long_run.kernel, lags);
  terms[kRatio] = terms[kEta] / terms[kVariance];
  terms[kNullMean] = null.mean;
  terms[kNullVariance] = null.variance;
  terms[kBandwidth] = lags;
}

void KpssMean::pool(Outcome& outcome, const Variable& y, bool detailed) const {
  const Index units = y.units();
  const auto column = [&](int k) {
    return by_unit(units, [&](Index i) { return outcome.terms(i, k); });
  };
  const std::vector<double> sums = sum_terms(outcome.terms, 0, units);
  outcome.values = combine(sums.data(), units);
  outcome.unit_statistics = column(kRatio);
  if (!detailed) return;
  outcome.units = {{"statistic", outcome.unit_statistics},
                   {"nobs", by_unit(units, [&](Index i) { return y.coverage->count(i); })},
                   {"bandwidth", column(kBandwidth)}};
  outcome.details = {{"lm", total_lm(sums.data(), units) / units},
                     {"null_mean", sums[kNullMean] / units},
                     {"null_variance", sums[kNullVariance] / units}};
}

double KpssMean::total_lm(const double* sums, Index units) const {
  return heteroskedastic_ ? sums[kRatio] : units * sums[kEta] / sums[kVariance];
}

}  // namespace panelroots
