#include "cointegration/standardised.hpp"

#include <algorithm>

#include "distributions/published.hpp"
#include "inference/cache.hpp"
#include "inference/replication.hpp"
#include "panel/key.hpp"
#include "panel/trends.hpp"
#include "processes/gaussian.hpp"
#include "regression/adf.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

constexpr int kShippedRegressors = 8;
constexpr Index kDrawsBeyondTable = 5000;

// clang-format off
/// [trend][regressors - 1][the rows of pedroni, westerlund and mccoskey_kao]
constexpr Moments kLimitMoments[3][kShippedRegressors][12] = {
#include "distributions/tables/cointegration_moments.inc"
};
/// Pedroni (2004), for one regressor and an intercept.
constexpr Moments kPedroniPublished[7] = {{-2.03, 0.66}, {-2.03, 0.66}, {-9.05, 35.98},
                                          {-1.73, 0.93}, {-1.73, 0.93}, {-6.02, 31.27}, {8.62, 60.75}};
/// Westerlund's variance ratios as Stata centres and scales them, in units of 1e-8; the pyxtpanel
/// project inferred these from its output. [linear trend][regressors - 1][group, panel]
constexpr int kRatioRegressors = 7;
constexpr Moments kVarianceRatioMoments[2][kRatioRegressors][2] = {
    {{{3084814, 52376}, {4417266, 161609}}, {{1946135, 27834}, {2952784, 142304}},
     {{1263815, 13093}, {1913412, 104175}}, {{885326, 6222}, {1290706, 51325}},
     {{647340, 3198}, {913085, 27744}},     {{488103, 1718}, {670546, 13565}},
     {{374555, 905}, {492034, 6230}}},
    {{{847774, 2145}, {1044646, 4747}},     {{655215, 1480}, {817416, 4034}},
     {{515983, 1031}, {643255, 2876}},      {{416246, 714}, {519797, 2354}},
     {{332133, 435}, {405747, 1263}},       {{272867, 297}, {331805, 895}},
     {{227169, 193}, {273211, 561}}}};
// clang-format on

Traits as_cointegration_test(Traits traits) {
  traits.demeans_x = traits.regresses_levels = true;
  traits.unit_tail = traits.rows[0].tail;
  traits.calibration = Traits::Calibration::reported;
  return traits;
}

}  // namespace

StandardisedStatistic::StandardisedStatistic(CointegrationTest test, const Options& options,
                                             Traits traits, Index terms)
    : LaneStatistic(options, as_cointegration_test(std::move(traits))),
      test_(test),
      trend_(common_trend(options)),
      terms_(terms) {}

void StandardisedStatistic::add_rows(Outcome& outcome, const Context& context) const {
  const Index units = outcome.terms.rows;
  if (context.detailed) moments(static_cast<int>(outcome.terms(0, terms_)), context.execution);
  std::vector<double> sums = sum_terms(outcome.terms, 0, units);
  outcome.values = combine(sums.data(), units);
  if (!context.detailed) return;
  for (double& sum : sums) sum /= units;
  const std::vector<double> raw = from_means(sums.data());
  for (std::size_t row = 0; row < raw.size(); ++row) {
    outcome.details.emplace_back(traits().rows[row].name,
                                 raw[row] * (printed_times_root_n(row) ? std::sqrt(units) : 1.0));
  }
}

std::vector<double> StandardisedStatistic::combine(const double* sums, Index units) const {
  std::vector<double> means(sums, sums + terms_);
  for (double& mean : means) mean /= units;
  std::vector<double> values = from_means(means.data());
  const auto limits = moments(static_cast<int>(std::lround(sums[terms_] / units)), {});
  for (std::size_t row = 0; row < values.size(); ++row) {
    values[row] = (values[row] - limits[row].mean) * std::sqrt(units / limits[row].variance);
  }
  return values;
}

