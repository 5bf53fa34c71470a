// CIPS, CP and CZ (Pesaran 2007), and CSB (Pesaran, Smith and Yamagata 2013).
#include <algorithm>

#include "inference/unit_distributions.hpp"
#include "panel/key.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"
#include "unitroot/averaged_distributions.hpp"
#include "unitroot/each_unit.hpp"
#include "unitroot/packed_averages.hpp"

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

class AverageAugmented : public Statistic, public Packable {
 public:
  AverageAugmented(const Options& options, const Averaging& averaging, bool level, std::string key,
                   std::vector<Row> rows)
      : Statistic(options, describe(options, averaging, std::move(key), std::move(rows))),
        averaging_(averaging),
        level_(level) {
    if (options.demean)
      throw std::invalid_argument("demean would remove the averages that this test uses");
  }

  Outcome evaluate(const Sample& sample, const Context& context) const final {
    AdfFits adf = fit_with_averages(sample, options(), averaging_, level_, context);
    Outcome outcome = finish(adf.fits);
    if (context.detailed) {
      if (!level_) require_long_stretches(*sample.y.coverage, adf.fits);
      report_fits(outcome, outcome.unit_statistics, adf.fits);
      report_roots(outcome, adf.fits);
      outcome.capped = std::move(adf.capped);
      outcome.state = AveragedDistributions(adf.fits, options(), sample.x.size());
    }
    return outcome;
  }

  std::unique_ptr<PackedStatistic> packed(const Sample& design) const final {
    return packed_with_averages(design, options(), averaging_, level_,
                                [this](const std::vector<UnitFit>& fits) { return finish(fits); });
  }

  NullModel null_model(const Outcome&) const override {
    NullModel model;
    model.averages_x = true;
    return model;
  }

 private:
  virtual Outcome finish(const std::vector<UnitFit>& fits) const = 0;

  static Traits describe(const Options& options, const Averaging& averaging, std::string key,
                         std::vector<Row> rows) {
    Traits traits{make_key(key, averaging.weights, averaging.weighted_x, averaging.detrend_x),
                  std::move(rows)};
    traits.calibration =  // only CIPS has rows that need the distribution
        traits.rows.size() > 1 ? Traits::Calibration::units : Traits::Calibration::reported;
    traits.cost = options.selects_lags() ? 12 : 2;
    return traits;
  }

  Averaging averaging_;
  bool level_;
};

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

class Cips final : public AverageAugmented, public HasUnitSurface {
 public:
  Cips(const Options& options, const Averaging& averaging, bool truncate)
      : AverageAugmented(options, averaging, true, make_key(std::string("cips"), truncate),
                         {{"cips"}, {"cp", Tail::upper}, {"cz"}}),
        truncate_(truncate) {}

  void calibrate(Outcome& outcome, const UnitDistributions& unit_distributions,
                 bool detailed) const override {
    for (const double value : combine_pvalues(outcome.unit_statistics, unit_distributions))
      outcome.values.push_back(value);
    if (detailed) report_unit_distribution(outcome, unit_distributions, Tail::lower);
  }

  UnitDistributions unit_surface(const Outcome& observed) const override {
    return state_of<AveragedDistributions>(observed).units(options());
  }

  Distribution distribution(std::size_t row, const Outcome& observed) const override {
    const auto& distributions = state_of<AveragedDistributions>(observed);
    if (row == 0)
      return distributions.of(truncate_ ? AveragedDistribution::truncated
                                        : AveragedDistribution::cips);
    // The units' distribution behind CP and CZ was simulated, in a wide panel from very few panels.
    // No replications absorb its error here, so they are judged as the shipped distribution would
    // make them.
    const double exact =
        combine_pvalues(observed.unit_statistics, distributions.units(options()))[row - 1];
    const double shown = row < observed.values.size() ? observed.values[row] : exact;
    return distributions.of(row == 1 ? AveragedDistribution::cp : AveragedDistribution::cz, shown,
                            exact);
  }

 private:
  Outcome finish(const std::vector<UnitFit>& fits) const override {
    Outcome outcome;
    outcome.unit_statistics = by_unit(fits.size(), [&](Index i) { return t_ratio(fits[i]); });
    const auto bounded = [&](Index i) {
      return truncated(outcome.unit_statistics[i], options().trend_of(i));
    };
    outcome.values.reserve(traits().rows.size());
    outcome.values.push_back(truncate_ ? mean_of(by_unit(fits.size(), bounded))
                                       : mean_of(outcome.unit_statistics));
    return outcome;
  }

  bool truncate_;
};

class Csb final : public AverageAugmented {
 public:
  Csb(const Options& options, const Averaging& averaging)
      : AverageAugmented(options, averaging, false, "csb", {{"csb"}}) {}

  void calibrate(Outcome& outcome, const UnitDistributions& unit_distributions,
                 bool detailed) const override {
    if (detailed) report_unit_distribution(outcome, unit_distributions, Tail::lower);
  }

  Distribution distribution(std::size_t, const Outcome& observed) const override {
    return state_of<AveragedDistributions>(observed).of(AveragedDistribution::csb);
  }

 private:
  Outcome finish(const std::vector<UnitFit>& fits) const override {
    Outcome outcome;
    outcome.unit_statistics = by_unit(fits.size(), [&](Index i) {
      const UnitFit& fit = fits[i];
      return fit.partial_sum_ss / fit.rss * (fit.rows - fit.coefficients) / fit.rows / fit.rows;
    });
    outcome.values = {mean_of(outcome.unit_statistics)};
    return outcome;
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
