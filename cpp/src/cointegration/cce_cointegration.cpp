// Banerjee and Carrion-i-Silvestre (2017): CIPS on y less its fit at the pooled CCE slopes.
#include "cointegration/purged_relation.hpp"
#include "panel/key.hpp"
#include "panel/prepare.hpp"
#include "panelroots/cointegration.hpp"
#include "panelroots/unitroot.hpp"
#include "statistic/formula.hpp"
#include "statistic/pooling.hpp"

namespace panelroots {

namespace {

/// Series that a formula has made, as a panel for another formula. Each variable's units share a
/// scale. Only in doubles does its sample have values.
template <class Real>
class DerivedPanel final : public Panel<Real> {
 public:
  DerivedPanel(const Panel<Real>& source, const Sample& design,
               const std::vector<Columns<Real>>& variables)
      : Panel<Real>(design), variables_(variables) {
    this->execution = source.execution;
    this->common.lost = source.lost();
    this->common.always_qr = source.common.always_qr;
  }

  static Sample design_of(const std::vector<Columns<Real>>& variables, const CoveragePtr& rows) {
    Sample design;
    design.x.resize(variables.size() - 1);
    for (std::size_t v = 0; v < variables.size(); ++v) {
      design.variable(v) = {{nullptr, rows->periods(), rows->units(), 1, rows->periods()}, rows};
      if constexpr (kLaneCount<Real> == 1) design.variable(v).values.data = variables[v][0];
    }
    return design;
  }

  Series<Real> read(Unit<Real>& unit, std::size_t v, bool) override {
    return variables_[v].of(unit).on(rows_of(this->coverage(v), unit.index));
  }
  double scale(std::size_t, Index) const override { return 1; }
  double origin(std::size_t, Index) const override { return 0; }
  double largest_scale(std::size_t) const override { return 1; }

 private:
  const std::vector<Columns<Real>>& variables_;
};

class CceCointegration final : public Formula<CceCointegration> {
 public:
  CceCointegration(const Options& options, int factors)
      : Formula(options, describe(options, factors)),
        terms_(deterministic_terms(common_trend(options))),
        factors_(factors),
        cips_(std::static_pointer_cast<LaneStatistic>(cips(options))) {
    if (factors < 1) throw OptionError("factors", "must be at least 1");
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const PurgedRelations<Real> relations(panel, options(), 0, context.detailed);
    const int k = relations.regressors();
    if (factors_ > k + 1) {
      throw DataError(Cause::too_many_factors, "and x have " + std::to_string(k + 1) +
                                                   " cross-section averages, too few for " +
                                                   std::to_string(factors_) + " factors");
    }
    const Real* slopes = relations.pooled_slopes(panel.sum_units(
        Symmetric<Real>::entries(k + 1),
        [&](Unit<Real>& unit, Real* sums) { relations.pool(unit, relations.of(unit), sums); }));

    std::vector<Columns<Real>> kept;  // y - b'x, and the x whose means stand for further factors
    for (int v = 0; v < factors_; ++v) kept.emplace_back(panel.periods(), panel.units());
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Rows rows = rows_of(*relations.coverage(), unit.index);
      const auto keep = [&](int v, const Series<Real>& s) {
        kept[v].store(unit.index, detrended(s, terms_), unit.relative_scale(v), kMissing);
      };
      Sum<Real> errors(unit.series(0, terms_ == 0).on(rows), 1, k);
      for (int j = 0; j < k; ++j) {
        const Series<Real> x = unit.series(j + 1, terms_ == 0).on(rows);
        errors.plus(x, -slopes[j] * relations.slope_factor(unit, j));
        if (j + 1 < factors_) keep(j + 1, x);
      }
      keep(0, errors.series());
    });

    const Sample design = DerivedPanel<Real>::design_of(kept, relations.coverage());
    DerivedPanel<Real> residuals(panel, design, kept);
    const auto deliver = [&](Lane lane, Outcome&& outcome) {
      // The further rows of CIPS, and its units' p-values, assume that no slope was estimated.
      outcome.values.resize(1);
      const auto by_formula = [](const auto& column) {
        return column.first == "pvalue" || column.first == "critical_5";
      };
      auto& columns = outcome.units;
      columns.erase(std::remove_if(columns.begin(), columns.end(), by_formula), columns.end());
      if (context.detailed) {
        Grid pooled(1, k);
        for (int j = 0; j < k; ++j)
          pooled(0, j) = lane(slopes[j]) * panel.largest_scale(0) / panel.largest_scale(j + 1);
        outcome.tables.emplace_back("pooled_slopes", std::move(pooled));
      }
      context.deliver(lane, std::move(outcome));
    };
    cips_->run(residuals, {{context.execution, context.detailed, context.units_only}, deliver});
  }

  int panels_held() const override { return factors_ + cips_->panels_held(); }

  NullModel null_model(const Outcome&) const override {
    NullModel model;
    model.factors = factors_;
    return model;
  }

 private:
  static Traits describe(const Options& options, int factors) {
    Traits traits{make_key(std::string("cce-cointegration"), factors), {{"cips"}}};
    traits.has_formula = false;
    traits.regresses_levels = traits.pools_scales = true;
    traits.calibration = Traits::Calibration::reported;
    traits.min_units = 3;
    traits.cost = options.selects_lags() ? 18 : 8;
    return traits;
  }

  int terms_, factors_;
  std::shared_ptr<const LaneStatistic> cips_;
};

}  // namespace

StatisticPtr cce_cointegration(const Options& options, int factors) {
  return std::make_shared<CceCointegration>(options, factors);
}

}  // namespace panelroots
