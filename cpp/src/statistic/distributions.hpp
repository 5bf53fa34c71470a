// The textbook null distributions, and that of a sample of draws, as Distribution objects.
#pragma once

#include "statistic/statistic.hpp"

namespace panelroots {

Distribution normal_distribution(Tail tail);
Distribution chi_square_distribution(double df);  ///< upper tail
Distribution student_distribution(double df);     ///< lower tail
Distribution uniform_distribution();              ///< for a statistic that is itself a p-value
Distribution curve_distribution(const QuantileCurve& curve);  ///< lower tail

/// The distribution of sorted `draws`: p = (count + 1) / (draws + 1). The draws must outlive it.
Distribution empirical_distribution(const double* draws, Index size, Tail tail);

/// Rejects only where both do: its p-value is the larger of theirs.
Distribution stricter_distribution(Distribution one, Distribution other, Tail tail);

}  // namespace panelroots
