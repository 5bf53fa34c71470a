// Replications in packs against the same replications drawn whole, in double precision.
#include <algorithm>

#include "check.hpp"
#include "inference/packs.hpp"
#include "inference/replication.hpp"
#include "null/bootstrap.hpp"
#include "null/signed_null.hpp"
#include "panelroots/panelroots.hpp"
#include "processes/gaussian.hpp"
#include "statistic/distributions.hpp"
#include "statistic/formula.hpp"

using namespace panelroots;

namespace {

struct NullShape {
  Index periods = 50, units = 7;
  int regressors = 0;
  bool ragged = false, dynamic = false, stationary = false, baseline = false;
  double anchor = 3, scale = 1;
};

std::shared_ptr<const Coverage> made_up_coverage(const NullShape& shape, Random& random) {
  Grid cells(shape.periods, shape.units);
  for (Index i = 1; shape.ragged && i < shape.units; ++i) {
    const Index first = random.below(shape.periods / 5), lost = random.below(shape.periods / 5);
    for (Index t = 0; t < shape.periods; ++t) {
      if (t < first || t >= shape.periods - lost || (i % 2 == 1 && random.below(60) == 0))
        cells(t, i) = kMissing;
    }
  }
  return std::make_shared<Coverage>(cells.view());
}

/// If dynamic: a common factor, seasonal filters, and links from each x into y.
SignedNull made_up_null(const NullShape& shape) {
  Random random(5, Purpose::process);
  SignedNull null;
  null.presample = shape.dynamic ? 15 : 0;
  const Index rows = null.presample + shape.periods;
  null.layout.y = {{nullptr, shape.periods, shape.units, 0, 0}, made_up_coverage(shape, random)};
  null.layout.x.assign(shape.regressors, null.layout.y);
  const auto uniforms = [&](double low, double high) {
    std::vector<double> values(shape.units);
    for (double& value : values) value = random.uniform(low, high);
    return values;
  };
  const auto filter = [&](Index lags) {
    Matrix coefficients = Matrix::Zero(lags, shape.units);
    for (Index j : {Index{0}, lags - 1})
      std::copy_n(uniforms(-0.3, 0.4).data(), shape.units, coefficients.row(j).begin());
    return coefficients;
  };
  const auto normals = [&](Index units) {
    return to_matrix(random.normal_grid(rows, units).view()).bottomRows(shape.periods).eval();
  };
  null.components.push_back({normals(1), {0.5}});
  null.variables.resize(shape.regressors + 1);
  for (int v = shape.regressors; v >= 0; --v) {
    Component component{normals(shape.units)};
    for (Index i = 0; i < shape.units; ++i)
      component.innovations.col(i) *= shape.scale * (1 + i % 3);
    if (shape.dynamic) {
      component.shared = {0, 0, 0, 0, 0.3}, component.roots = filter(2), component.ma = filter(4);
      component.links = {{0, 0, uniforms(0, shape.scale)}};
      for (std::size_t x = 1; v == 0 && x < null.components.size(); ++x) {
        for (int lag : {-1, 0, 1}) component.links.push_back({x, lag, uniforms(-0.5, 0.5)});
      }
    }
    if (shape.baseline)
      component.held = {
          {20, 1, 9 * shape.scale}, {21, 1, -7 * shape.scale}, {25, 4, 12 * shape.scale}};
    null.variables[v] = {
        {v > 0 || !shape.stationary, uniforms(shape.anchor, shape.anchor + 20 * shape.scale), {}},
        null.components.size()};
    if (shape.baseline) {
      null.variables[v].hold_lines(*null.layout.y.coverage, [&](Index) -> Vector {
        return shape.scale * Vector::LinSpaced(shape.periods, 1, shape.periods);
      });
      for (Index i = 0; null.variables[v].integrated && i < shape.units; ++i)  // the line's level
        null.variables[v].anchor[i] +=
            shape.scale * (whole_span(*null.layout.y.coverage, i).begin + 1);
    }
    null.components.push_back(std::move(component));
  }
  return null;
}

/// The outcome on one draw, which stands for the user's data.
Outcome observed_on(const Statistic& statistic, const NullSource& null) {
  Random random(2, Purpose::process);
  OwnedSample panel(null.design());
  null.draw(random, panel);
  return apply_statistic(statistic, panel.sample(), {{}, true});
}

std::vector<Outcome> replicated(const Statistic& statistic, const NullSource& null, bool in_packs,
                                Index first, Index last, int threads = 1) {
  const Outcome observed = observed_on(statistic, null);
  Replicator replicator{statistic, null, 1, Purpose::bootstrap, {threads}, &observed};
  replicator.in_packs = in_packs;
  std::vector<Outcome> outcomes(last - first);
  replicator.run(
      last, [&](Index r, const Outcome& outcome) { outcomes[r - first] = outcome; }, first);
  return outcomes;
}

bool within(double share, const std::vector<double>& a, const std::vector<double>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [&](double x, double y) {
    return std::abs(x - y) <= share * std::max(1.0, std::abs(y));
  });
}

