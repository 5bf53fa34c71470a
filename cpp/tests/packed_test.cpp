// Replications in packs against the same replications drawn whole, in double precision.
#include <algorithm>

#include "check.hpp"
#include "inference/replication.hpp"
#include "packed/replicator.hpp"
#include "panelroots/panelroots.hpp"
#include "statistic/distributions.hpp"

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
    Grid coefficients(lags, shape.units);
    for (Index j : {Index{0}, lags - 1})
      std::copy_n(uniforms(-0.3, 0.4).data(), shape.units, coefficients.row(j));
    return coefficients;
  };
  null.components.push_back({random.normal_grid(rows, 1), Grid(1, 1, 0.5), {}, {}});
  null.variables.resize(shape.regressors + 1);
  for (int v = shape.regressors; v >= 0; --v) {
    Component component{random.normal_grid(rows, shape.units), {}, {}, {}};
    for (Index k = 0; k < rows * shape.units; ++k)
      component.innovations.values[k] *= shape.scale * (1 + k % shape.units % 3);
    if (shape.dynamic) {
      component.ar = filter(5), component.ma = filter(4);
      component.links = {{0, 0, uniforms(0, shape.scale)}};
      for (std::size_t x = 1; v == 0 && x < null.components.size(); ++x) {
        for (int lag : {-1, 0, 1}) component.links.push_back({x, lag, uniforms(-0.5, 0.5)});
      }
    }
    if (shape.baseline)
      component.held = {
          {20, 1, 9 * shape.scale}, {21, 1, -7 * shape.scale}, {25, 4, 12 * shape.scale}};
    null.variables[v] = {null.components.size(),
                         v > 0 || !shape.stationary,
                         uniforms(shape.anchor, shape.anchor + 20 * shape.scale),
                         {}};
    if (shape.baseline) {
      null.variables[v].baseline = Grid(shape.periods, shape.units, shape.scale);
      cumulate_rows(null.variables[v].baseline);
    }
    null.components.push_back(std::move(component));
  }
  return null;
}

/// Empty where the replication was lost.
std::vector<Outcome> in_packs(const Statistic& statistic, const SignedNull& null, Index first,
                              Index last, int threads = 1) {
  const auto replicator = PackedReplicator::make(statistic, null);
  CHECK(replicator);
  std::vector<Outcome> outcomes(last - first);
  replicator->run(1, Purpose::bootstrap, first, last, {threads},
                  [&](Index r, Outcome* outcome, int) {
                    if (outcome) outcomes[r - first] = *outcome;
                  });
  return outcomes;
}

Outcome drawn_whole(const Statistic& statistic, const SignedNull& null, Index replication) {
  Random random(1, Purpose::bootstrap, replication);
  OwnedSample panel(null.layout);
  null.draw(random, panel);
  return apply_statistic(statistic, panel.sample(), {});
}

/// All but `excused` of 20 replications agree. Rounding can tip a choice of lags or lose a lane.
void check_packs(const StatisticPtr& statistic, const SignedNull& null, int excused = 1) {
  const auto near = [](const std::vector<double>& a, const std::vector<double>& b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](double x, double y) {
      return std::abs(x - y) <= 2e-3 * std::max(1.0, std::abs(y));
    });
  };
  const auto printed = [](const Outcome& outcome) {
    return outcome.unit_values.empty() ? outcome.unit_statistics : outcome.unit_values;
  };
  const std::vector<Outcome> packed = in_packs(*statistic, null, 0, 20);
  for (Index r = 0; r < 20; ++r) {
    const Outcome whole = drawn_whole(*statistic, null, r);
    if (near(packed[r].values, whole.values) && near(printed(packed[r]), printed(whole))) continue;
    if (excused-- > 0) continue;
    throw CheckFailure(
        __FILE__, __LINE__,
        statistic->traits().rows[0].name + (packed[r].values.empty()
                                                ? " lost its lanes"
                                                : " gives " + std::to_string(packed[r].values[0]) +
                                                      " for " + std::to_string(whole.values[0])));
  }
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
    check_packs(hadri(options), made_up_null(shape), 0);
    options.long_run = {Kernel::parzen, Bandwidth::fixed, shape.dynamic ? 4.0 : 0.0};
    check_packs(hadri(options, false), made_up_null(shape), 0);
  });
}

