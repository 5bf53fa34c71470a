// CIPS, CP and CZ (Pesaran 2007), and CSB (Pesaran, Smith and Yamagata 2013).
#include <map>

#include "inference/unit_distributions.hpp"
#include "panel/conventions.hpp"
#include "panel/demeaned.hpp"
#include "panel/key.hpp"
#include "statistic/distributions.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"
#include "unitroot/averaged_distributions.hpp"
#include "unitroot/averages.hpp"
#include "unitroot/cips_programs.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

namespace {

/// Partial sums of residuals skip the rows that a gap costs, and so wander even in white noise.
/// Unless the stretches between gaps are well longer than the lags, CSB sees only that.
void require_long_stretches(const Coverage& coverage, const std::vector<UnitFit>& fits) {
  Index rows = 0, lost = 0;
  for (Index i = 0; i < coverage.units(); ++i)
    rows += fits[i].rows, lost += (coverage.runs(i).size() - 1) * (fits[i].lags + 1);
  if (rows >= 2 * lost) return;
  throw DataError(Cause::too_short,
                  "has so many gaps for these lags that CSB could not tell even white noise from a "
                  "random walk");
}

/// CP and CZ: equations 6.66 and 6.68, with p-values kept within [1e-6, 1 - 1e-6] as there.
std::array<double, 2> combine_pvalues(const std::vector<double>& statistics,
                                      const UnitDistributions& distributions) {
  constexpr double kBound = 4.753424308822899;
  double logs = 0, product = 1, probits = 0;
  for (std::size_t i = 0; i < statistics.size(); ++i) {
    const double z = std::clamp(distributions.of(i).probit(statistics[i]), -kBound, kBound);
    probits += z;
    product *= normal_cdf(z);
    if (product < 1e-250) logs += std::log(product), product = 1;
  }
  return {-2 * (logs + std::log(product)),
          probits / std::sqrt(static_cast<double>(statistics.size()))};
}

/// Whose p-value CIPS takes. Their tables are for one trend, and for y alone.
Conventions::Cips program_of(const Options& options, bool has_x) {
  const Conventions::Cips program = conventions_of(options.compat).cips;
  const bool tabulated = !has_x && options.trend.size() == 1 &&
                         (program != Conventions::Cips::pescadf || options.trend[0] != Trend::none);
  return tabulated ? program : Conventions::Cips::ours;
}

struct AveragedFindings {
  AveragedDistributions surfaces;
  std::optional<Distribution> published;  ///< of the headline, under another program's conventions
};

class AverageAugmented : public Formula<AverageAugmented> {
 public:
  AverageAugmented(const Options& options, const Averaging& averaging, bool level, std::string key,
                   std::vector<Row> rows)
      : Formula(options, describe(options, averaging, std::move(key), std::move(rows))),
        averaging_(averaging),
        level_(level) {
    if (options.demean)
      throw OptionError("demean", "would remove the averages that this test uses");
  }

