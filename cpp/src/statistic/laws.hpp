// The textbook null distributions, and that of a sample of draws, as Law objects.
#pragma once

#include "panelroots/statistic.hpp"

namespace panelroots {

Law normal_law(Tail tail);
Law chi_square_law(double df);              ///< upper tail
Law student_law(double df);                 ///< lower tail
Law uniform_law();                          ///< for a statistic that is itself a p-value
Law curve_law(const QuantileCurve& curve);  ///< lower tail

/// The law of sorted `draws`: p = (count + 1) / (draws + 1). The draws must outlive it.
Law empirical_law(const double* draws, Index size, Tail tail);

/// Rejects only where both do: its p-value is the larger of theirs.
Law stricter_law(Law one, Law other, Tail tail);

}  // namespace panelroots