/// Each of 20 replications agrees with its whole draw to 1%, and all but one to 0.2%. At least
/// `packed` of them did so in single precision. One that is done again in doubles has the very same
/// bits.
void check_packs(const StatisticPtr& statistic, const NullSource& null, int packed = 18) {
  const auto printed = [](const Outcome& outcome) {
    return outcome.unit_values.empty() ? outcome.unit_statistics : outcome.unit_values;
  };
  const auto packs = replicated(*statistic, null, true, 0, 20),
             whole = replicated(*statistic, null, false, 0, 20);
  const std::string name = statistic->traits().rows[0].name;
  for (Index r = 0, rough = 0; r < 20; ++r) {
    packed -= packs[r].values != whole[r].values;
    const auto agrees = [&](double share) {
      return within(share, packs[r].values, whole[r].values) &&
             within(share, printed(packs[r]), printed(whole[r]));
    };
    if (agrees(2e-3) || (agrees(1e-2) && rough++ == 0)) continue;
    throw CheckFailure(__FILE__, __LINE__,
                       name + " gives " + std::to_string(packs[r].values[0]) + " for " +
                           std::to_string(whole[r].values[0]));
  }
  if (packed > 0) throw CheckFailure(__FILE__, __LINE__, name + " lost its lanes");
}

/// Calls check(shape, options) on every mix of the features of a null, with each trend in turn.
template <class Check>
void for_null_shapes(Check check) {
  for (int mix = 0; mix < 24; ++mix) {
    NullShape shape;
    shape.ragged = mix & 1, shape.dynamic = mix & 2, shape.baseline = mix & 4;
    Options options;
    options.trend = {mix < 8 ? Trend::constant : mix < 16 ? Trend::linear : Trend::none};
    check(shape, options);
  }
}

}  // namespace

TEST(packs_match_the_adf_family) {
  for_null_shapes([](const NullShape& shape, Options options) {
    const SignedNull null = made_up_null(shape);
    for (LagRule rule : {LagRule::fixed, LagRule::aic, LagRule::bic, LagRule::hqic, LagRule::maic,
                         LagRule::t_stat, LagRule::by_length}) {
      options.lag_rule = rule;
      options.lags = {0, 1, 2, 3, 0, 1, 2};
      check_packs(ips(options), null);
    }
    options.lag_rule = LagRule::aic;
    for (Kernel kernel : {Kernel::bartlett, Kernel::quadratic_spectral}) {
      options.long_run.kernel = kernel;
      options.demean = !options.demean;
      check_packs(llc(options), null);
      check_packs(fisher(options), null);
      check_packs(fisher(options, UnitTest::phillips_perron), null);
      check_packs(single_series(options), null);
      if (!shape.ragged) check_packs(harris_tzavalis(options), null);
    }
  });
}

TEST(packs_match_hadri) {
  for_null_shapes([](NullShape shape, Options options) {
    if (options.trend[0] == Trend::none) options.trend = {Trend::constant}, options.demean = true;
    shape.stationary = true;
    check_packs(hadri(options), made_up_null(shape), 20);
    options.long_run = {Kernel::parzen, Bandwidth::fixed, shape.dynamic ? 4.0 : 0.0};
    check_packs(hadri(options, false), made_up_null(shape), 20);
  });
}

TEST(packs_match_the_tests_of_one_series) {
  for_null_shapes([](NullShape shape, Options options) {
    if (shape.baseline) return;  // its outliers belong to later units
    shape.units = 1, shape.regressors = shape.ragged ? 1 : 2;
    check_packs(engle_granger(options), made_up_null(shape));
    shape.regressors = 0, shape.stationary = true;
    if (options.trend[0] != Trend::none) check_packs(kpss(options), made_up_null(shape), 20);
  });
}

TEST(packs_match_gsadf) {
  for_null_shapes([](const NullShape& shape, const Options& trended) {
    Options options = default_options("gsadf");
    options.lags = {trended.terms_of(0)};
    check_packs(gsadf(options), made_up_null(shape), 20);
  });
}

