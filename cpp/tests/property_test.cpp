// Seeded random panels, layouts and options.
#include <algorithm>

#include "check.hpp"
#include "null/bootstrap.hpp"
#include "panelroots/panelroots.hpp"
#include "processes/gaussian.hpp"
#include "regression/adf.hpp"

using namespace panelroots;

namespace {

/// Holds its values in a random memory order.
struct RandomPanel {
  RandomPanel(Random& random, Index periods, Index units, bool holes) : storage(periods * units) {
    const bool by_rows = random.below(2), reversed = random.below(4) == 0;
    view = {storage.data(), periods, units, by_rows ? units : 1, by_rows ? 1 : periods};
    if (reversed) {
      view.data += (periods - 1) * view.period_stride;
      view.period_stride *= -1;
    }
    simulate::Autoregression process;
    process.ar = random.uniform(-0.6, 0.9);
    process.root = random.uniform(0.5, 1.04);
    process.factor = random.uniform(0, 2);
    const Grid y = simulate::autoregressive({units, periods, random.bits()}, process);
    const double scale = std::pow(10, random.uniform(-9, 9));
    for (Index i = 0; i < units; ++i) {
      const Index late = holes ? random.below(periods / 4 + 1) : 0,
                  early = holes ? random.below(periods / 6 + 1) : 0;
      const double drift = random.below(6) == 0 ? std::pow(10, random.uniform(-1, 3)) : 0,
                   level = random.uniform(-50, 50);
      for (Index t = 0; t < periods; ++t) {
        const bool absent = t < late || t >= periods - early || (holes && random.below(60) == 0);
        at(t, i) = absent ? kMissing : scale * (y(t, i) + level + drift * t);
      }
    }
  }

  double& at(Index t, Index i) {
    return storage[view.data - storage.data() + t * view.period_stride + i * view.unit_stride];
  }

  std::vector<double> storage;
  PanelView view;
};

Options random_options(Random& random, Index units) {
  Options options;
  options.lag_rule = static_cast<LagRule>(random.below(7));
  options.max_lags = static_cast<int>(random.below(16)) - 1;
  options.trend.resize(random.below(4) == 0 ? units : 1);
  options.lags.resize(random.below(4) == 0 ? units : 1);
  for (Trend& trend : options.trend) trend = static_cast<Trend>(random.below(3));
  for (int& lags : options.lags) lags = static_cast<int>(random.below(5));
  return options;
}

void check_same_units(const Findings& ours, const Findings& reference) {
  for (const auto& [name, column] : reference.units) {
    for (std::size_t i = 0; i < column.size(); ++i) {
      CHECK_NEAR(lookup(ours.units, name)[i], column[i],
                 name.rfind("serial", 0) == 0 ? 1e-6 : 1e-8);
    }
  }
}

StatisticPtr any_statistic(Index which, const Options& o, Random& random) {
  const bool flag = random.below(2);
  const Covariates covariates{Covariates::Source::given, static_cast<int>(random.below(3)),
                              static_cast<int>(random.below(2))};
  Factors factors;
  factors.count = static_cast<int>(random.below(4)) - 1;
  switch (which) {
    case 0:
      return llc(o);
    case 1:
      return ips(o, flag);
    case 2:
      return fisher(o, static_cast<UnitTest>(random.below(3)));
    case 3:
      return hadri(o, flag);
    case 4:
      return breitung(o, flag);
    case 5:
      return harris_tzavalis(o);
    case 6:
      return panic(o, factors);
    case 7:
      return moon_perron(o, factors, flag);
    case 8:
      return ploberger_phillips(o, factors);
    case 9:
      return cpo(o, factors);
    case 10:
      return chang_iv(o);
    case 11:
      return suradf(o);
    case 12:
      return smith_bootstrap(o);
    case 13:
      return cd(o, flag);
    case 14:
      return granger(o, flag);
    case 15:
      return pcadf(o, {static_cast<Covariates::Source>(random.below(3))});
    case 16:
      return cips(o, {{}, {}, flag});  // these and the rest get regressors
    case 17:
      return csb(o);
    case 18:
      return pcadf(o, covariates);
    case 19:
      return chang_song(o, covariates);
    case 20:
      return kao(o);
    case 21:
      return pedroni(o);
    case 22:
      return westerlund(o, flag);
    default:
      return mccoskey_kao(o);
  }
}

}  // namespace

TEST(the_simd_path_agrees_with_qr) {
  int compared = 0;
  for (std::uint64_t seed = 0; seed < 240; ++seed) {
    Random random(seed, Purpose::process, 1);
    const Index periods = 30 + random.below(90), units = 2 + random.below(18);
    const RandomPanel y(random, periods, units, random.below(2)), x(random, periods, 3, false);
    Options options = random_options(random, units), reference = options;
    reference.reference_solver = true;
    const Index kind = seed % 4;
    if (kind > 1) options.max_lags = reference.max_lags = 2;
    const Sample sample(y.view,
                        kind > 1 && seed % 8 > 3 ? std::vector{x.view} : std::vector<PanelView>{});
    const auto outcome = [&](const Options& o) {
      Inference inference;
      inference.method = Method::none;
      return run_test(*(kind == 0   ? ips(o)
                        : kind == 1 ? cd(o)
                        : kind == 2 ? cips(o)
                                    : csb(o)),
                      sample, inference)
          .outcome;
    };
    if (throws<DataError>([&] { outcome(reference); })) continue;
    check_same_units(outcome(options), outcome(reference));
    ++compared;
  }
  CHECK(compared > 200);
}

