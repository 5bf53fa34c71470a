// How many common factors a panel has.
#include "panel/prepare.hpp"
#include "panelroots/dependence.hpp"
#include "regression/factors.hpp"

namespace panelroots {

FactorChoice number_of_factors(const Sample& sample, const Factors& factors) {
  screen_units(sample.y, 0);
  require_balanced(sample.y, 0);
  if (sample.y.units() < 2)
    throw DataError(Cause::too_few_units, "has 1 unit, and factors need at least 2");
  return choose_factors(to_matrix(sample.y.values), factors, {});
}

}  // namespace panelroots
