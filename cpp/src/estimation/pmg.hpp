// The pooled mean group's likelihood (Pesaran, Shin and Smith 1999), and its highest peak.
#pragma once

#include "linalg/dense.hpp"

namespace panelroots {

/// One unit of d = speed (l - theta'x) + e, where d is dy and l is y(-1).
struct CorrectionMoments {
  Matrix products;  ///< of each x, l and d, purged of the short-run terms
  double rows;
};

/// The same unit at one theta, with z = l - theta'x and the best speed.
struct UnitCorrection {
  UnitCorrection(const CorrectionMoments& unit, const Vector& theta);

  double speed, rss, z_ss;
  Vector xz, xe;  ///< x'z, and x' times the residuals

  /// The information on theta, times the errors' variance.
  Matrix information(const CorrectionMoments& unit) const;
};

double log_likelihood(double rss, double rows);

struct PmgPeak {
  Vector theta;
  double log_likelihood;
};

/// The distinct peaks that are reached from `starts`, the highest first.
std::vector<PmgPeak> pmg_peaks(const std::vector<CorrectionMoments>& units,
                               const std::vector<Vector>& starts);

}  // namespace panelroots
