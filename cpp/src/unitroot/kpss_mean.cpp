#include "unitroot/kpss_mean.hpp"

#include <cmath>

#include "panel/conventions.hpp"
#include "regression/long_run.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

Traits with_stationary_null(Traits traits) {
  if (traits.rows.empty()) traits.rows = {{"z", Tail::upper}};
  traits.null = NullModel::Kind::stationary;
  traits.unit_tail = Tail::upper;
  return traits;
}

}  // namespace

KpssMean::KpssMean(const Options& options, Traits traits, bool heteroskedastic)
    : LaneStatistic(options, with_stationary_null(std::move(traits))),
      heteroskedastic_(heteroskedastic) {}

std::vector<double> KpssMean::combine(const double* sums, Index units) const {
  return {(total_lm(sums, units) - sums[kNullMean]) / std::sqrt(sums[kNullVariance])};
}

template <class Real>
void KpssMean::measure(Unit<Real>& unit, const Series<Real>& e, int lost, const Real& size,
                       ByLane<Real, Measured>& all) const {
  const Real squares = partial_sum_squares(e);
  unit.require(squares - (kSingle<Real> ? 1e-10 : 1e-24) * size, fitted_exactly);
  const int length = e.rows.count();
  const Real lags = resolve_lags<Real>({e}, options().long_run, standard_bandwidth(length));
  const Real variance = long_run_variance(e, options().long_run.kernel, lags) *
                        if_above(magnitude(lags), 0, 1, 1.0 * length / (length - lost));
  const double square = unit.scale() * unit.scale();
  all.set(unit.index, [&](Lane lane) {
    return Measured{square * lane(squares), square * lane(variance), lane(lags)};
  });
}
template void KpssMean::measure(Unit<double>&, const Series<double>&, int, const double&,
                                ByLane<double, Measured>&) const;
template void KpssMean::measure(Unit<Pack>&, const Series<Pack>&, int, const Pack&,
                                ByLane<Pack, Measured>&) const;

Outcome KpssMean::pool(const Coverage& coverage, const std::vector<Measured>& measured,
                       bool detailed, const std::function<Moments(Index)>& null_of) const {
  const Index units = coverage.units();
  Outcome outcome;
  outcome.terms = Grid(units, kTerms);
  outcome.unit_statistics.resize(units);
  for (Index i = 0; i < units; ++i) {
    const double length = coverage.count(i);
    const Moments null = null_of(i);
    double* terms = outcome.terms.row(i);
    terms[kEta] = measured[i].squares / (length * length);
    terms[kVariance] = measured[i].variance;
    terms[kRatio] = outcome.unit_statistics[i] = terms[kEta] / terms[kVariance];
    terms[kNullMean] = null.mean, terms[kNullVariance] = null.variance;
  }
  const std::vector<double> sums = sum_terms(outcome.terms, 0, units);
  outcome.values = combine(sums.data(), units);
  if (!detailed) return outcome;
  outcome.units = {{"statistic", outcome.unit_statistics},
                   {"nobs", by_unit(units, [&](Index i) { return coverage.count(i); })},
                   {"bandwidth", by_unit(units, [&](Index i) { return measured[i].bandwidth; })}};
  outcome.details = {{"lm", total_lm(sums.data(), units) / units},
                     {"null_mean", sums[kNullMean] / units},
                     {"null_variance", sums[kNullVariance] / units}};
  return outcome;
}

double KpssMean::standard_bandwidth(int length) const {
  return conventions_of(options().compat).hadri_without_kernel ? 0 : default_fixed_lags(length);
}

double KpssMean::total_lm(const double* sums, Index units) const {
  return heteroskedastic_ ? sums[kRatio] : units * sums[kEta] / sums[kVariance];
}

}  // namespace panelroots
