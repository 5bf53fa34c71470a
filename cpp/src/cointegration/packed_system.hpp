// UnitSystem for replications in packs.
#pragma once

#include "cointegration/system.hpp"
#include "packed/adf.hpp"
#include "packed/long_run.hpp"
#include "packed/statistic.hpp"

namespace panelroots {

class PackedSystem {
 public:
  static constexpr int kMostVariables = 12;
  /// y, then each x.
  using Series = std::array<PackedSeries, kMostVariables>;
  using Triangle = std::array<Pack, triangle(kMostVariables)>;

  static bool covers(const Sample& design, const Options& options);
  PackedSystem(const Sample& design, const Options& options);

  /// The cells in which every variable is observed.
  const Variable& complete() const { return complete_; }
  int variables() const { return variables_; }
  Rows rows(Index unit, int back = 0, int ahead = 0) const {
    return {complete_.coverage->runs(unit), back, ahead};
  }

  Series draw(UnitDraw& unit) const;
  /// y less slopes[j] times each x and less `terms` deterministics, whose coefficients come first,
  /// in the spare series `slot` and the next. The trend is the period less `middle`.
  PackedSeries residuals(UnitDraw& unit, const Series& series, const Pack* coefficients, int terms,
                         float middle, std::size_t slot) const;
  /// system_covariance of each dx and then dy, centred: the two-sided one, and if asked the short
  /// run. Uses the spare series from 0 on.
  Triangle change_covariance(UnitDraw& unit, const Series& series,
                             Triangle* short_run = nullptr) const;

  /// Calls redo(lane, sample) for each of `lanes`, with that lane's unit as a panel of its own in
  /// double precision. The lane is lost if it throws UnitFault or DataError.
  void redo(UnitDraw& unit, const Series& series, LaneSet lanes,
            const std::function<void(int, const Sample&)>& redo) const;

 private:
  const Options& options_;
  int variables_;
  Variable complete_;
};

/// Regresses the last of `size` variables on the others, from their products, each a sum of about
/// `rows` terms.
const PackFit& fit_triangle(PackedRegression& regression, const Pack* products, int size, int rows);

}  // namespace panelroots
