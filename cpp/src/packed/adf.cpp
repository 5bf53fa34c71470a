#include "packed/adf.hpp"

#include <algorithm>

#include "regression/lag_choice.hpp"

namespace panelroots {

namespace {

Pack chosen_by_lane(const PackFit& fit, int base, int most, int rows, const Options& options) {
  LagChooser chooser(options);
  return make_pack([&](int l) {
    double rss[simd::kMostPackColumns], slope[simd::kMostPackColumns];
    for (int p = 0; p <= most; ++p)
      rss[p] = fit.rss[base + p].lane[l], slope[p] = fit.slope[base + p].lane[l];
    return chooser.choose({rss, slope, 1, most, rows, base, fit.level_pivot.lane[l]});
  });
}

}  // namespace

Rows rows_of(const UnitSpec& spec) {
  const Run* runs = reinterpret_cast<const Run*>(spec.runs);
  return {{runs, runs + spec.run_count}, spec.sample_lags + 1};
}

PackedAdf::PackedAdf(const Variable& y, const Options& options)
    : fits(y.units()), options_(options) {
  std::vector<Index> capped;
  specs_ = plan_units(y, options, true, capped);
  LagChooser chooser(options);
  for (const UnitSpec& spec : specs_)
    growth_.push_back(static_cast<float>(chooser.growth(rows_of(spec).count())));
}

bool PackedAdf::usable() const {
  return std::all_of(specs_.begin(), specs_.end(), [](const UnitSpec& spec) {
    return spec.terms + spec.lags + 2 <= simd::kMostPackColumns;
  });
}

void PackedAdf::fit(UnitDraw& unit, const PackedSeries& series) {
  const Index i = unit.index();
  const LaneSet unsound = try_fit(unit, series);
  for (int l = 0; unsound != 0 && l < kPack; ++l) {
    if (unsound >> l & 1)
      redo_fit(unit, l, series, specs_[i], options_.selects_lags(), options_, {}, fits[l][i]);
  }
}

UnitFit PackedAdf::fit_alone(const Variable& y, Index unit) const {
  UnitSpec spec = specs_[unit];
  spec.unit = 0;
  return fit_specs(y, {spec}, options_.selects_lags(), options_, {}, {}).fits[0];
}

LaneSet PackedAdf::try_fit(UnitDraw& unit, const PackedSeries& series) {
  const Index i = unit.index();
  const UnitSpec& spec = specs_[i];
  const int level = spec.terms, base = level + 1;
  PackedRegression& regression = unit.regression;
  regression.start(spec.terms, rows_of(spec));
  regression.add_level(series);
  for (int lag = 1; lag <= spec.lags; ++lag) regression.add_change(series, lag);
  regression.add_change(series, 0);
  regression.accumulate();
  const PackFit& fit = regression.fit(level);
  LaneSet unsound = not_positive(fit.sound);
  Pack lags = same_pack(spec.lags);

  if (options_.selects_lags() && spec.lags > 0) {
    lags = growth_[i] > 0 ? least_penalised(fit.rss + base, 1, spec.lags, growth_[i])
                          : chosen_by_lane(fit, base, spec.lags, regression.rows(), options_);
    unsound |= not_positive(regression.fit_nested(base, 1, lags, level).sound);
  }
  store_fits(regression, fit, base, lags, series.scale, i, fits);
  return unsound;
}

void store_fits(const PackedRegression& regression, const PackFit& fit, int base, const Pack& lags,
                double scale, Index unit, ByLane<UnitFit>& fits) {
  const double square = scale * scale;
  const Pack &rss = fit.rss[fit.count], &slope = fit.slope[fit.count];
  for (int l = 0; l < kPack; ++l) {
    UnitFit& out = fits[l][unit];
    out.slope = slope.lane[l];
    out.level_ss = square * fit.level_ss.lane[l];
    out.rss = square * rss.lane[l];
    out.rows = regression.rows() + static_cast<int>(fit.added_rows.lane[l]);
    out.lags = static_cast<int>(lags.lane[l]);
    out.coefficients = base + out.lags;
  }
}

Grid lane_values(const PackedSeries& series, int lane, const Rows& rows, Index periods) {
  Grid y(periods, 1, kMissing);
  rows.for_each([&](int from, int to) {
    double level = series.levels[from].lane[lane];
    for (Index t = from; t < to; ++t) {
      if (t > from) level += series.changes[t].lane[lane];
      y(t, 0) = series.scale * level;
    }
    if (!std::isfinite(level)) throw DataError(Cause::out_of_range, "overflows single precision");
  });
  return y;
}

void redo_fit(UnitDraw& unit, int lane, const PackedSeries& series, UnitSpec spec, bool select,
              const Options& options, const AdfRequest& request, UnitFit& fit) {
  PackedDraws& draws = unit.draws();
  if (!draws.may_redo_unit(lane)) return;
  spec.unit = 0;
  try {
    const Grid y = lane_values(series, lane, {rows_of(spec).runs}, draws.null.periods);
    fit = fit_specs(Sample(y.view()).y, {spec}, select, options, request, {}).fits[0];
  } catch (const DataError&) {
    draws.lose(1u << lane);
  }
}

}  // namespace panelroots
