#include "unitroot/common_trends.hpp"

#include <algorithm>

#include "distributions/random.hpp"
#include "inference/cache.hpp"
#include "panel/key.hpp"
#include "regression/factors.hpp"
#include "regression/series.hpp"
#include "statistic/distributions.hpp"

namespace panelroots {

namespace {

constexpr Index kMqDraws = 1999;
constexpr Index kMqLongest = 250;  // periods at which the null distribution has settled

/// T (nu - 1), with nu the smallest root of the symmetrised VAR(1) matrix of y, after `bias` is
/// taken from its numerator.
double smallest_root(const Matrix& y, const Matrix& bias) {
  const Index n = y.rows() - 1;
  const Matrix along = cross(y.topRows(n), y.bottomRows(n)) - bias;
  const Matrix root = cholesky_factor(gram(y.topRows(n)));
  if (root.size() == 0) throw DataError(Cause::too_many_factors, "has collinear factors");
  const Matrix half = solve(root, along + along.transpose());
  const Matrix symmetric = 0.5 * solve(root, half.transpose());
  return y.rows() * (symmetric_spectrum(symmetric, false).values.minCoeff() - 1);
}

/// The VAR(1) coefficients of y, such that y(t)' = y(t-1)' B + error.
Matrix var_coefficients(const Matrix& y) {
  const Index n = y.rows() - 1;
  return solve(gram(y.topRows(n)), cross(y.topRows(n), y.bottomRows(n)));
}

/// MQc corrects for serial correlation with a Bartlett kernel over `window` lags.
double corrected_mq(const Matrix& y, Index window) {
  const Index n = y.rows() - 1;
  const Matrix e = y.bottomRows(n) - product(y.topRows(n), var_coefficients(y));
  Matrix bias = Matrix::Zero(y.cols(), y.cols());
  for (Index j = 1; j <= std::min(window, n - 1); ++j) {
    bias += (1 - j / (window + 1.0)) * cross(e.topRows(n - j), e.bottomRows(n - j));
  }
  return smallest_root(y, bias);
}

/// MQf filters y by a VAR(1) fitted to its differences.
double filtered_mq(const Matrix& y) {
  const Index n = y.rows() - 1;
  const Matrix filtered =
      y.bottomRows(n) - product(y.topRows(n), var_coefficients(panel_differences(y, false)));
  return smallest_root(filtered, Matrix::Zero(y.cols(), y.cols()));
}

Matrix without_deterministics(Matrix y, int terms) {
  for (Index c = 0; c < y.cols(); ++c) y.col(c) = detrended(y.col(c), terms);
  return y;
}

/// Sorted MQc and MQf for `trends` Gaussian random walks.
std::shared_ptr<const Grid> mq_null(Index periods, Index trends, int terms, Index window,
                                    const Execution& execution) {
  return memoize(make_key(std::string("mq"), periods, trends, terms, window), [&] {
    Grid draws(2, kMqDraws);
    parallel_for(kMqDraws, 64, execution, [&](Index first, Index last, int) {
      for (Index r = first; r < last; ++r) {
        Matrix steps(periods, trends);
        Random(0, Purpose::moments, r).fill_normal(steps.data(), steps.size());
        const Matrix y = without_deterministics(cumulated(std::move(steps)), terms);
        draws(0, r) = corrected_mq(y, window);
        draws(1, r) = filtered_mq(y);
      }
    });
    for (Index k = 0; k < 2; ++k) std::sort(draws.row(k), draws.row(k) + kMqDraws);
    return draws;
  });
}

}  // namespace

void report_common_trends(Outcome& outcome, const Matrix& factors, int terms, Index units,
                          const Execution& execution) {
  const Index count = factors.cols(), periods = factors.rows();
  if (std::min(periods, kMqLongest) < 2 * count + 6) {
    outcome.notes.push_back("There are too few periods for the MQ tests on this many factors.");
    return;
  }
  const Index window =
      4 * static_cast<Index>(std::ceil(std::pow(std::min(units, periods) / 100.0, 0.25)));
  const Matrix centred = without_deterministics(factors, terms);
  const Matrix rotated =
      count > 0 ? product(centred, symmetric_spectrum(gram(centred)).vectors) : centred;
  Grid table(count, 5);
  double trends[2] = {0, 0};
  for (Index m = count; m > 0; --m) {
    const Matrix y = rotated.leftCols(m);
    const auto draws = mq_null(std::min(periods, kMqLongest), m, terms, window, execution);
    double* row = table.row(count - m);
    row[0] = static_cast<double>(m);
    for (Index k = 0; k < 2; ++k) {
      row[1 + 2 * k] = k == 0 ? corrected_mq(y, window) : filtered_mq(y);
      row[2 + 2 * k] =
          empirical_distribution(draws->row(k), kMqDraws, Tail::lower).pvalue(row[1 + 2 * k]);
      if (row[2 + 2 * k] > 0.05) trends[k] = std::max(trends[k], row[0]);
    }
  }
  outcome.tables.emplace_back("mq", std::move(table));
  outcome.details.insert(outcome.details.end(),
                         {{"mqc_trends", trends[0]}, {"mqf_trends", trends[1]}});
}

}  // namespace panelroots
