#include "cointegration/packed_system.hpp"

#include <algorithm>

#include "panel/conventions.hpp"

namespace panelroots {

namespace {

std::shared_ptr<const Coverage> complete_coverage(const Sample& design) {
  const auto same = [&](const Variable& x) {
    return x.coverage->balanced() || x.coverage->fingerprint() == design.y.coverage->fingerprint();
  };
  if (std::all_of(design.x.begin(), design.x.end(), same)) return design.y.coverage;
  Grid cells(design.y.periods(), design.y.units());
  for (std::size_t v = 0; v < design.size(); ++v) {
    const Coverage& coverage = *design.variable(v).coverage;
    for (Index i = 0; i < cells.cols; ++i) {
      for (const Run& run : coverage.runs(coverage.units() == 1 ? 0 : i)) {
        for (Index t = run.begin; t < run.end; ++t) ++cells(t, i);
      }
    }
  }
  for (double& cell : cells.values) cell = cell < static_cast<double>(design.size()) ? kMissing : 0;
  return std::make_shared<Coverage>(cells.view());
}

}  // namespace

bool PackedSystem::covers(const Sample& design, const Options& options) {
  return design.size() <= kMostVariables && fixed_bandwidth(options.long_run) &&
         !conventions_of(options.compat).stata_cointegration;
}

PackedSystem::PackedSystem(const Sample& design, const Options& options)
    : options_(options),
      variables_(static_cast<int>(design.size())),
      complete_{design.y.values, complete_coverage(design)} {}

PackedSystem::Series PackedSystem::draw(UnitDraw& unit) const {
  Series series;
  for (int v = 0; v < variables_; ++v) series[v] = unit.series(v, options_.terms_of(0) == 0);
  return series;
}

PackedSeries PackedSystem::residuals(UnitDraw& unit, const Series& series, const Pack* coefficients,
                                     int terms, float middle, std::size_t slot) const {
  Pack weights[kMostVariables], fixed[2];
  const Pack *levels[kMostVariables], *changes[kMostVariables];
  for (int k = 0; k < terms; ++k) fixed[k] = -coefficients[k];
  for (int v = 0; v < variables_; ++v) {
    weights[v] = v == 0 ? same_pack(1) : -coefficients[terms + v - 1];
    levels[v] = series[v].levels, changes[v] = series[v].changes;
  }
  const Pack *constant = terms > 0 ? fixed : nullptr, *trend = terms > 1 ? fixed + 1 : nullptr;
  Pack *const e = unit.spare(slot), *const de = unit.spare(slot + 1);
  const auto combine = simd::pack_kernels().combine;
  rows(unit.index()).for_each([&](int from, int to) {
    combine({levels, weights, variables_, constant, trend, middle}, from, to, e);
    combine({changes, weights, variables_, trend, nullptr, 0}, from + 1, to, de);
  });
  return {e, de, series[0].scale};
}

PackedSystem::Triangle PackedSystem::change_covariance(UnitDraw& unit, const Series& series,
                                                       Triangle* short_run) const {
  const Rows moving = rows(unit.index(), 1);
  const int count = moving.count();
  for (int k = 0; k < variables_; ++k)
    detrend(unit, series[(k + 1) % variables_].changes, moving, 1, unit.spare(k));
  const LongRun& spec = options_.long_run;
  Triangle long_run;
  long_run_sums(unit, 0, variables_, moving, spec.kernel,
                fixed_lags(spec, rule_of_thumb_lags(count)), long_run.data());
  for (int a = 0, at = 0; a < variables_; ++a) {
    for (int b = 0; b <= a; ++b, ++at) {
      long_run[at] = 1.0 / count * long_run[at];
      if (short_run)
        (*short_run)[at] = 1.0 / count * sum_of_products(unit.spare(a), unit.spare(b), moving);
    }
  }
  return long_run;
}

void PackedSystem::redo(UnitDraw& unit, const Series& series, LaneSet lanes,
                        const std::function<void(int, const Sample&)>& redo) const {
  for (int l = 0; lanes != 0 && l < kPack; ++l) {
    if ((lanes >> l & 1) == 0 || !unit.draws().may_redo_unit(l)) continue;
    try {
      std::vector<Grid> values;
      std::vector<PanelView> x;
      for (int v = 0; v < variables_; ++v)
        values.push_back(lane_values(series[v], l, rows(unit.index()), complete_.periods()));
      for (int v = 1; v < variables_; ++v) x.push_back(values[v].view());
      redo(l, Sample(values[0].view(), x));
    } catch (const DataError&) {
      unit.draws().lose(1u << l);
    } catch (const UnitFault&) {
      unit.draws().lose(1u << l);
    }
  }
}

const PackFit& fit_triangle(PackedRegression& regression, const Pack* products, int size,
                            int rows) {
  regression.start_products(size, rows);
  std::copy_n(products, triangle(size), &regression.product(0, 0));
  return regression.fit(-1, true);
}

}  // namespace panelroots
