#include "null/assembly.hpp"

namespace panelroots {

void FixedPart::add(const MatrixRef& more_factors, const MatrixRef& more_loadings) {
  const Index more = more_factors.cols(), rank = factors.cols() + more;
  factors.conservativeResize(more_factors.rows(), rank), factors.rightCols(more) = more_factors;
  loadings.conservativeResize(more_loadings.rows(), rank), loadings.rightCols(more) = more_loadings;
}

void FixedPart::write(Index unit, Eigen::Ref<Vector> out) const {
  if (pattern.size() == 0) out.setZero();
  for (Index t = 0; pattern.size() > 0 && t < out.size(); t += pattern.rows())
    std::copy_n(&pattern(0, unit), std::min(pattern.rows(), out.size() - t), &out[t]);
  for (Index k = 0; k < factors.cols(); ++k) out += loadings(unit, k) * factors.col(k);
}

void Assembly::hold_lines(const Coverage& coverage, const std::function<Vector(Index)>& line_of) {
  Vector slopes = Vector::Zero(coverage.units());
  for (Index i = 0; i < slopes.size(); ++i) {
    const auto [first, end] = whole_span(coverage, i);
    if (first == end) continue;
    const Vector line = line_of(i);
    slopes[i] = (line[end - 1] - line[first]) / std::max(end - 1 - first, 1);
    if (!integrated) anchor[i] += line[first] - slopes[i] * first;
  }
  const Index periods = coverage.periods();
  fixed.add(integrated ? Vector::Ones(periods).eval() : Vector::LinSpaced(periods, 0, periods - 1),
            slopes);
}

void Assembly::build(const Grid& steps, Index first, const Coverage& coverage, Grid& out) const {
  const auto row = [&](Index t) { return Eigen::Map<Vector>(out.row(t) + first, steps.cols); };
  for (Index t = 0; t < out.rows; ++t)
    std::copy_n(steps.row(steps.rows - out.rows + t), steps.cols, row(t).data());
  Vector own(out.rows), shift = Eigen::Map<const Vector>(&anchor[first], steps.cols);
  for (Index i = first; !fixed.empty() && i < first + steps.cols; ++i) {
    fixed.write(i, own);
    for (Index t = 0; t < out.rows; ++t) out(t, i) += own[t];
  }
  for (Index t = 1; integrated && t < out.rows; ++t) row(t) += row(t - 1);
  for (Index k = 0; integrated && k < steps.cols; ++k)
    shift[k] -= out(whole_span(coverage, first + k).begin, first + k);
  for (Index t = 0; t < out.rows; ++t) row(t) += shift;
}

}  // namespace panelroots