TEST(packs_match_cips_and_csb) {
  for_null_shapes([](NullShape shape, Options options) {
    options.lag_rule = LagRule::by_length;
    shape.periods = 70;
    check_packs(cips(options), made_up_null(shape), 0);
    check_packs(csb(options), made_up_null(shape), 0);
    shape.regressors = 2;
    options.lag_rule = LagRule::fixed;
    options.lags = {0, 1, 2, 1, 0, 1, 2};
    const Averaging weighted{{1, 2, 3, 1, 2, 3, 9}, {1}};
    check_packs(cips(options, weighted, true), made_up_null(shape), 0);
    check_packs(csb(options, weighted), made_up_null(shape), 0);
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

TEST(packs_redo_a_unit_that_its_regressor_nearly_explains) {
  NullShape shape;
  shape.regressors = 1;
  SignedNull null = made_up_null(shape);
  null.components.back().links = {{1, 0, {0, 0, 0, 300, 0, 0, 0}}};
  check_packs(pedroni({}), null, 0);
  check_packs(westerlund({}), null, 0);
}

TEST(packs_keep_their_digits_at_any_scale_and_level) {
  for (const auto& [anchor, scale] : {std::pair{1e7, 1.0}, {1e-60, 1e-60}, {1e65, 1e60}}) {
    NullShape shape{300, 5};
    shape.ragged = shape.dynamic = true;
    shape.anchor = anchor, shape.scale = scale;
    const SignedNull null = made_up_null(shape);
    Options options = default_options("cips");
    check_packs(cips(options), null, 0);
    options.demean = true;
    check_packs(llc(options), null, 0);
    options.demean = false;
    options.trend = {Trend::none};
    check_packs(ips(options), null, 0);
  }
}

TEST(packs_redo_a_unit_that_barely_moves_or_ends_in_a_leap) {
  SignedNull null = made_up_null({});
  Grid& innovations = null.components.back().innovations;
  for (Index t = 0; t < innovations.rows; ++t) innovations(t, 2) *= t == 20 || t == 47;
  check_packs(cips(default_options("cips")), null, 0);
  innovations(innovations.rows - 2, 4) = 1e5;
  check_packs(ips({}), null, 0);
}

TEST(packs_give_the_same_pvalues) {
  NullShape shape{40, 20};
  shape.ragged = shape.dynamic = true;
  const SignedNull null = made_up_null(shape);
  for (const StatisticPtr& statistic : {ips({}), llc({}), cips(default_options("cips"))}) {
    std::vector<double> packed, whole;
    for (const Outcome& outcome : in_packs(*statistic, null, 0, 999)) {
      whole.push_back(drawn_whole(*statistic, null, static_cast<Index>(whole.size())).values[0]);
      packed.push_back(outcome.values.at(0));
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
    const auto one = in_packs(*statistic, null, 0, 60), many = in_packs(*statistic, null, 5, 60, 3);
    for (std::size_t r = 5; r < one.size(); ++r)
      CHECK(!one[r].values.empty() && one[r].values == many[r - 5].values);
  }
}

TEST(packs_decline_what_they_do_not_cover) {
  SignedNull null = made_up_null({});
  Options automatic;
  automatic.long_run.bandwidth = Bandwidth::andrews;
  CHECK(!PackedReplicator::make(*llc(automatic), null));
  CHECK(!PackedReplicator::make(*cips({}), null));
  null.variables[0].baseline = Grid(50, 7, 1e6);
  cumulate_rows(null.variables[0].baseline);
  CHECK(!PackedReplicator::make(*ips({}), null));
}
