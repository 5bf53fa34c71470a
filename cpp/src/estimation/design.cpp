#include "estimation/design.hpp"

#include <utility>

#include "cointegration/system.hpp"
#include "panel/demeaned.hpp"

namespace panelroots {

namespace {

constexpr double kAverageRounding = 1e-14;  // of the largest value that went into an average

std::vector<int> rows_for(const EstimationData& data, Index unit, const Controls& terms,
                          const Coverage& shared) {
  std::vector<int> rows;
  rows.reserve(data.periods());
  const Rows own{data.sample().y.coverage->runs(unit),
                 std::max({terms.y_lags, terms.changes, terms.back}), terms.leads};
  rows_of(shared, 0).for_each([&](int first, int end) {
    own.for_each([&](int from, int to) {
      for (int t = std::max(from, first); t < std::min(to, end); ++t) rows.push_back(t);
    });
  });
  return rows;
}

/// The periods that have every common term at all its lags.
CoveragePtr shared_periods(const EstimationData& data, const Controls& terms) {
  return coverage_where(data.periods(), 1, [&](Index t, Index) {
    return std::all_of(terms.common.begin(), terms.common.end(), [&](const CommonTerm& term) {
      return t >= term.lags && !term.values.segment(t - term.lags, term.lags + 1).hasNaN();
    });
  });
}

Index control_count(const EstimationData& data, Index unit, const Controls& terms) {
  Index count = data.fixed_terms(unit) + data.regressors() * (terms.leads + terms.changes);
  for (const CommonTerm& term : terms.common) count += term.lags + 1;
  return count;
}

}  // namespace

EstimationData::EstimationData(const Sample& given, const Options& chosen, const Inference& asked,
                               bool pooled_slopes)
    : options(chosen),
      inference(asked),
      pooled(pooled_slopes),
      monitor(asked.progress),
      execution(execution_of(asked.threads, &monitor)),
      owned_(given) {
  options.check(given.y.periods(), given.y.units());
  screen_units(given.y, 0);
  if (options.demean) demean(owned_, given.size());
  prepare_system(owned_, !pooled);
  options.check_deterministic(*sample().y.coverage);
  y = to_matrix(sample().y.values);
  for (const Variable& variable : sample().x) x.push_back(to_matrix(variable.values));
}

/// The mean of a demeaned x is rounding error, and is set to zero.
std::vector<CommonTerm> EstimationData::means() const {
  if (units() < 3) {
    throw DataError(Cause::too_few_units, "has " + std::to_string(units()) +
                                              " unit(s), and cross-section averages need 3");
  }
  require_average(sample().y.values);
  std::vector<CommonTerm> result;
  for (int v = 0; v <= regressors(); ++v) {
    const Matrix& values = v == 0 ? y : x[v - 1];
    CommonTerm& mean = result.emplace_back(CommonTerm{Vector(periods())});
    double spread = 0;
    for (Index t = 0; t < periods(); ++t) {
      double sum = 0, count = 0, origin = kMissing;
      for (const double value : values.row(t)) {
        if (std::isnan(value)) continue;
        if (count++ == 0) origin = value;  // keeps the digits of data far from zero
        sum += value - origin;
        spread = std::max(spread, std::abs(value - origin));
        mean.rounding = std::max(mean.rounding, kAverageRounding * std::abs(value));
      }
      mean.values[t] = origin + sum / count;
    }
    if (!(spread > mean.rounding)) {
      throw DataError(Cause::collinear,
                      "is the same in every unit, so the cross-section averages absorb it" +
                          std::string(v > 0 ? " and it has no slope" : ""),
                      v);
    }
    if (is_demeaned(sample().variable(v).values)) mean.values.setZero();
  }
  return result;
}

bool Controls::fit(const EstimationData& data) const {
  const CoveragePtr shared = shared_periods(data, *this);
  for (Index i = 0; i < data.units(); ++i) {
    const Index needed =
        control_count(data, i, *this) + data.regressors() + y_lags + kFewestDegrees;
    if (static_cast<Index>(rows_for(data, i, *this, *shared).size()) < needed) return false;
  }
  return true;
}

UnitDesign::UnitDesign(const EstimationData& data, Index unit, const Controls& terms,
                       std::vector<int> own_rows, bool leniently)
    : rows(std::move(own_rows)), basis(rows, 0, control_count(data, unit, terms)) {
  const Index k = data.regressors(), own = k + terms.y_lags;
  const Index fixed = data.fixed_terms(unit), count = control_count(data, unit, terms);
  const Index needed = own + (leniently ? fixed - 2 : count);
  if (size() < needed + kFewestDegrees) throw too_short(size(), needed);
  Vector roundings(count);
  const Matrix columns = controls(data, unit, terms, roundings.data());
  kept.reserve(count);
  for (Index c = 0; c < count; ++c) {
    const bool room = c < fixed || basis.size() + own + (leniently ? 1 : 0) < size();
    if (room && basis.add(columns.col(c), roundings[c])) kept.push_back(c);
  }

  Matrix levels(size(), k);
  for (Index j = 0; j < k; ++j) levels.col(j) = at(data.x_of(j, unit));
  x = basis.purged(levels, 2);
  Basis others(rows, 0, k);
  for (Index j = 0; j < k; ++j) {
    const double rounding = 10 * kAverageRounding * levels.col(j).cwiseAbs().maxCoeff();
    if (x.col(j).squaredNorm() <= rounding * rounding * size()) x.col(j).setZero();
    if (others.add(x.col(j), std::max(rounding, 1e-7 * x.col(j).norm() / std::sqrt(size()))))
      varying.push_back(j);
    else if (!data.pooled && !leniently)
      throw collinear_regressors(static_cast<int>(j) + 1);
  }
  information = gram(x);
  inverse = inverse_among(information, varying);
}

Matrix UnitDesign::controls(const EstimationData& data, Index unit, const Controls& terms,
                            double* roundings) const {
  Matrix columns(size(), control_count(data, unit, terms));
  Index column = 0;
  const auto add = [&](double rounding, auto value) {
    for (Index r = 0; r < size(); ++r) columns(r, column) = value(rows[r]);
    if (roundings) roundings[column] = rounding;
    ++column;
  };
  if (data.options.terms_of(unit) > 0) add(0, [](int) { return 1; });
  if (data.options.terms_of(unit) > 1) add(0, [](int t) { return t; });
  for (const Grid& term : data.options.deterministic)
    add(0, [&](int t) { return term(t, term.cols == 1 ? 0 : unit); });
  for (int lag = -terms.leads; lag < terms.changes; ++lag) {
    for (Index j = 0; j < data.regressors(); ++j) {
      const auto level = data.x_of(j, unit);
      add(roundings ? kAverageRounding * at(level, lag).cwiseAbs().maxCoeff() : 0,
          [&](int t) { return level[t - lag] - level[t - lag - 1]; });
    }
  }
  for (int lag = 0; column < columns.cols(); ++lag) {
    for (const CommonTerm& term : terms.common) {
      if (lag <= term.lags) add(term.rounding, [&](int t) { return term.values[t - lag]; });
    }
  }
  return columns;
}

Vector UnitDesign::at(const VectorRef& series, int lag) const {
  return Vector::NullaryExpr(size(), [&](Index r) { return series[rows[r] - lag]; });
}

void UnitDesign::scatter(const VectorRef& values, Eigen::Ref<Vector> calendar) const {
  calendar.setConstant(kMissing);
  for (Index r = 0; r < size(); ++r) calendar[rows[r]] = values[r];
}

std::vector<UnitDesign> unit_designs(const EstimationData& data, const Controls& controls,
                                     bool leniently) {
  std::vector<std::optional<UnitDesign>> made(data.units());
  const CoveragePtr shared = shared_periods(data, controls);
  data.for_each_unit([&](Index i) {
    made[i].emplace(data, i, controls, rows_for(data, i, controls, *shared), leniently);
  });
  std::vector<UnitDesign> designs;
  designs.reserve(made.size());
  for (auto& design : made) designs.push_back(std::move(*design));
  return designs;
}

/// Gauss and Jordan's elimination, whose accuracy does not depend on the variables' scales.
Matrix inverse_among(const MatrixRef& a, const std::vector<Index>& kept, double share) {
  Matrix result = Matrix::Zero(a.rows(), a.cols());
  for (const Index j : kept) {
    for (const Index i : kept) result(i, j) = a(i, j);
  }
  for (const Index k : kept) {
    const double pivot = std::exchange(result(k, k), 1.0);
    if (share > 0 && !(pivot > share * a(k, k))) return {};
    result.col(k) /= pivot;
    for (const Index j : kept) {
      if (j != k) result.col(j) -= std::exchange(result(k, j), 0.0) * result.col(k);
    }
  }
  return result;
}

}  // namespace panelroots
