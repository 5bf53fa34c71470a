#include "distributions/published.hpp"

#include <algorithm>

#include "panel/trends.hpp"

namespace panelroots {

namespace {

// clang-format off
// The last column is the limit; the first index is the trend.
constexpr double kLlcLengths[13] = {25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100, 250, 500};
constexpr double kLlcMeans[3][13] = {
    {0.004, 0.003, 0.002, 0.002, 0.001, 0.001, 0.001, 0.000, 0.000, 0.000, 0.000, 0.000, 0.000},
    {-0.554, -0.546, -0.541, -0.537, -0.533, -0.531, -0.527, -0.524, -0.521, -0.520, -0.518, -0.509, -0.500},
    {-0.703, -0.674, -0.653, -0.637, -0.624, -0.614, -0.598, -0.587, -0.578, -0.571, -0.566, -0.533, -0.500}};
constexpr double kLlcDeviations[3][13] = {
    {1.049, 1.035, 1.027, 1.021, 1.017, 1.014, 1.011, 1.008, 1.007, 1.006, 1.005, 1.001, 1.000},
    {0.919, 0.889, 0.867, 0.850, 0.837, 0.826, 0.810, 0.798, 0.789, 0.782, 0.776, 0.742, 0.707},
    {1.003, 0.949, 0.906, 0.871, 0.842, 0.818, 0.780, 0.751, 0.728, 0.710, 0.695, 0.603, 0.500}};

// [intercept, trend][lags][length]; 0 where the table is blank.
constexpr double kIpsLengths[10] = {10, 15, 20, 25, 30, 40, 50, 60, 70, 100};
constexpr double kIpsMeans[2][9][10] = {
    {{-1.504, -1.514, -1.522, -1.520, -1.526, -1.523, -1.527, -1.519, -1.524, -1.532},
     {-1.488, -1.503, -1.516, -1.514, -1.519, -1.520, -1.524, -1.519, -1.522, -1.530},
     {-1.319, -1.387, -1.428, -1.443, -1.460, -1.476, -1.493, -1.490, -1.498, -1.514},
     {-1.306, -1.366, -1.413, -1.433, -1.453, -1.471, -1.489, -1.486, -1.495, -1.512},
     {-1.171, -1.260, -1.329, -1.363, -1.394, -1.428, -1.454, -1.458, -1.470, -1.495},
     {0, 0, -1.313, -1.351, -1.384, -1.421, -1.451, -1.454, -1.467, -1.494},
     {0, 0, 0, -1.289, -1.331, -1.380, -1.418, -1.427, -1.444, -1.476},
     {0, 0, 0, -1.273, -1.319, -1.371, -1.411, -1.423, -1.441, -1.474},
     {0, 0, 0, -1.212, -1.266, -1.329, -1.377, -1.393, -1.415, -1.456}},
    {{-2.166, -2.167, -2.168, -2.167, -2.172, -2.173, -2.176, -2.174, -2.174, -2.177},
     {-2.173, -2.169, -2.172, -2.172, -2.173, -2.177, -2.180, -2.178, -2.176, -2.179},
     {-1.914, -1.999, -2.047, -2.074, -2.095, -2.120, -2.137, -2.143, -2.146, -2.158},
     {-1.922, -1.977, -2.032, -2.065, -2.091, -2.117, -2.137, -2.142, -2.146, -2.158},
     {-1.750, -1.823, -1.911, -1.968, -2.009, -2.057, -2.091, -2.103, -2.114, -2.135},
     {0, 0, -1.888, -1.955, -1.998, -2.051, -2.087, -2.101, -2.111, -2.135},
     {0, 0, 0, -1.868, -1.923, -1.995, -2.042, -2.065, -2.081, -2.113},
     {0, 0, 0, -1.851, -1.912, -1.986, -2.036, -2.063, -2.079, -2.112},
     {0, 0, 0, -1.761, -1.835, -1.925, -1.987, -2.024, -2.046, -2.088}}};
constexpr double kIpsVariances[2][9][10] = {
    {{1.069, 0.923, 0.851, 0.809, 0.789, 0.770, 0.760, 0.749, 0.736, 0.735},
     {1.255, 1.011, 0.915, 0.861, 0.831, 0.803, 0.781, 0.770, 0.753, 0.745},
     {1.421, 1.078, 0.969, 0.905, 0.865, 0.830, 0.798, 0.789, 0.766, 0.754},
     {1.759, 1.181, 1.037, 0.952, 0.907, 0.858, 0.819, 0.802, 0.782, 0.761},
     {2.080, 1.279, 1.097, 1.005, 0.946, 0.886, 0.842, 0.819, 0.801, 0.771},
     {0, 0, 1.171, 1.055, 0.980, 0.912, 0.863, 0.839, 0.814, 0.781},
     {0, 0, 0, 1.114, 1.023, 0.942, 0.886, 0.858, 0.834, 0.795},
     {0, 0, 0, 1.164, 1.062, 0.968, 0.910, 0.875, 0.851, 0.806},
     {0, 0, 0, 1.217, 1.105, 0.996, 0.929, 0.896, 0.871, 0.818}},
    {{1.132, 0.869, 0.763, 0.713, 0.690, 0.655, 0.633, 0.621, 0.610, 0.597},
     {1.453, 0.975, 0.845, 0.769, 0.734, 0.687, 0.654, 0.641, 0.627, 0.605},
     {1.627, 1.036, 0.882, 0.796, 0.756, 0.702, 0.661, 0.653, 0.634, 0.613},
     {2.482, 1.214, 0.983, 0.861, 0.808, 0.735, 0.688, 0.674, 0.650, 0.625},
     {3.947, 1.332, 1.052, 0.913, 0.845, 0.759, 0.705, 0.685, 0.662, 0.629},
     {0, 0, 1.165, 0.991, 0.899, 0.792, 0.730, 0.705, 0.673, 0.638},
     {0, 0, 0, 1.055, 0.945, 0.828, 0.753, 0.725, 0.689, 0.650},
     {0, 0, 0, 1.145, 1.009, 0.872, 0.786, 0.747, 0.713, 0.661},
     {0, 0, 0, 1.208, 1.063, 0.902, 0.808, 0.766, 0.728, 0.670}}};

constexpr double kTildeLengths[14] = {6, 7, 8, 9, 10, 15, 20, 25, 30, 40, 50, 100, 500, 1000};
constexpr double kTildeMeans[14] = {-1.125, -1.178, -1.214, -1.244, -1.274, -1.349, -1.395,
                                    -1.423, -1.439, -1.463, -1.477, -1.504, -1.526, -1.526};
constexpr double kTildeVariances[14] = {0.497, 0.506, 0.506, 0.527, 0.521, 0.565, 0.592,
                                        0.609, 0.623, 0.639, 0.656, 0.683, 0.704, 0.702};
constexpr Moments kTildeLimit = {-1.533, 0.706};

constexpr double kPesaranSizes[8] = {10, 15, 20, 30, 50, 70, 100, 200};
#include "distributions/tables/pesaran.inc"

// [trend][regressors - 1][Gt, Ga, Pt, Pa], as in Stata's xtwest (Persyn and Westerlund 2008).
constexpr Moments kWesterlundMoments[3][kWesterlundRegressors][4] = {
    {{{-0.9763, 1.0823}, {-3.8022, 20.6868}, {-0.5105, 1.3624}, {-1.0263, 8.3827}},
     {{-1.3816, 1.0981}, {-5.8239, 29.9016}, {-0.9370, 1.7657}, {-2.4988, 24.0223}},
     {{-1.7093, 1.0489}, {-7.8108, 39.0109}, {-1.3169, 1.7177}, {-4.2699, 39.8827}},
     {{-1.9789, 1.0576}, {-9.8791, 50.5741}, {-1.6167, 1.6051}, {-6.1141, 53.4518}},
     {{-2.1985, 1.0351}, {-11.7239, 58.9595}, {-1.8815, 1.4935}, {-8.0317, 63.2406}},
     {{-2.4262, 1.0409}, {-13.8581, 69.5967}, {-2.1256, 1.4244}, {-10.0074, 76.6757}}},
    {{{-1.7776, 0.8071}, {-7.1423, 29.6336}, {-1.4476, 0.9885}, {-4.2303, 19.7090}},
     {{-2.0349, 0.8481}, {-9.1249, 39.3428}, {-1.7131, 1.0663}, {-5.8650, 31.2637}},
     {{-2.2332, 0.8886}, {-10.9667, 49.4880}, {-1.9206, 1.1168}, {-7.4599, 42.9975}},
     {{-2.4453, 0.9119}, {-12.9561, 58.7035}, {-2.1484, 1.1735}, {-9.3057, 57.4844}},
     {{-2.6462, 0.9083}, {-14.9752, 67.9499}, {-2.3730, 1.1684}, {-11.3152, 69.4374}},
     {{-2.8358, 0.9236}, {-17.0673, 79.1093}, {-2.5765, 1.1589}, {-13.3180, 81.0384}}},
    {{{-2.3664, 0.6603}, {-12.0116, 46.2420}, {-2.1124, 0.7649}, {-8.9326, 37.5948}},
     {{-2.5284, 0.7070}, {-13.6324, 53.7428}, {-2.2876, 0.8137}, {-10.4874, 45.6890}},
     {{-2.7040, 0.7586}, {-15.5262, 64.5591}, {-2.4633, 0.8857}, {-12.1672, 57.9985}},
     {{-2.8639, 0.8228}, {-17.3648, 74.7403}, {-2.6275, 0.9985}, {-13.8889, 74.1258}},
     {{-3.0146, 0.8477}, {-19.2533, 84.7990}, {-2.7858, 0.9918}, {-15.6815, 81.3934}},
     {{-3.1710, 0.8599}, {-21.2479, 94.0024}, {-2.9537, 0.9898}, {-17.6515, 91.2392}}}};
// clang-format on

/// Linear between entries `first` and `last`, constant outside them.
double interpolate(const double* x, const double* y, int first, int last, double at) {
  at = std::clamp(at, x[first], x[last]);
  int k = first;
  while (k + 1 < last && x[k + 1] < at) ++k;
  return y[k] + (y[k + 1] - y[k]) * (at - x[k]) / (x[k + 1] - x[k]);
}

int next_pesaran_size(double size) {
  return static_cast<int>(std::lower_bound(kPesaranSizes, kPesaranSizes + 7, size) - kPesaranSizes);
}

/// Between two of Pesaran's sizes. plm spreads the values over one step fewer than there are.
template <class Value>
double as_plm_interpolates(double size, Value value) {
  const int k = next_pesaran_size(size);
  if (k == 0 || size >= kPesaranSizes[k]) return value(k);
  const double share =
      (size - kPesaranSizes[k - 1] - 1) / (kPesaranSizes[k] - kPesaranSizes[k - 1] - 1);
  return value(k - 1) + share * (value(k) - value(k - 1));
}

}  // namespace

LlcAdjustment llc_adjustment(Trend trend, double length, const Conventions& conventions) {
  // Other programs place the limit at 500; we approach it linearly in 1 / length.
  if (conventions.llc_adjustments == Conventions::Table::ours && length > 250)
    length = 500 - 250 * 250 / length;
  const int row = entry_of(trend);
  double deviations[13];
  std::copy_n(kLlcDeviations[row], 13, deviations);
  if (conventions.llc_misprint && trend == Trend::linear) deviations[3] = 0.971;
  return {interpolate(kLlcLengths, kLlcMeans[row], 0, 12, length),
          interpolate(kLlcLengths, deviations, 0, 12, length)};
}

Moments published_ips_moments(Trend trend, double length, int lags) {
  if (lags > 8) {
    throw OptionError("compat", "reads the published IPS table, which ends at 8 lags");
  }
  const int row = trend == Trend::linear ? 1 : 0, first = lags < 5 ? 0 : lags == 5 ? 2 : 3;
  return {interpolate(kIpsLengths, kIpsMeans[row][lags], first, 9, length),
          interpolate(kIpsLengths, kIpsVariances[row][lags], first, 9, length)};
}

Moments published_tilde_moments(double length) {
  if (length > kTildeLengths[13]) return kTildeLimit;
  return {interpolate(kTildeLengths, kTildeMeans, 0, 13, length),
          interpolate(kTildeLengths, kTildeVariances, 0, 13, length)};
}

Moments published_cadf_moments(Trend trend, double units, double periods) {
  const auto& table = kCadfMoments[trend == Trend::linear];
  const int t = next_pesaran_size(periods), n = next_pesaran_size(units);
  return {-0.01 * table[0][t][n], 1e-4 * table[1][t][n] * table[1][t][n]};
}

std::array<double, 3> published_cips_critical_values(Trend trend, double units, double periods,
                                                     bool as_plm) {
  std::array<double, 3> values;
  for (int level = 0; level < 3; ++level) {
    const auto& table = kCipsCriticalValues[entry_of(trend)][level];
    const auto at_length = [&](int t) {
      return as_plm_interpolates(units, [&](int n) { return 1.0 * table[t][n]; });
    };
    values[level] = -0.01 * (as_plm ? as_plm_interpolates(periods, at_length)
                                    : table[next_pesaran_size(periods)][next_pesaran_size(units)]);
  }
  return values;
}

std::vector<Moments> published_westerlund_moments(Trend trend, int regressors) {
  const Moments* first = kWesterlundMoments[entry_of(trend)][regressors - 1];
  return {first, first + 4};
}

}  // namespace panelroots
