// The textbook null distributions, as Law objects.
#pragma once

#include "panelroots/statistic.hpp"

namespace panelroots {

Law normal_law(Tail tail);
Law chi_square_law(double df);              ///< upper tail
Law student_law(double df);                 ///< lower tail
Law uniform_law();                          ///< for a statistic that is itself a p-value
Law curve_law(const QuantileCurve& curve);  ///< lower tail

}  // namespace panelroots
