#include "regression/covariates.hpp"

#include <algorithm>

#include "panel/conventions.hpp"
#include "panel/demeaned.hpp"
#include "regression/factors.hpp"
#include "regression/lag_choice.hpp"
#include "regression/long_run.hpp"

namespace panelroots {

namespace {

/// The difference of the first principal component of the standardised levels. In a ragged
/// panel it is fitted, period by period, to the differences that are observed.
Grid principal_covariate(const Variable& y, const Execution& execution) {
  Matrix z(y.periods(), y.units()), changes(y.periods(), y.units());
  for (Index i = 0; i < y.units(); ++i) {
    Vector centred = detrended(series_of(y, i, true), 1);
    centred /= std::sqrt(sum_of_squares(zero_filled(centred)) / observed_count(centred));
    changes.col(i) = differences(centred);
    for (Index t = 0; t < y.periods(); ++t) z(t, i) = std::isnan(centred[t]) ? 0.0 : centred[t];
  }
  const Vector loadings = principal_loadings(z, 1, execution).col(0);
  Grid x(y.periods(), 1);
  for (Index t = 0; t < y.periods(); ++t) {
    double along = 0, weight = 0;
    for (Index i = 0; i < y.units(); ++i) {
      if (std::isnan(changes(t, i))) continue;
      along += loadings[i] * changes(t, i);
      weight += loadings[i] * loadings[i];
    }
    x(t, 0) = weight > 0 ? along / weight : kMissing;
  }
  return x;
}

/// For each unit, the mean of the other units' differences.
Grid mean_covariate(const PanelView& y) {
  Grid x(y.periods, y.units, kMissing);
  for (Index t = 1; t < y.periods; ++t) {
    double sum = 0, count = 0;
    for (Index i = 0; i < y.units; ++i) {
      x(t, i) = y(t, i) - y(t - 1, i);
      if (!std::isnan(x(t, i))) sum += x(t, i), ++count;
    }
    for (Index i = 0; i < y.units; ++i) {
      const bool own = !std::isnan(x(t, i));
      x(t, i) = count > own ? (sum - (own ? x(t, i) : 0.0)) / (count - own) : kMissing;
    }
  }
  return x;
}

}  // namespace

void prepare_covariates(OwnedSample& owned, const Options& options, const Covariates& covariates,
                        const Execution& execution) {
  const Sample& sample = owned.sample();
  if (covariates.lags < 0 || covariates.leads < 0) {
    throw std::invalid_argument("x_lags and x_leads must not be negative");
  }
  if (covariates.lags >= sample.y.periods() - covariates.leads) {
    throw DataError(Cause::too_short, "is too short for these x_lags and x_leads");
  }
  if (covariates.source != Covariates::Source::given && !sample.x.empty()) {
    throw std::invalid_argument("covariates are either given or derived from y, not both");
  }
  require_matching_units(sample);
  if (covariates.source == Covariates::Source::principal_component) {
    owned.assign(1, principal_covariate(sample.y, execution));
  } else if (covariates.source == Covariates::Source::mean_of_others) {
    require_average(sample.y.values);
    owned.assign(1, mean_covariate(sample.y.values));
  }
  if (conventions_of(options.compat).blank_incomplete_pairs && !sample.x.empty()) {
    keep_complete_cases(owned);
  }
}

CovariateRegression::CovariateRegression(const Sample& sample, Index unit, const Options& options,
                                         const Covariates& covariates)
    : periods_(sample.y.periods()),
      count_(static_cast<Index>(sample.x.size())),
      terms_(options.terms_of(unit)),
      changes_(differences(series_of(sample.y, unit))) {
  const Vector levels = series_of(sample.y, unit, terms_ > 0);
  std::vector<Vector> x;
  for (const Variable& variable : sample.x) {
    x.push_back(series_of(variable, unit, terms_ > 0));
    if (observed_count(x.back()) == 0)
      throw UnitFault{Cause::empty, "is empty", static_cast<int>(x.size())};
  }
  const int length = sample.y.coverage->count(unit), wanted = wanted_lags(options, unit, length);
  largest_ = {std::min(wanted, length), count_ > 0 ? covariates.lags : 0,
              count_ > 0 ? covariates.leads : 0};
  for (;; --largest_.lags) {
    Design design(periods_, terms_);
    design.add(levels, 1);
    for (const Vector& series : x) design.add_lags(series, -largest_.x_leads, largest_.x_lags);
    design.add_lags(changes_, 1, largest_.lags).add(changes_);
    if (!design.feasible() && largest_.lags > 0 && options.lag_rule != LagRule::fixed) continue;
    z_ = design.build();
    rows_ = design.rows();
    break;
  }
  capped_ = largest_.lags < wanted;
  orders_ = largest_;
  if (!options.selects_lags()) return;

  const LeastSquares largest(z_);
  const Index first_lag = terms_ + 1 + covariate_terms();
  if (largest.rank() < first_lag) explain_collinearity(largest.rank());
  search(largest, options);
  const std::vector<Index> columns = columns_of(orders_);
  Matrix chosen(z_.rows(), static_cast<Index>(columns.size()) + 1);
  for (std::size_t c = 0; c < columns.size(); ++c) chosen.col(c) = z_.col(columns[c]);
  chosen.rightCols(1) = z_.rightCols(1);
  z_ = std::move(chosen);
}

Index CovariateRegression::covariate_terms() const {
  return count_ * (orders_.x_lags + orders_.x_leads + 1);
}

std::vector<Index> CovariateRegression::columns_of(const Orders& orders) const {
  std::vector<Index> columns;
  for (Index c = 0; c <= terms_; ++c) columns.push_back(c);
  const Index width = largest_.x_lags + largest_.x_leads + 1;
  for (Index v = 0; v < count_; ++v) {
    for (int lag = -orders.x_leads; lag <= orders.x_lags; ++lag) {
      columns.push_back(terms_ + 1 + v * width + largest_.x_leads + lag);
    }
  }
  for (int j = 0; j < orders.lags; ++j) columns.push_back(terms_ + 1 + count_ * width + j);
  return columns;
}

void CovariateRegression::search(const LeastSquares& largest, const Options& options) {
  const LagChooser chooser(options);
  const Index n = largest.rows(), first_lag = terms_ + 1 + covariate_terms();
  const int most = static_cast<int>(std::min<Index>(largest_.lags, largest.rank() - first_lag));
  if (chooser.tests_last_lag()) {  // the covariates keep their largest orders
    int& p = orders_.lags = most;
    while (p > 0 && !chooser.keeps_last(largest.rss(first_lag + p - 1), largest.rss(first_lag + p),
                                        n, first_lag + p))
      --p;
    return;
  }
  const bool modified = options.lag_rule == LagRule::maic;
  const double level_ss = largest.purged_ss(terms_, terms_ + 1);
  double lowest = HUGE_VAL;
  for (int leads = 0; leads <= largest_.x_leads; ++leads) {
    for (int lags = 0; lags <= largest_.x_lags; ++lags) {
      const bool whole = leads == largest_.x_leads && lags == largest_.x_lags;
      const LeastSquares fit = whole ? largest : largest.subset(columns_of({most, lags, leads}));
      for (int p = 0; p <= most; ++p) {
        const Index k = terms_ + 1 + count_ * (lags + leads + 1) + p;
        const double score =
            chooser.score(fit.rss(k), n, k, modified ? fit.coefficients(k)[terms_] : 0.0, level_ss);
        if (score < lowest) lowest = score, orders_ = {p, lags, leads};
      }
    }
  }
}

void CovariateRegression::explain_collinearity(Index column) const {
  const Index position = column - terms_ - 1;
  if (position < 0 || position >= covariate_terms()) {
    throw UnitFault{Cause::collinear, "varies too little: its regressors are collinear"};
  }
  throw UnitFault{Cause::collinear, "is constant, or collinear with the other regressors",
                  static_cast<int>(position / (covariate_terms() / count_)) + 1};
}

CovariateRegression::Estimate CovariateRegression::estimate(bool detailed) const {
  const LeastSquares fit(z_);
  const Index n = z_.rows(), k = z_.cols() - 1, first_lag = terms_ + 1 + covariate_terms();
  if (fit.rank() < first_lag) explain_collinearity(fit.rank());
  if (!explodes(fit, terms_)) require_sound(fit, k);
  const Index used = fit.rank();
  const Vector b = fit.coefficients(used), e = fit.residuals(z_, used);
  const auto on_calendar = [&](const Vector& values) {
    Vector s = Vector::Constant(periods_, kMissing);
    for (Index r = 0; r < n; ++r) s[rows_[r]] = values[r];
    return s;
  };
  Estimate result{unit_fit(fit, terms_, k, orders_.lags), on_calendar(e), 1, 1};
  if (detailed)
    add_serial_test(result.fit, z_, rows_, changes_, terms_ == 2 ? z_.col(k).mean() : 0.0);
  if (count_ == 0) return result;

  Vector v = e;
  for (Index c = terms_ + 1; c < first_lag; ++c) v += b[c] * z_.col(c);
  result.rho2 = squared_long_run_correlation(result.residuals, on_calendar(v));
  if (detailed) {
    std::vector<Index> own;
    for (Index c = 0; c < used; ++c) {
      if (c <= terms_ || c >= first_lag) own.push_back(c);
    }
    const Index fewer = static_cast<Index>(own.size());
    result.variance_ratio = (result.fit.rss / (n - k)) / (fit.subset(own).rss(fewer) / (n - fewer));
  }
  return result;
}

}  // namespace panelroots
