#include "unitroot/averages.hpp"

#include <algorithm>
#include <map>

#include "panel/demeaned.hpp"
#include "panel/prepare.hpp"
#include "regression/lag_choice.hpp"
#include "regression/series.hpp"

namespace panelroots {

namespace {

/// The weighted sum of each period's observed values, in the order that memory favours.
Vector period_sums(const Variable& variable, const Vector& weights) {
  const PanelView& v = variable.values;
  Vector sums = Vector::Zero(v.periods);
  if (v.unit_stride == 1 && v.units > 1) {
    for (Index t = 0; t < v.periods; ++t) {
      sums[t] = simd::kernels().observed_dot(v.data + t * v.period_stride, weights.data(), v.units);
    }
    return sums;
  }
  for (Index i = 0; i < v.units; ++i) {
    const double weight = weights[i];
    for (const Run& run : variable.coverage->runs(i)) {
      for (Index t = run.begin; t < run.end; ++t) sums[t] += weight * v(t, i);
    }
  }
  return sums;
}

/// Columns: the mean of v(-1), then of dv at lags 0..p, over the units that have all of them in
/// that period. An average whose membership changes is never differenced. NaN where no unit has.
Matrix lagged_averages(const Variable& variable, const Vector& weights, int p) {
  const PanelView& v = variable.values;
  // Column j sums v(-j) over the period's members. It is column j - 1 of the period before, but
  // for the units that join and leave.
  Matrix sums = Matrix::Zero(v.periods + 1, p + 2);
  Vector members = Vector::Zero(v.periods + 1), count = members;
  const auto join = [&](const Run& run, double weight, auto value) {
    const int first = run.begin + p + 1;
    for (int t = run.begin; t < std::min(first, run.end); ++t) sums(t, 0) -= value(t);
    if (first >= run.end) return;
    for (int j = 1; j <= p + 1; ++j) {
      sums(first, j) += value(first - j);
      sums(run.end, j) -= value(run.end - j);
    }
    members[first] += weight, ++count[first];
    members[run.end] -= weight, --count[run.end];
  };
  const Vector totals = period_sums(variable, weights);
  sums.col(0).head(v.periods) = totals;
  if (variable.coverage->balanced()) {
    join(*variable.coverage->runs(0).first, weights.sum(), [&](Index t) { return totals[t]; });
  }
  for (Index i = 0; !variable.coverage->balanced() && i < v.units; ++i) {
    for (const Run& run : variable.coverage->runs(i)) {
      join(run, weights[i], [&](Index t) { return weights[i] * v(t, i); });
    }
  }
  for (int j = 1; j <= p + 1; ++j) sums.col(j).tail(v.periods) += sums.col(j - 1).head(v.periods);

  Vector share(v.periods);
  double weight = 0, units = 0;
  for (Index t = 0; t < v.periods; ++t) {
    weight += members[t];
    units += count[t];
    share[t] = units > 0 ? 1 / weight : kMissing;
  }
  Matrix means(v.periods, p + 2);
  means.col(0) = sums.col(1).head(v.periods).cwiseProduct(share);
  for (int j = 0; j <= p; ++j) {
    means.col(j + 1) = (sums.col(j) - sums.col(j + 1)).head(v.periods).cwiseProduct(share);
  }
  return means;
}

class AugmentedPanel {
 public:
  AugmentedPanel(const Sample& sample, const Options& options, const Averaging& averaging,
                 bool level, const Context& context)
      : owned_(sample), options_(options), averaging_(averaging), level_(level), context_(context) {
    const auto& weights = averaging.weights;
    if (!weights.empty() && static_cast<Index>(weights.size()) != sample.y.units()) {
      throw std::invalid_argument("weights must have one entry per unit");
    }
    if (!std::all_of(weights.begin(), weights.end(), [](double w) { return w > 0 && w < 1e100; })) {
      throw std::invalid_argument("weights must be positive and finite");
    }
    for (std::size_t v = 1; averaging.detrend_x && v < sample.size(); ++v) {
      Matrix x(sample.y.periods(), sample.variable(v).units());
      for (Index i = 0; i < x.cols(); ++i)
        x.col(i) = detrended(series_of(sample.variable(v), i, true), 2);
      owned_.replace(v, to_grid(x));
    }
    for (std::size_t v = 0; context.detailed && v < sample.size(); ++v) {
      require_average(sample.variable(v).values, static_cast<int>(v),
                      averaging_weights(sample, averaging, v).data());
    }
    drop_periods_without_x();
  }