  /// Regresses dy on its lags and on the averages; with `level_`, also on y(-1).
  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    if (context.detailed) check(panel.sample);
    const CoveragePtr coverage = coverage_with_averages(panel.sample);
    const int variables = static_cast<int>(panel.sample.size());
    const LagPlan plan(*coverage, options(), level_, variables * (1 + level_), variables);
    const auto averages = find_averages(panel, *coverage, plan, context.detailed);
    ByLane<Real, UnitFit> fits(panel);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const int terms = terms_of(unit.index), most = plan.lags[unit.index];
      const Series<Real> y =
          with_changes(unit.series(0, level_ && terms == 0).on(rows_of(*coverage, unit.index)));
      const Real lags = options().selects_lags() ? choose_lags(y, terms, most, averages) : most;
      for_each_value(lags, [&](int p, const Real& mask) {
        const typename Workspace<Real>::Scope scope(unit);
        Adf<Real> adf = averages.at(p).regression(y, terms, p, level_ && context.detailed);
        const Fit<Real> fit = adf.estimate({1.0 * p}, !level_, true);
        const Real statistic = level_ ? fit.t_ratio()
                                      : partial_sum_squares(adf.residuals(fit.coefficients)) /
                                            fit.rss * (fit.rows - fit.used) / fit.rows / fit.rows;
        fits.set(unit.index, [&](Lane lane) { return fit.of(lane, statistic); }, mask);
      });
    });
    const auto distributions_of = [&](Lane lane) {
      return AveragedDistributions(fits[lane], options(), panel.sample.x.size());
    };
    const Conventions::Cips program =
        level_ ? program_of(options(), variables > 1) : Conventions::Cips::ours;
    finish_lanes(panel, context, [&, curves = UnitDistributions()](Lane lane) mutable {
      Outcome outcome;
      outcome.unit_statistics = statistics_of(fits[lane]);
      outcome.values = {headline(outcome.unit_statistics)};
      if (level_ && !context.units_only) {
        // Lanes differ in their regressions only if they choose their lags.
        if (curves.curves.empty() || options().selects_lags())
          curves = distributions_of(lane).units(options());
        for (const double value : combine_pvalues(outcome.unit_statistics, curves))
          outcome.values.push_back(value);
      }
      if (program == Conventions::Cips::pescadf && !context.units_only) {
        const Moments null = pescadf_moments(options().trend[0], *coverage);
        outcome.values.push_back((outcome.values[0] - null.mean) / std::sqrt(null.variance));
      }
      if (!context.detailed) return outcome;
      if (!level_) require_long_stretches(panel.coverage(), fits[lane]);
      report_fits(outcome, fits[lane]);
      report_roots(outcome, fits[lane]);
      if (level_) {
        UnitPvalues own = pvalues_of_units(curves, outcome.unit_statistics, Tail::lower);
        outcome.units.emplace_back("pvalue", std::move(own.pvalues));
        outcome.units.emplace_back("critical_5", std::move(own.critical_values));
      }
      outcome.capped = plan.capped;
      AveragedFindings findings{distributions_of(lane), {}};
      if (program == Conventions::Cips::pescadf)
        findings.published = pescadf_distribution(options().trend[0], *coverage);
      if (program == Conventions::Cips::cipstest)
        findings.published =
            cipstest_distribution(options().trend[0], *coverage, fits[lane][0].lags);
      outcome.state = std::move(findings);
      return outcome;
    });
  }

  NullModel null_model(const Outcome&) const override {
    NullModel model;
    model.averages_x = true;
    return model;
  }

 private:
  virtual double headline(const std::vector<double>& units) const { return mean_of(units); }

  bool as_pescadf() const {
    return level_ && conventions_of(options().compat).cips == Conventions::Cips::pescadf;
  }

  int terms_of(Index unit) const { return std::max(0, options().terms_of(unit) - !level_); }

  void check(const Sample& sample) const {
    const auto& weights = averaging_.weights;
    if (!weights.empty() && static_cast<Index>(weights.size()) != sample.y.units())
      throw OptionError("weights", "must have one entry per unit");
    if (!std::all_of(weights.begin(), weights.end(), [](double w) { return w > 0 && w < 1e100; }))
      throw OptionError("weights", "must be positive and finite");
    for (std::size_t v = 0; v < sample.size(); ++v) {
      require_average(sample.variable(v).values, static_cast<int>(v),
                      averaging_weights(sample, averaging_, v).data());
    }
  }

  /// For each number of lags that some unit may have.
  template <class Real>
  std::map<int, Averages<Real>> find_averages(Panel<Real>& panel, const Coverage& coverage,
                                              const LagPlan& plan, bool detailed) const {
    std::map<int, std::vector<Rows>> rows;
    int terms = 2;
    for (Index i = 0; i < panel.units(); ++i) {
      terms = std::min(terms, terms_of(i));
      const int most = plan.lags[i];
      if (i > 0 && coverage.balanced() && most == plan.lags[i - 1]) continue;
      for (int p = options().selects_lags() ? 0 : most; p <= most; ++p)
        rows[p].insert(rows[p].end(), {{coverage.runs(i), p + 1}, {coverage.runs(i), most + 1}});
    }
    std::map<int, Averages<Real>> averages;
    for (const auto& [p, own] : rows) {
      const Averages<Real>* first = averages.empty() ? nullptr : &averages.begin()->second;
      Averages<Real>& added = averages
                                  .try_emplace(p, panel, coverage, averaging_, p, level_, terms > 0,
                                               as_pescadf(), first)
                                  .first->second;
      if (detailed) added.require_distinct(terms);
      added.share_products(own);
    }
    return averages;
  }

  /// Each candidate has its own averages, so they are fitted one by one on the largest's rows.
  template <class Real>
  Real choose_lags(const Series<Real>& y, int terms, int most,
                   const std::map<int, Averages<Real>>& averages) const {
    const LagChooser chooser(options());
    const Series<Real> level = y.lagged(1).on(y.rows.needing(most + 1));
    const Real level_ss = sum_of_squares(detrended(level, terms));
    const int rows = level.rows.count();
    const auto fit_at = [&](int p) {
      return averages.at(p).regression(y, terms, most, false).estimate({1.0 * p}, false, true);
    };
    if (averaging_.joint_lag_test) {
      if (most == 1 && as_pescadf()) return 0;  // xtcips never keeps its only lag
      const Fit<Real> largest = fit_at(most);
      Real fewest = most;
      for (int p = most - 1; p >= 0; --p) {
        const Fit<Real> fit = fit_at(p);
        const double dropped = largest.size - fit.size, left = rows - largest.size;
        const Real f = (fit.rss / largest.rss - 1) * (left / dropped);
        fewest = if_above(
            by_lane<Real>([&](Lane of) { return f_sf(std::max(0.0, 1.0 * of(f)), dropped, left); }),
            0.05, p, fewest);
      }
      return fewest;
    }
    Real best = 0, lowest = HUGE_VAL;
    for (int p = 0; p <= most; ++p) {
      const typename Workspace<Real>::Scope scope(*y.space);
      const Fit<Real> fit = fit_at(p);
      const Real score =
          !chooser.tests_last_lag()
              ? chooser.score<Real>(fit.rss, rows, fit.size, fit.slope, level_ss)
          : p == 0 ? 0
                   : if_above(chooser.keeps_last(fit.rss_by[fit.size - 1], fit.rss, rows, fit.size),
                              0, -p, HUGE_VAL);
      best = if_above(lowest, score, p, best), lowest = lesser(lowest, score);
    }
    return best;
  }

  static Traits describe(const Options& options, const Averaging& averaging, std::string key,
                         std::vector<Row> rows) {
    Traits traits{make_key(key, averaging.weights, averaging.weighted_x, averaging.detrend_x,
                           averaging.joint_lag_test),
                  std::move(rows)};
    traits.calibration = Traits::Calibration::reported;
    traits.cost = options.selects_lags() ? 12 : 2;
    return traits;
  }

  Averaging averaging_;
  bool level_;
};

