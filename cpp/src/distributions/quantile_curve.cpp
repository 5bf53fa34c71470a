#include <algorithm>
#include <cmath>
#include <numeric>

#include "panelroots/distributions.hpp"

namespace panelroots {

namespace {

/// Past this probit the tails grow logarithmically, so that no statistic reaches probability 0
/// and one explosive unit cannot outweigh a panel.
constexpr double kBend = 8;

double bend(double z) {
  const double size = std::abs(z);
  return size <= kBend ? z : std::copysign(kBend * (1 + std::log(size / kBend)), z);
}

double unbend(double z) {
  const double size = std::abs(z);
  return size <= kBend ? z : std::copysign(kBend * std::exp(size / kBend - 1), z);
}

double probit_at(int point) { return QuantileCurve::kFirstProbit + QuantileCurve::kStep * point; }

/// The values that sorting would put at `ranks`. They are dealt into bins of equal width, and only
/// the bins that hold one of those ranks are sorted.
std::vector<double> order_statistics(const std::vector<double>& values,
                                     const std::vector<std::size_t>& ranks) {
  double least = values[0], most = least;
  for (const double value : values) least = std::min(least, value), most = std::max(most, value);
  const std::size_t bins = 1 + std::min<std::size_t>(values.size() / 4, 8192);
  const double top = static_cast<double>(bins - 1), scale = top / (most - least);
  const auto bin_of = [&](double value) {
    return static_cast<std::ptrdiff_t>(std::min(top, (value - least) * scale));  // NaN gives `top`
  };
  std::vector<std::size_t> starts(bins + 1);
  for (const double value : values) ++starts[bin_of(value) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const auto bin_at = [&](std::size_t rank) {
    return std::upper_bound(starts.begin(), starts.end(), rank) - starts.begin() - 1;
  };
  std::vector<char> wanted(bins);
  for (const std::size_t rank : ranks) wanted[bin_at(rank)] = true;
  std::vector<double> kept, found;
  for (const double value : values) {
    if (wanted[bin_of(value)]) kept.push_back(value);
  }
  std::sort(kept.begin(), kept.end());
  for (const std::size_t rank : ranks) {
    const std::ptrdiff_t bin = bin_at(rank);
    const auto first = std::partition_point(kept.begin(), kept.end(),
                                            [&](double value) { return bin_of(value) < bin; });
    found.push_back(first[rank - starts[bin]]);
  }
  return found;
}

/// The cubic between two neighbouring quantiles, in a coordinate u that runs from 0 to 1.
struct Piece {
  using Points = std::array<double, QuantileCurve::kPoints>;
  static constexpr double kStep = QuantileCurve::kStep;

  Piece(const Points& q, const Points& slopes, int k)
      : width(q[k + 1] - q[k]), a(slopes[k] * width - kStep), b(slopes[k + 1] * width - kStep) {}
  double rise(double u) const { return u * (kStep + (1 - u) * ((1 - u) * a - u * b)); }
  double slope(double u) const { return kStep + a * (1 - u) * (1 - 3 * u) - b * u * (2 - 3 * u); }

  double width, a, b;
};

}  // namespace

QuantileCurve::QuantileCurve(const std::array<double, kPoints>& quantiles) : quantiles_(quantiles) {
  auto& q = quantiles_;
  for (int k = 1; k < kPoints; ++k)
    q[k] = std::max(q[k], q[k - 1] + 1e-9 * (1 + std::abs(q[k - 1])));
  // The harmonic mean of neighbouring secants keeps the cubic monotone (Fritsch and Butland 1984).
  for (int k = 1; k + 1 < kPoints; ++k) slopes_[k] = 2 * kStep / (q[k + 1] - q[k - 1]);
  slopes_[0] = kStep / (q[1] - q[0]);
  slopes_[kPoints - 1] = kStep / (q[kPoints - 1] - q[kPoints - 2]);
}

QuantileCurve QuantileCurve::from_draws(std::vector<double> draws) {
  if (draws.size() < 1000) throw std::invalid_argument("a quantile curve needs 1,000 draws");
  const double n = static_cast<double>(draws.size());
  int outer = 0;
  while (normal_cdf(probit_at(outer)) * n < 10) ++outer;
  std::array<double, kPoints> q{};
  const int last = kPoints - 1 - outer;
  std::vector<std::size_t> ranks;
  std::vector<double> shares;
  for (int k = outer; k <= last; ++k) {
    const double rank = normal_cdf(probit_at(k)) * (n + 1) - 1;
    const auto below = static_cast<std::size_t>(rank);
    ranks.insert(ranks.end(), {below, below + 1});
    shares.push_back(rank - std::floor(rank));
  }
  const std::vector<double> found = order_statistics(draws, ranks);
  for (std::size_t k = 0; k < shares.size(); ++k)
    q[outer + k] = (1 - shares[k]) * found[2 * k] + shares[k] * found[2 * k + 1];
  for (int k = 1; k <= outer; ++k) {
    q[outer - k] = q[outer] - k * (q[outer + 3] - q[outer]) / 3;
    q[last + k] = q[last] + k * (q[last] - q[last - 3]) / 3;
  }
  return QuantileCurve(q);
}

double QuantileCurve::probit(double statistic) const {
  const auto& q = quantiles_;
  if (!(statistic > q.front()))
    return bend(kFirstProbit + (statistic - q.front()) * slopes_.front());
  if (statistic >= q.back()) return bend(-kFirstProbit + (statistic - q.back()) * slopes_.back());
  int k = 0;
  for (int step = 32; step > 0; step /= 2) {
    k += q[std::min(k + step, kPoints - 1)] <= statistic ? step : 0;
  }
  const Piece piece(q, slopes_, k);
  return probit_at(k) + piece.rise((statistic - q[k]) / piece.width);
}

double QuantileCurve::from_probit(double probit) const {
  const double z = unbend(probit);
  if (!(z > kFirstProbit)) return quantiles_.front() + (z - kFirstProbit) / slopes_.front();
  if (z >= -kFirstProbit) return quantiles_.back() + (z + kFirstProbit) / slopes_.back();
  const int k = std::min(static_cast<int>((z - kFirstProbit) / kStep), kPoints - 2);
  const Piece piece(quantiles_, slopes_, k);
  // Newton's method; the piece is nearly straight, so two or three steps do.
  const double target = z - probit_at(k);
  double u = target / kStep;
  for (int step = 0; step < 20; ++step) {
    const double error = piece.rise(u) - target;
    if (std::abs(error) < 1e-13) break;
    u = std::clamp(u - error / piece.slope(u), 0.0, 1.0);
  }
  return quantiles_[k] + u * piece.width;
}

}  // namespace panelroots