  AdfFits fit() {
    AdfFits result;
    std::vector<UnitSpec> specs =
        plan_with_averages(owned_.sample(), options_, level_, result.capped);
    if (options_.selects_lags()) select(specs);
    AdfRequest request;
    request.serial_test = level_ && context_.detailed;
    request.partial_sums = !level_;
    result.fits.resize(specs.size());
    for (const auto& [lags, group] : by_lags(specs)) {
      const auto fits = fit_group(group, lags, lags, request);
      for (std::size_t s = 0; s < group.size(); ++s) result.fits[group[s].unit] = fits[s];
    }
    return result;
  }

 private:
  static std::map<int, std::vector<UnitSpec>> by_lags(const std::vector<UnitSpec>& specs) {
    std::map<int, std::vector<UnitSpec>> groups;
    for (const UnitSpec& spec : specs) groups[spec.lags].push_back(spec);
    return groups;
  }

  void drop_periods_without_x() {
    const Sample& sample = owned_.sample();
    const std::vector<char> lacking = periods_without_x(sample);
    if (std::count(lacking.begin(), lacking.end(), true) == 0) return;
    Grid y(sample.y.periods(), sample.y.units(), kMissing);
    for (Index t = 0; t < y.rows; ++t) {
      for (Index i = 0; !lacking[t] && i < y.cols; ++i) y(t, i) = sample.y.values(t, i);
    }
    owned_.assign(0, std::move(y));
  }

  /// The averaged regressors for `lags` lags, less the deterministics that every unit has.
  Matrix common_regressors(int lags, int terms) const {
    const Sample& sample = owned_.sample();
    const Index width = lags + (level_ ? 2 : 1), periods = sample.y.periods();
    Matrix common(periods, width * static_cast<Index>(sample.size()));
    for (std::size_t v = 0; v < sample.size(); ++v) {
      auto block = common.middleCols(width * static_cast<Index>(v), width);
      block = lagged_averages(sample.variable(v), averaging_weights(sample, averaging_, v), lags)
                  .rightCols(width);
      for (Index t = 0; v > 0 && t < periods; ++t) {
        if (std::isnan(common(t, 0))) block.row(t).setConstant(kMissing);
        if (std::isnan(block(t, 0)) && !std::isnan(common(t, 0))) {
          throw DataError(
              {{-1,
                "has no unit with " + std::to_string(lags + 2) + " consecutive periods up to here",
                static_cast<int>(v), t, Cause::too_short}});
        }
      }
    }
    if (context_.detailed) require_distinct(common, terms, width);
    // Rows that no unit can use are set to zero; in a balanced panel they are the first few.
    const Index unused = std::min<Index>(lags + 1, periods);
    common.topRows(unused).setZero();
    for (Index c = 0; c < common.cols(); ++c) {
      auto column = common.col(c).tail(periods - unused);
      column = detrended(column, terms);
      if (!sample.y.coverage->balanced()) column = column.array().isNaN().select(0.0, column);
    }
    return common;
  }

  static void require_distinct(const Matrix& common, int terms, Index width) {
    std::vector<Vector> columns;
    for (Index c = 0; c < common.cols(); ++c) columns.emplace_back(common.col(c));
    Design design(common.rows(), terms);
    for (const Vector& column : columns) design.add(column);
    if (!design.add(columns[0]).feasible()) return;
    const Index rank =
        LeastSquares(design.build(), LeastSquares::Solver::householder).rank() - terms;
    if (rank == common.cols()) return;
    throw DataError(rank < width ? Cause::no_variation : Cause::collinear,
                    rank < width ? "has a cross-section average with no random part"
                                 : "has a cross-section average that is constant, linear or "
                                   "collinear with the others",
                    static_cast<int>(rank / width));
  }