TEST(packs_match_cips_and_csb) {
  for_null_shapes([](NullShape shape, Options options) {
    options.lag_rule = LagRule::by_length;
    shape.periods = 70;
    check_packs(cips(options), made_up_null(shape), 20);
    check_packs(csb(options), made_up_null(shape), 20);
    shape.regressors = 2;
    options.lag_rule = LagRule::fixed;
    options.lags = {0, 1, 2, 1, 0, 1, 2};
    const Averaging weighted{{1, 2, 3, 1, 2, 3, 9}, {1}};
    check_packs(cips(options, weighted, true), made_up_null(shape), 20);
    check_packs(csb(options, weighted), made_up_null(shape), 20);
  });
}

TEST(packs_match_the_cointegration_tests) {
  for_null_shapes([](NullShape shape, Options options) {
    shape.periods = 60;
    shape.regressors = shape.baseline ? 1 : 2;
    options.demean = shape.ragged && shape.baseline;
    SignedNull null = made_up_null(shape);
    Random random(9, Purpose::process);
    if (shape.dynamic) null.layout.x[0].coverage = made_up_coverage(shape, random);
    for (LagRule rule : {LagRule::bic, LagRule::aic, LagRule::fixed}) {
      options.lag_rule = rule;
      options.lags = {1};
      check_packs(pedroni(options), null);
      check_packs(westerlund(options, rule == LagRule::fixed), null);
      if (options.trend[0] == Trend::constant) check_packs(kao(options), null);
      options.long_run.kernel = Kernel::parzen;
    }
  });
}

TEST(packs_agree_on_kpss_around_breaks_and_curves) {
  NullShape shape;
  shape.stationary = shape.dynamic = true;
  for (const bool common_factor : {false, true})
    check_packs(fourier_kpss({}, 1, common_factor), made_up_null(shape));
  shape.ragged = true;
  for (const Shift shift : {Shift::level, Shift::both}) {
    Breaks breaks;
    breaks.shift = shift;
    check_packs(panel_kpss({}, breaks, shift == Shift::level), made_up_null(shape));
  }
}

TEST(packs_redo_a_unit_that_its_regressor_nearly_explains) {
  NullShape shape;
  shape.regressors = 1;
  SignedNull null = made_up_null(shape);
  null.components.back().links = {{1, 0, {0, 0, 0, 300, 0, 0, 0}}};
  check_packs(pedroni({}), null, 20);
  check_packs(westerlund({}), null, 20);
}

TEST(packs_keep_their_digits_at_any_scale_and_level) {
  for (const auto& [anchor, scale] : {std::pair{1e7, 1.0}, {1e-60, 1e-60}, {1e65, 1e60}}) {
    NullShape shape{300, 5};
    shape.ragged = shape.dynamic = true;
    shape.anchor = anchor, shape.scale = scale;
    const SignedNull null = made_up_null(shape);
    Options options = default_options("cips");
    check_packs(cips(options), null, 20);
    options.demean = true;
    check_packs(llc(options), null, 20);
    options.demean = false;
    options.trend = {Trend::none};
    check_packs(ips(options), null, 20);
  }
}

TEST(packs_redo_a_unit_that_barely_moves_or_ends_in_a_leap) {
  SignedNull null = made_up_null({});
  Matrix& innovations = null.components.back().innovations;
  for (Index t = 0; t < innovations.rows(); ++t) innovations(t, 2) *= t == 20 || t == 47;
  check_packs(cips(default_options("cips")), null, 20);
  innovations(innovations.rows() - 2, 4) =
      1e5;  // beside this, a float cannot hold the unit's level
  check_packs(ips({}), null, 0);
}

TEST(packs_give_the_same_pvalues) {
  NullShape shape{40, 20};
  shape.ragged = shape.dynamic = true;
  const SignedNull null = made_up_null(shape);
  for (const StatisticPtr& statistic : {ips({}), llc({}), cips(default_options("cips"))}) {
    std::vector<double> packed, whole;
    for (const bool in_packs : {true, false}) {
      for (const Outcome& outcome : replicated(*statistic, null, in_packs, 0, 999))
        (in_packs ? packed : whole).push_back(outcome.values.at(0));
    }
    std::sort(packed.begin(), packed.end());
    std::sort(whole.begin(), whole.end());
    const Distribution ours = empirical_distribution(packed.data(), 999, Tail::lower),
                       reference = empirical_distribution(whole.data(), 999, Tail::lower);
    for (std::size_t rank : {9, 49, 99, 499}) {
      const double value = 0.5 * (whole[rank] + whole[rank + 1]);
      CHECK(ours.pvalue(value) == reference.pvalue(value));
    }
  }
}

