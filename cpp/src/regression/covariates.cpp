#include "regression/covariates.hpp"

#include "panel/conventions.hpp"
#include "panel/demeaned.hpp"
#include "panel/prepare.hpp"
#include "regression/factors.hpp"

namespace panelroots {

template <class Real>
CovariatePanel<Real>::CovariatePanel(Panel<Real>& panel, const Options& options,
                                     const Covariates& covariates, const Matrix* near)
    : panel_(panel),
      options_(options),
      covariates_(covariates),
      complete_(conventions_of(options.compat).punitroots_pcadf),
      coverage_(panel.sample.y.coverage) {
  const Sample& sample = panel.sample;
  if (covariates.lags < 0 || covariates.leads < 0) {
    throw OptionError("Covariates::lags", "must not be negative, and nor must the leads");
  }
  if (covariates.lags >= sample.y.periods() - covariates.leads) {
    throw DataError(Cause::too_short, "is too short for these lags and leads of the covariates");
  }
  if (covariates.source != Covariates::Source::given && !sample.x.empty()) {
    throw OptionError("Covariates::source", "must be either given or derived from y, not both");
  }
  require_matching_units(sample);
  for (const Variable& x : sample.x) coverages_.push_back(x.coverage);
  if (covariates.source != Covariates::Source::given) counts_ = units_by_period(*coverage_, 1);
  if (covariates.source == Covariates::Source::principal_component) derive_component(near);
  if (covariates.source == Covariates::Source::mean_of_others) derive_mean();
  if (!complete_) return;
  for (const CoveragePtr& x : coverages_) coverage_ = intersection(coverage_, *x);
  coverages_.assign(coverages_.size(), coverage_);
}

/// The difference of the first principal component of the standardised levels. In a ragged
/// panel it is fitted, period by period, to the differences that are observed.
template <class Real>
void CovariatePanel<Real>::derive_component(const Matrix* near) {
  const Index periods = panel_.periods();
  CoveragePtr used = coverage_;
  if (complete_) {
    std::vector<int> whole = units_by_period(*coverage_);
    for (int& count : whole) count = count == panel_.units();
    used = periods_with_any(whole);
    if ((counts_ = units_by_period(*used, 1)) == std::vector<int>(periods))
      throw DataError(Cause::few_complete_periods,
                      "has no two periods in a row that every unit has");
  }
  Columns<Real> z(periods, panel_.units());
  panel_.for_each_unit([&](Unit<Real>& unit) {
    const Series<Real> centred = detrended(unit.series(0).on(rows_of(*used, unit.index)), 1);
    z.store(unit.index, centred, square_root(centred.rows.count() / sum_of_squares(centred)));
  });
  const Columns<Real> weights = principal_loadings(panel_, z, 1, near);
  loadings = weights.matrix().transpose();
  derived_ = panel_.sum_units(2 * periods, [&](Unit<Real>& unit, Real* out) {
    const Series<Real> changes = differences(z.of(unit).on(rows_of(*used, unit.index)));
    const Real& weight = *weights[unit.index];
    add_to(out, changes, weight);
    add_to(out + periods, deterministic_for(changes, 0), weight * weight);
  });
  for (Index t = 0; t < periods; ++t) derived_[t] /= derived_[periods + t];
  coverages_ = {periods_with_any(counts_)};
}

/// For each unit, the mean of the other units' differences.
template <class Real>
void CovariatePanel<Real>::derive_mean() {
  if (!kSingle<Real>) require_average(panel_.sample.y.values);
  const Index periods = panel_.periods();
  derived_ = panel_.sum_units(periods, [&](Unit<Real>& unit, Real* out) {
    add_to(out, differences(unit.series(0)), unit.relative_scale());
  });
  if (complete_) {
    const PanelView& y = panel_.sample.y.values;
    coverages_ = {coverage_where(periods, y.units, [&](Index t, Index i) {
      return t > 0 && counts_[t] + std::isnan(y(t, i) - y(t - 1, i)) == y.units;
    })};
    return;
  }
  std::vector<Index> only(periods, -1);  // the unit that alone has a change
  for (Index i = 0; std::count(counts_.begin(), counts_.end(), 1) > 0 && i < panel_.units(); ++i)
    Rows{coverage_->runs(i), 1}.for_each_period([&](int t) { only[t] = counts_[t] == 1 ? i : -1; });
  const bool alike = std::count(only.begin(), only.end(), -1) == periods;
  coverages_ = {coverage_where(periods, alike ? 1 : panel_.units(),
                               [&](Index t, Index i) { return counts_[t] > 0 && only[t] != i; })};
}

template <class Real>
Series<Real> CovariatePanel<Real>::covariate(Unit<Real>& unit, int v, const Series<Real>& y) const {
  const Rows rows = rows_of(*coverages_[v], unit.index);
  if (rows.count() == 0) throw UnitFault{Cause::empty, "is empty", v + 1};
  const Series<Real> common{derived_.data(), rows, &unit};
  if (covariates_.source == Covariates::Source::given)
    return unit.series(v + 1, options_.terms_of(unit.index) == 0).on(rows);
  if (covariates_.source == Covariates::Source::principal_component) return common;
  Real* const others = unit.take(unit.periods);
  rows.for_each_period([&](int t) { others[t] = 1.0 / counts_[t] * common[t]; });
  const Real weight = unit.relative_scale();
  const Rows own = common_rows(unit, rows, y.rows.needing(1));
  own.for_each_period(
      [&](int t) { others[t] = 1.0 / (counts_[t] - 1) * (common[t] - weight * y.changes[t]); });
  const Series<Real> mean{others, rows, &unit};
  unit.require_digits(1e3 * std::pow(panel_.units(), 2) * sum_of_squares(mean),
                      sum_of_squares(common));
  return mean;
}

template <class Real>
auto CovariatePanel<Real>::model(Unit<Real>& unit, bool serial_test) const -> Model {
  const int terms = options_.terms_of(unit.index);
  Series<Real> y = with_changes(unit.series(0, terms == 0));
  SeriesList<Real> x;
  for (int v = 0; v < count(); ++v) x.push_back(covariate(unit, v, y));
  y = y.on(rows_of(*coverage_, unit.index));
  const int length = y.rows.count(), wanted = wanted_lags(options_, unit.index, length);
  Orders<int> most{std::min(wanted, length), x.empty() ? 0 : covariates_.leads,
                   x.empty() ? 0 : covariates_.lags};
  const int others = terms + 1 + count() * (most.x_lags + most.leads + 1);
  Rows rows;
  for (;; --most.lags) {
    rows = y.rows.needing(most.lags + 1);
    for (const Series<Real>& s : x)
      rows = common_rows(unit, rows, s.rows.needing(most.x_lags, most.leads));
    if (rows.count() >= others + most.lags + kFewestDegrees) break;
    if (most.lags == 0 || options_.lag_rule == LagRule::fixed)
      throw too_short(rows.count(), others + most.lags);
  }
  Adf<Real> adf(y, terms, most.lags, rows);
  if (serial_test) adf.with_serial_test(terms == 2 ? mean_of(differences(y).on(rows)) : 0);
  adf.add_level();
  for (const Series<Real>& s : x) adf.add_lags(s, -most.leads, most.x_lags, &Orders<Real>::x_lags);
  const Orders<Real> orders = adf.complete().choose(options_, most.leads, most.x_lags);
  return {y, std::move(x), most, std::move(adf), orders, most.lags < wanted};
}

template <class Real>
Fit<Real> CovariatePanel<Real>::Model::estimate() {
  return adf.estimate(orders, true, true, [&](int column) {
    const bool covariate = column > adf.level() && column < adf.base();
    return covariate ? (column - adf.level() - 1) / (most.leads + most.x_lags + 1) + 1 : 0;
  });
}

template <class Real>
Series<Real> CovariatePanel<Real>::Model::explained(const Fit<Real>& fit) const {
  Sum<Real> sum(x[0].on(adf.rows()), 0, adf.base());
  const Real* b = fit.coefficients + adf.level() + 1;
  for (const Series<Real>& s : x) {
    for (int lag = -most.leads; lag <= most.x_lags; ++lag) sum.plus(s.lagged(lag), *b++);
  }
  return sum.series();
}

template class CovariatePanel<double>;
template class CovariatePanel<Pack>;

}  // namespace panelroots