  /// Fits with averages at lags 0..`common_lags` and `own_lags` lags of dy.
  std::vector<UnitFit> fit_group(std::vector<UnitSpec> specs, int common_lags, int own_lags,
                                 AdfRequest request) const {
    int terms = 2;
    for (UnitSpec& spec : specs) {
      spec.lags = own_lags;
      terms = std::min(terms, spec.terms);
    }
    Matrix common;
    if (common_lags >= 0) common = common_regressors(common_lags, terms);
    request.level = level_;
    request.common = common_lags >= 0 ? &common : nullptr;
    return fit_specs(owned_.sample().y, specs, false, options_, request, context_.execution).fits;
  }

  /// Each candidate has its own averages, so they are fitted one by one on the largest's rows.
  void select(std::vector<UnitSpec>& specs) const {
    const LagChooser chooser(options_);
    for (const auto& [most, group] : by_lags(specs)) {
      const auto plain = fit_group(group, -1, 0, {});
      std::vector<double> lowest(group.size(), HUGE_VAL);
      for (int p = 0; p <= most; ++p) {
        const auto fits = fit_group(group, p, p, {});
        const auto shorter =
            chooser.tests_last_lag() && p > 0 ? fit_group(group, p, p - 1, {}) : fits;
        for (std::size_t s = 0; s < group.size(); ++s) {
          const UnitFit& fit = fits[s];
          const double score =
              chooser.score(fit.rss, fit.rows, fit.coefficients, fit.slope, plain[s].level_ss);
          const bool better = chooser.tests_last_lag()
                                  ? p == 0 || chooser.keeps_last(shorter[s].rss, fit.rss, fit.rows,
                                                                 fit.coefficients)
                                  : score < lowest[s];
          if (!better) continue;
          lowest[s] = score;
          specs[group[s].unit].lags = specs[group[s].unit].sample_lags = p;
        }
      }
    }
  }

  OwnedSample owned_;
  const Options& options_;
  const Averaging& averaging_;
  bool level_;
  const Context& context_;
};

}  // namespace

Vector averaging_weights(const Sample& sample, const Averaging& averaging, std::size_t v) {
  const auto& listed = averaging.weighted_x;
  const Index units = sample.variable(v).units();
  const bool weighted =
      v == 0 || std::count(listed.begin(), listed.end(), static_cast<int>(v) - 1) > 0;
  if (!weighted || static_cast<Index>(averaging.weights.size()) != units)
    return Vector::Ones(units);
  const Eigen::Map<const Vector> weights(averaging.weights.data(), units);
  return weights / weights.maxCoeff();
}

std::vector<char> periods_without_x(const Sample& sample) {
  std::vector<char> lacking(sample.y.periods());
  for (std::size_t v = 1; v < sample.size(); ++v) {
    const Variable& x = sample.variable(v);
    if (x.coverage->balanced()) continue;
    std::vector<bool> covered(x.periods());
    for (Index i = 0; i < x.units(); ++i) {
      for (const Run& run : x.coverage->runs(i)) {
        std::fill(covered.begin() + run.begin, covered.begin() + run.end, true);
      }
    }
    if (std::count(covered.begin(), covered.end(), true) == 0)
      throw DataError(Cause::empty, "is empty", static_cast<int>(v));
    for (Index t = 0; t < x.periods(); ++t) lacking[t] = lacking[t] || !covered[t];
  }
  return lacking;
}

std::vector<UnitSpec> plan_with_averages(const Sample& sample, const Options& options, bool level,
                                         std::vector<Index>& capped) {
  const int variables = static_cast<int>(sample.size());
  return plan_units(sample.y, options, level, capped, variables * (level ? 2 : 1), variables);
}

AdfFits fit_with_averages(const Sample& sample, const Options& options, const Averaging& averaging,
                          bool level, const Context& context) {
  return AugmentedPanel(sample, options, averaging, level, context).fit();
}

}  // namespace panelroots