TEST(packs_depend_on_neither_threads_nor_ranges) {
  NullShape shape{400, 250};
  shape.ragged = true;
  const SignedNull null = made_up_null(shape);
  Options demeaned;
  demeaned.demean = true;
  for (const StatisticPtr& statistic : {ips(demeaned), cips(default_options("cips"))}) {
    const auto one = replicated(*statistic, null, true, 0, 60),
               many = replicated(*statistic, null, true, 5, 60, 3);
    for (std::size_t r = 5; r < one.size(); ++r) CHECK(one[r].values == many[r - 5].values);
  }
}

TEST(packs_match_the_other_unit_tests) {
  for_null_shapes([](const NullShape& shape, Options options) {
    const SignedNull null = made_up_null(shape);
    options.lag_rule = shape.baseline ? LagRule::maic : LagRule::aic;
    options.long_run = {shape.dynamic ? Kernel::quadratic_spectral : Kernel::parzen,
                        shape.baseline ? Bandwidth::andrews : Bandwidth::newey_west};
    for (const StatisticPtr& statistic :
         {fisher(options, UnitTest::df_gls), fisher(options, UnitTest::phillips_perron),
          llc(options), breitung(options, !shape.ragged), smith_bootstrap(options),
          union_test(options), cd(options)})
      check_packs(statistic, null);
    options.max_lags = 2;
    check_packs(cips(options), null);
    check_packs(granger(options, shape.dynamic), null);
  });
}

TEST(packs_match_the_tests_with_covariates) {
  using Source = Covariates::Source;
  for_null_shapes([](NullShape shape, Options options) {
    shape.anchor = -10;  // an instrument vanishes far from zero
    for (const Source source : {Source::principal_component, Source::mean_of_others})
      check_packs(pcadf(options, {source, 1, 0}), made_up_null(shape));
    check_packs(chang_iv(options), made_up_null(shape));
    shape.regressors = 1;
    SignedNull null = made_up_null(shape);
    check_packs(dumitrescu_hurlin(options), null);
    null.variables[1].integrated = false, null.variables[1].fixed = {};
    check_packs(pcadf(options, {Source::given, 1, 1}), null);
    check_packs(chang_song(options, {Source::given, 1, 1}), null);
  });
}

TEST(packs_match_the_factor_tests) {
  for_null_shapes([](NullShape shape, Options options) {
    if (shape.ragged) return;
    shape.units = 12, shape.regressors = 1;
    const SignedNull null = made_up_null(shape);
    const Factors factors{shape.dynamic + shape.baseline};
    options.long_run.kernel = Kernel::quadratic_spectral;
    for (const StatisticPtr& statistic :
         {panic(options, factors), moon_perron(options, factors), cpo(options, factors),
          ploberger_phillips(options, factors), panicca(options)})
      check_packs(statistic, null);
  });
}

TEST(packs_match_under_statas_conventions_and_a_search_over_leads) {
  for_null_shapes([](NullShape shape, Options options) {
    shape.periods = 60, shape.regressors = 2;
    const SignedNull null = made_up_null(shape);
    options.lag_rule = shape.baseline ? LagRule::t_stat : LagRule::maic;
    options.max_lags = 3;
    check_packs(westerlund(options, 1), null);
    check_packs(mccoskey_kao(options), null);
    check_packs(westerlund_vr(options), null);
    check_packs(cce_cointegration(options, 1 + shape.dynamic), null);
    check_packs(slope_homogeneity(options), null);
    check_packs(slope_homogeneity(options, 1, true), null);
    options.compat = Compat::stata, options.long_run.bandwidth = Bandwidth::newey_west;
    check_packs(pedroni(options), null);
    if (options.trend[0] == Trend::constant) check_packs(kao(options), null);
  });
}

TEST(packs_take_the_draws_of_any_null) {
  NullShape shape;
  shape.ragged = shape.dynamic = true;
  SignedNull null = made_up_null(shape);
  OwnedSample data(null.layout);
  Random random(3, Purpose::process);
  null.draw(random, data);
  Options demeaned;
  demeaned.demean = true;
  for (const StatisticPtr& statistic : {ips(demeaned), cips(default_options("cips"))}) {
    check_packs(statistic, GaussianSampler(data.sample(), {}), 20);
    check_packs(statistic, BootstrapSampler(data.sample(), {}, {}, Resampling::wild, 0, {}), 20);
  }
  null.independent_units = true;
  check_packs(cd({}), null, 20);
}

TEST(a_baseline_that_would_swamp_single_precision_is_drawn_whole) {
  SignedNull null = made_up_null({});
  null.variables[0].fixed.pattern = Matrix::Constant(1, 7, 1e6);
  CHECK(!pack_source(null, 0).make_panel);
  check_packs(ips({}), null, 0);
}