std::vector<Moments> StandardisedStatistic::moments(int regressors,
                                                    const Execution& execution) const {
  const Index rows = static_cast<Index>(traits().rows.size());
  const bool ratios = test_ == CointegrationTest::westerlund_vr;
  if (ratios && trend_ != Trend::none && regressors <= kRatioRegressors) {
    std::vector<Moments> scaled;
    for (const Moments& m : kVarianceRatioMoments[trend_ == Trend::linear][regressors - 1])
      scaled.push_back({1e-8 * m.mean, 1e-8 * m.variance});
    return scaled;
  }
  if (test_ == CointegrationTest::westerlund && regressors <= kWesterlundRegressors &&
      conventions_of(options().compat).stata_cointegration)
    return published_westerlund_moments(trend_, regressors);
  if (!ratios && regressors <= kShippedRegressors) {
    constexpr int kFirstRow[] = {0, 7, 11};
    const bool published =
        test_ == CointegrationTest::pedroni && regressors == 1 && trend_ == Trend::constant;
    const Moments* first = published ? kPedroniPublished
                                     : kLimitMoments[entry_of(trend_)][regressors - 1] +
                                           kFirstRow[static_cast<int>(test_)];
    return {first, first + rows};
  }
  return *memoize(
      make_key(std::string("limit moments"), test_, trend_, regressors),
      [&] { return limit_moments(test_, trend_, regressors, kDrawsBeyondTable, 0, execution); },
      rows * sizeof(Moments));
}

std::vector<Moments> limit_moments(CointegrationTest test, Trend trend, int regressors, Index draws,
                                   std::uint64_t seed, const Execution& execution) {
  constexpr Index kUnits = 8;
  if (regressors < 1 || regressors > 500 || draws < 100 || draws > kMaxReps) {
    throw std::invalid_argument(
        "limit moments take 1 to 500 regressors and 100 to 10,000,000 draws");
  }
  Options options = with_lags({}, {0});
  options.trend = {trend};
  options.long_run.bandwidth = Bandwidth::fixed;
  const StatisticPtr made = test == CointegrationTest::pedroni         ? pedroni(options)
                            : test == CointegrationTest::westerlund    ? westerlund(options)
                            : test == CointegrationTest::westerlund_vr ? westerlund_vr(options)
                                                                       : mccoskey_kao(options);
  const auto& statistic = static_cast<const StandardisedStatistic&>(*made);
  const Index periods = std::max(1000, 50 * regressors), panels = draws / kUnits;
  Sample design;
  design.y = {{nullptr, periods, kUnits, 0, 0}, std::make_shared<Coverage>(periods, kUnits)};
  design.x.assign(regressors, design.y);
  const GaussianSampler sampler(design, statistic.null_model({}));
  Replicator replicator{statistic, sampler, seed, Purpose::moments, execution};
  replicator.units_only = true;
  std::vector<Grid> parts(panels);
  replicator.run(panels,
                 [&](Index panel, const Outcome& outcome) { parts[panel] = outcome.terms; });

  Matrix terms(panels * kUnits, parts[0].cols);
  for (Index p = 0; p < panels; ++p)
    terms.middleRows(p * kUnits, kUnits) = to_matrix(parts[p].view());
  const Vector means = terms.colwise().mean().transpose();
  const std::vector<double> centre = statistic.from_means(means.data());

  // The delta method: the variance of each row's linear approximation in the terms.
  Matrix gradient(terms.cols(), static_cast<Index>(centre.size()));
  for (Index k = 0; k < terms.cols(); ++k) {
    terms.col(k).array() -= means[k];
    const double step = 1e-6 * (std::abs(means[k]) + terms.col(k).norm() / std::sqrt(terms.rows()));
    Vector moved = means;
    moved[k] += step;
    const std::vector<double> values = statistic.from_means(moved.data());
    for (Index row = 0; row < gradient.cols(); ++row)
      gradient(k, row) = (values[row] - centre[row]) / step;
  }
  const Matrix linear = product(terms, gradient);
  std::vector<Moments> result;
  for (Index row = 0; row < linear.cols(); ++row) {
    result.push_back({centre[row], sum_of_squares(linear.col(row)) / linear.rows()});
  }
  return result;
}

std::vector<Moments> simulate_limit_moments(CointegrationTest test, Trend trend, int regressors,
                                            Index draws, std::uint64_t seed, int threads) {
  return limit_moments(test, trend, regressors, draws, seed, execution_of(threads));
}

}  // namespace panelroots
