#include "cointegration/purged_relation.hpp"

#include "cointegration/relation.hpp"
#include "panel/demeaned.hpp"

namespace panelroots {

namespace {

/// A series that keeps less than this share of its sum of squares is left with rounding error.
template <class Real>
constexpr double kLeastKeptShare = kSingle<Real> ? 1e-7 : 1e-18;

/// `s` less its fit on the deterministics and on an orthonormal `basis`. The second pass takes out
/// what the rounding of the first left.
template <class Real, class Fault>
Series<Real> orthogonal_part(const Series<Real>& s, int terms, const SeriesList<Real>& basis,
                             Fault fault) {
  Series<Real> rest = detrended(s, terms);
  for (int pass = 0; pass < 2 && !basis.empty(); ++pass) {
    Sum<Real> sum(rest, 1, static_cast<int>(basis.size()));
    for (const Series<Real>& column : basis) sum.plus(column, -dot(rest, column));
    rest = sum.series();
  }
  s.space->require(sum_of_squares(rest) - kLeastKeptShare<Real> * sum_of_squares(s), fault);
  return rest;
}

}  // namespace

template <class Real>
PurgedRelations<Real>::PurgedRelations(Panel<Real>& panel, const Options& options,
                                       std::optional<int> mean_lags, bool screen)
    : panel_(panel),
      options_(options),
      terms_(options.terms_of(0)),
      regressors_(static_cast<int>(panel.sample.x.size())),
      mean_lags_(mean_lags.value_or(0)),
      complete_(complete_coverage(panel.sample, screen)) {
  if (!mean_lags) return;
  const std::vector<int> members = units_by_period(*complete_);
  periods_ = periods_with_any(members);
  for (int v = 0; v <= regressors_; ++v) {
    const Variable& variable = panel.sample.variable(v);
    if (variable.units() == 1) {
      throw DataError(Cause::collinear,
                      "is the same in every unit, so the cross-section averages absorb it", v);
    }
    if (screen) require_average(variable.values, v);
    means_.push_back(mean_of_units(v, members));
  }
  const Rows rows = means_[0].rows.needing(mean_lags_);
  const Index columns = terms_ + (regressors_ + Index{1}) * (mean_lags_ + 1);
  if (complete_->balanced() && options.deterministic.empty() && rows.count() > columns)
    shared_basis_ = with_means({}, panel.common, rows);
}

template <class Real>
Series<Real> PurgedRelations<Real>::mean_of_units(std::size_t v,
                                                  const std::vector<int>& members) const {
  const std::vector<Real> sums =
      panel_.sum_units(panel_.periods(), [&](Unit<Real>& unit, Real* out) {
        add_to(out, unit.series(v).on(rows_of(*complete_, unit.index)), unit.relative_scale(v));
      });
  // The units' origins are the same in every lane, and are averaged in double precision.
  std::vector<double> origins(panel_.periods());
  for (Index i = 0; i < panel_.units(); ++i) {
    const double own = panel_.origin(v, i) - panel_.origin(v, 0);
    rows_of(*complete_, i).for_each_period([&](int t) { origins[t] += own / members[t]; });
  }
  const Rows rows = rows_of(*periods_, 0);
  const double shift = terms_ > 0 ? -origins[rows.span().begin] : panel_.origin(v, 0);
  const double scale = panel_.largest_scale(v);
  return by_period<Real>({nullptr, rows, &panel_.common}, [&](int t) {
    return sums[t] / members[t] + (origins[t] + shift) / scale;
  });
}

template <class Real>
SeriesList<Real> PurgedRelations<Real>::with_means(SeriesList<Real> basis, Workspace<Real>& space,
                                                   const Rows& rows) const {
  for (int v = 0; v < static_cast<int>(means_.size()); ++v) {
    for (int lag = 0; lag <= mean_lags_; ++lag) {
      const Series<Real> rest =
          orthogonal_part<Real>({means_[v].values - lag, rows, &space}, terms_, basis, [v] {
            return UnitFault{
                Cause::collinear,
                "is constant, or collinear with the other terms, in its cross-section average", v};
          });
      basis.push_back(Sum(rest, 1 / square_root(sum_of_squares(rest))).series());
    }
  }
  return basis;
}

template <class Real>
typename PurgedRelations<Real>::Own PurgedRelations<Real>::of(Unit<Real>& unit) const {
  Rows rows = rows_of(*complete_, unit.index);
  if (!means_.empty()) rows = common_rows(unit, rows, means_[0].rows.needing(mean_lags_));
  SeriesList<Real> given;
  if (!options_.deterministic.empty()) {
    const Matrix columns = deterministic_basis(options_, unit.index, rows, terms_, false);
    for (Index c = 0; c < columns.cols(); ++c)
      given.push_back(
          by_period<Real>({nullptr, rows, &unit}, [&](int t) { return columns(t, c); }));
  }
  const Index purged = terms_ + static_cast<Index>(given.size()) +
                       static_cast<Index>(means_.size()) * (mean_lags_ + 1);
  if (rows.count() < purged + regressors_ + kFewestDegrees)
    throw too_short(rows.count(), purged + regressors_);
  const SeriesList<Real> basis =
      shared_basis_.empty() ? with_means(given, unit, rows) : shared_basis_;
  SeriesList<Real> series;
  Regression<Real> regression(unit, 0, rows);
  for (int j = 1; j <= regressors_ + 1; ++j) {
    const int v = j % (regressors_ + 1);
    series.push_back(orthogonal_part(unit.series(v, terms_ == 0).on(rows), terms_, basis, [&] {
      if (v == 0) return fitted_exactly();
      return basis.empty() ? collinear_regressors(v)
                           : UnitFault{Cause::collinear, "is collinear with the averages", v};
    }));
    regression.add(series.back());
  }
  const Fit<Real> fit = regression.accumulate().fit(-1, true);
  regression.require_sound(fit, [](int column) { return column + 1; });
  return {std::move(series), regression.products(), fit, static_cast<int>(purged)};
}

template <class Real>
void PurgedRelations<Real>::pool(const Unit<Real>& unit, const Own& own, Real* sums) const {
  const auto scale = [&](int j) { return unit.relative_scale((j + 1) % (regressors_ + 1)); };
  for (int a = 0; a <= regressors_; ++a) {
    for (int b = 0; b <= a; ++b) *sums++ += own.products(a, b) * (scale(a) * scale(b));
  }
}

template <class Real>
const Real* PurgedRelations<Real>::pooled_slopes(std::vector<Real> sums) const {
  const Fit<Real> fit = fit_products<Real>(panel_.common, {sums.data(), regressors_ + 1},
                                           std::max(panel_.periods(), panel_.units()));
  panel_.common.require(fit.rank - (regressors_ - 1),
                        [&] { return collinear_regressors(Lane{}.whole(fit.rank) + 1); });
  return fit.coefficients;
}

template class PurgedRelations<double>;
template class PurgedRelations<Pack>;

}  // namespace panelroots
