// Checks and transformations that come before any statistic.
#pragma once

#include <limits>

#include "panelroots/panel.hpp"

namespace panelroots {

constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

/// Throws DataError naming every empty, too short, constant or exactly linear unit.
void screen_units(const Variable& variable, int index);

/// Where units whose changes grow a millionfold explain the `faults`, throws a DataError that names
/// them.
void refuse_explosive_units(const Variable& y, const std::vector<Problem>& faults);

/// Throws DataError, which names the units that lack periods, unless `variable` is balanced.
void require_balanced(const Variable& variable, int index);

/// Throws DataError unless every x is common to all units or has y's units.
void require_matching_units(const Sample& sample);

/// A sample whose variables can be replaced by matrices that it owns. Not copyable.
class OwnedSample {
 public:
  explicit OwnedSample(const Sample& source) : sample_(source), storage_(source.size()) {}
  OwnedSample(const OwnedSample&) = delete;
  OwnedSample& operator=(const OwnedSample&) = delete;

  const Sample& sample() const { return sample_; }
  /// Replaces variable `v` by values with the same missing cells.
  void replace(std::size_t v, Grid values);
  /// Replaces variable `v`, or appends it, and scans it.
  void assign(std::size_t v, Grid values);
  /// Storage for variable `v`, shaped like it, that the sample now points to.
  Grid& writable(std::size_t v);
  /// Writes NaN in the cells of owned variable `v` that its coverage leaves out.
  void blank_missing(std::size_t v);

 private:
  Sample sample_;
  std::vector<Grid> storage_;
};

/// Blanks, in every variable, the cells in which any variable is missing.
void keep_complete_cases(OwnedSample& sample);

/// Subtracts each period's cross-section mean from the first `variables` variables.
void demean(OwnedSample& sample, std::size_t variables);

}  // namespace panelroots