class Cips final : public AverageAugmented {
 public:
  Cips(const Options& options, const Averaging& averaging, bool truncate)
      : AverageAugmented(options, averaging, true, make_key(std::string("cips"), truncate),
                         named_rows(options)),
        truncate_(truncate) {}

  Distribution distribution(std::size_t row, const Outcome& observed) const override {
    const auto& [distributions, published] = state_of<AveragedFindings>(observed);
    if (row == 0 && published) return *published;
    if (row == 3) return normal_distribution(Tail::lower);
    if (row == 0)
      return distributions.of(truncate_ ? AveragedDistribution::truncated
                                        : AveragedDistribution::cips);
    return distributions.of(row == 1 ? AveragedDistribution::cp : AveragedDistribution::cz);
  }

 private:
  /// An outcome leaves out the last row if there is an x.
  static std::vector<Row> named_rows(const Options& options) {
    std::vector<Row> rows{{"cips"}, {"cp", Tail::upper}, {"cz"}};
    if (program_of(options, false) == Conventions::Cips::pescadf) rows.push_back({"z_t_bar"});
    return rows;
  }

  double headline(const std::vector<double>& t) const override {
    const auto bounded = [&](Index i) { return truncated(t[i], options().trend_of(i)); };
    return truncate_ ? mean_of(by_unit(t.size(), bounded)) : mean_of(t);
  }

  bool truncate_;
};

class Csb final : public AverageAugmented {
 public:
  Csb(const Options& options, const Averaging& averaging)
      : AverageAugmented(options, averaging, false, "csb", {{"csb"}}) {}

  Distribution distribution(std::size_t, const Outcome& observed) const override {
    return state_of<AveragedFindings>(observed).surfaces.of(AveragedDistribution::csb);
  }
};

}  // namespace

StatisticPtr cips(const Options& options, const Averaging& averaging, bool truncate) {
  return std::make_shared<Cips>(options, averaging, truncate);
}

StatisticPtr csb(const Options& options, const Averaging& averaging) {
  return std::make_shared<Csb>(options, averaging);
}

}  // namespace panelroots