TEST(shifted_products_are_right_across_gaps) {
  Grid y = simulate::autoregressive({19, 80, 5});
  for (Index i = 0; i < y.cols; ++i) y(i, i) = y(79 - i, i) = y(40, i) = y(0, i) = kMissing;
  const Sample sample(y.view());
  DataPanel<double>(sample, {}).for_each_unit([](Unit<double>& unit) {
    Adf<double> adf(unit.series(0), 2, 3);
    adf.add_level().complete();
    const Series<double> level = unit.series(0).lagged(1).on(adf.rows());
    SeriesList<double> columns{deterministic_for(level, 0), deterministic_for(level, 1), level};
    for (int lag : {1, 2, 3, 0})
      columns.push_back(differences(unit.series(0)).lagged(lag).on(adf.rows()));
    for (int a = 0; a < adf.size(); ++a) {
      for (int b = 0; b <= a; ++b)
        CHECK_NEAR(adf.products()(a, b), dot(columns[a], columns[b]), 1e-10);
    }
  });
}

TEST(any_input_gives_a_valid_result_or_our_own_error) {
  int answered = 0;
  for (std::uint64_t seed = 0; seed < 480; ++seed) {
    Random random(seed, Purpose::process, 2);
    const Index periods = 1 + random.below(seed % 5 ? 50 : 12), units = 1 + random.below(9),
                which = seed % 24;
    const bool holes = random.below(3) == 0;
    RandomPanel y(random, periods, units, holes),
        x(random, periods, random.below(4) ? units : 1, holes);
    for (Index t = 0, odd = random.below(12); t < periods && odd < 3; ++t) {
      y.at(t, 0) = odd == 0   ? t > periods / 2
                   : odd == 1 ? std::pow(1.9, t) + y.at(t, 0)
                              : y.at(t, units - 1);
    }
    Options options = random_options(random, units);
    options.demean = random.below(6) == 0;
    options.compat = static_cast<Compat>(std::max<Index>(0, random.below(9) - 5));
    options.long_run = {static_cast<Kernel>(random.below(3)),
                        static_cast<Bandwidth>(random.below(4)), random.uniform(0, 70)};
    Inference inference;
    // Most runs skip the p-value, since the unit distributions take thousands of draws.
    inference.method = seed % 7 ? Method::none : static_cast<Method>(random.below(4));
    inference.resampling = static_cast<Resampling>(random.below(4));
    inference.reps = 19;
    try {
      const Sample sample(y.view, which > 15 ? std::vector{x.view} : std::vector<PanelView>{});
      const TestResult result = run_test(*any_statistic(which, options, random), sample, inference);
      for (double value : result.outcome.values) CHECK(std::isfinite(value));
      for (double p : result.pvalues) CHECK(p > 0 && p <= 1);
      for (const auto& [name, column] : result.outcome.units) {
        for (double value : column) CHECK(std::isfinite(value));
      }
      ++answered;
      if (which > 19)
        CHECK(std::isfinite(
            (seed % 2 ? fmols(sample, options) : dols(sample, options)).t_at_zero[0]));
    } catch (const std::invalid_argument&) {
    }
  }
  CHECK(answered > 140);
}

TEST(a_replication_leaves_each_units_printed_statistic) {
  const Grid y = simulate::autoregressive({6, 60, 1}), x = simulate::autoregressive({6, 60, 2});
  for (Index which = 0; which < 24; ++which) {
    Random random(which, Purpose::process, 3);
    const StatisticPtr statistic = any_statistic(which, {}, random);
    const Sample sample(y.view(), which > 15 ? std::vector{x.view()} : std::vector<PanelView>{});
    const Outcome observed = statistic->evaluate(sample, {{}, true});
    const Outcome again = statistic->evaluate(sample, {{}, false, false, &observed});
    const auto& left = again.unit_values.empty() ? again.unit_statistics : again.unit_values;
    const bool pairwise = which == 13 || which == 14;  // cd and granger
    CHECK(left.size() == (pairwise ? 0 : 6));
    for (std::size_t i = 0; i < left.size(); ++i)
      CHECK_NEAR(left[i], lookup(observed.units, "statistic")[i], 1e-9);
    const bool stationarity = which == 3 || which == 23;  // hadri and mccoskey_kao
    CHECK(statistic->traits().unit_tail == (stationarity ? Tail::upper : Tail::lower));
  }
}

TEST(an_error_carries_its_cause) {
  Grid y = simulate::autoregressive({4, 30, 1});
  const auto cause_of = [&](const StatisticPtr& statistic) {
    try {
      run_test(*statistic, Sample(y.view()));
    } catch (const DataError& error) {
      return error.problems.front().cause;
    }
    return Cause::other;
  };
  CHECK(cause_of(ips(with_lags({}, {20}))) == Cause::too_short);
  CHECK(cause_of(hansen_cadf({})) == Cause::not_one_series);
  y(3, 1) = kMissing;
  CHECK(cause_of(harris_tzavalis({})) == Cause::unbalanced);
  for (Index t = 0; t < y.rows; ++t) y(t, 2) = 1;
  CHECK(cause_of(ips({})) == Cause::no_variation);
}
