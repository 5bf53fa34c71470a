#include "inference/laws.hpp"

#include <algorithm>
#include <cmath>

namespace panelroots {

namespace {

/// The x between `inside` and `outside` where a p-value that falls along the way equals `level`.
double invert_pvalue(const std::function<double(double)>& pvalue, double level, double inside,
                     double outside) {
  for (int step = 0; step < 44; ++step) {
    const double middle = 0.5 * (inside + outside);
    (pvalue(middle) > level ? inside : outside) = middle;
  }
  return 0.5 * (inside + outside);
}

}  // namespace

Law normal_law(Tail tail) {
  if (tail == Tail::both) {
    return {[](double z) { return 2 * probability_of(-std::abs(z)); },
            [](double level) { return -normal_quantile(level / 2); }};
  }
  const double sign = tail == Tail::lower ? 1 : -1;
  return {[sign](double z) { return probability_of(sign * z); },
          [sign](double level) { return sign * normal_quantile(level); }};
}

Law chi_square_law(double df) {
  const auto pvalue = [df](double x) { return std::max(chi_square_sf(x, df), 1e-300); };
  const double reach = 8 * std::sqrt(df) + 20;
  return {pvalue, [=](double level) {
            return invert_pvalue(pvalue, level, std::max(0.0, df - reach), df + reach);
          }};
}

Law student_law(double df) {
  const auto pvalue = [df](double t) { return std::max(student_cdf(t, df), 1e-300); };
  return {pvalue, [=](double level) { return invert_pvalue(pvalue, level, 10, -10); }};
}

Law uniform_law() {
  const auto same = [](double p) { return p; };
  return {same, same};
}

Law curve_law(const QuantileCurve& curve) {
  return {[curve](double t) { return curve.pvalue(t); },
          [curve](double level) { return curve.quantile(level); }};
}

std::vector<double> Statistic::combine(const double*, Index) const {
  throw std::logic_error("this statistic is not additive");
}

Law Statistic::law(std::size_t row, const Outcome&) const {
  return normal_law(traits_.rows[row].tail);
}

NullModel Statistic::null_model(const Outcome&) const {
  NullModel model;
  model.kind = traits_.null;
  return model;
}

void Statistic::calibrate(Outcome& outcome, const UnitLaws& unit_laws, bool detailed) const {
  if (!detailed) return;
  std::vector<double> pvalues;
  for (std::size_t i = 0; i < outcome.unit_statistics.size(); ++i)
    pvalues.push_back(unit_laws.of(i).pvalue(outcome.unit_statistics[i]));
  outcome.units.emplace_back("calibrated_pvalue", std::move(pvalues));
}

double Statistic::from_pivot(double pivot, const Outcome&) const { return pivot; }

Method Statistic::automatic_method(const Sample&, const Outcome&) const {
  return Method::simulated;
}

}  // namespace panelroots
