#include "inference/unit_laws.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace panelroots {

TrendGroups::TrendGroups(const Options& options, Index units) {
  std::map<int, int> group_of_terms;
  for (Index i = 0; i < units; ++i) {
    const auto [entry, added] = group_of_terms.try_emplace(options.terms_of(i), sizes_.size());
    if (added) sizes_.push_back(0);
    ++sizes_[entry->second];
    group_of_unit_.push_back(entry->second);
  }
}

Index TrendGroups::smallest() const { return *std::min_element(sizes_.begin(), sizes_.end()); }

Grid TrendGroups::tabulate(const Grid& draws, bool wanted) const {
  Grid table(count(), QuantileCurve::kPoints + 1);
  for (Index group = 0; group < count(); ++group) {
    std::vector<double> own;
    own.reserve(draws.rows * sizes_[group]);
    for (Index r = 0; r < draws.rows; ++r) {
      for (Index i = 0; i < draws.cols; ++i) {
        if (group_of_unit_[i] == group) own.push_back(draws(r, i));
      }
    }
    const auto quantiles = QuantileCurve::from_draws(std::move(own)).quantiles();
    std::copy(quantiles.begin(), quantiles.end(), table.row(group));
  }
  if (!wanted) return table;
  const UnitLaws found = laws(table);
  double variance = 0;  // of the inverse normal statistic, which is 1 for independent units
  for (Index r = 0; r < draws.rows; ++r) {
    double sum = 0;
    for (Index i = 0; i < draws.cols; ++i) sum += found.of(i).probit(draws(r, i));
    variance += sum * sum / draws.cols / draws.rows;
  }
  if (variance < 1 + 2.5 * std::sqrt(2.0 / draws.rows)) return table;
  for (Index group = 0; group < count(); ++group)
    table(group, QuantileCurve::kPoints) = (variance - 1) / (draws.cols - 1);
  return table;
}

UnitLaws TrendGroups::laws(const Grid& table) const {
  UnitLaws result;
  for (Index group = 0; group < count(); ++group) {
    std::array<double, QuantileCurve::kPoints> quantiles;
    std::copy_n(table.row(group), quantiles.size(), quantiles.begin());
    result.curves.emplace_back(quantiles);
  }
  if (count() > 1) result.curve_of_unit = group_of_unit_;
  result.correlation = table(0, QuantileCurve::kPoints);
  return result;
}

}  // namespace panelroots
