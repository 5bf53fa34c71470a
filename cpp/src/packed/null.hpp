// A SignedNull laid out for packs: unit by unit, in single precision, each on a scale near one.
#pragma once

#include "null/signed_null.hpp"
#include "packed/pack.hpp"
#include "runtime/execution.hpp"

namespace panelroots {

struct PackedComponent {
  struct Unit {
    int from, to;     ///< the rows that some variable reads
    int filter_from;  ///< no innovation comes before
    double scale;
  };

  PackedComponent(const Component& source, Index zeros);
  const float* innovations_of(Index unit) const {
    return innovations.data() + unit * stride + margin;
  }

  Index margin, stride;
  std::vector<Unit> units;
  std::vector<float> innovations;
  /// These have the same number of entries for each unit. Lags that no unit has are left out.
  std::vector<simd::PackLag> ma, ar;
  std::vector<float> link_weights;
  int ma_count = 0, ar_count = 0;
};

struct PackedVariable {
  std::vector<double> scales;
  std::vector<double> origins;          ///< the fixed part of each unit's first observation
  std::vector<float> baseline_changes;  ///< empty, or every period of each unit
  std::vector<double> mean_origins;     ///< if demeaned: by period, over the units observed
  std::vector<int> observed_units;      ///< if demeaned: by period
  double largest_scale = 0;
};

class PackedNull {
 public:
  /// Each period's mean is taken from the first `demeaned` variables. `null` must outlive this.
  PackedNull(const SignedNull& null, std::size_t demeaned, const Execution& execution);

  /// False where single precision, or one sign a period, cannot stand for the null.
  bool usable() const { return usable_; }

  const SignedNull& source;
  const std::size_t demeaned;
  const Index periods, rows;  ///< rows include the presample
  const Index margin;         ///< at least the longest lag
  std::vector<PackedComponent> components;
  std::vector<PackedVariable> variables;

 private:
  void find_rows();
  void scale(std::size_t c, const Execution& execution);
  PackedVariable assemble(std::size_t v);

  bool usable_;
};

}  // namespace panelroots
