// The sine transform of a series is a multiple of the cosine transform of its running sum. That
// takes one Fourier transform for two series (Makhoul 1980). A length with a prime factor above 5
// is transformed as a convolution of a longer one that has none (Bluestein 1970).
#include "linalg/sine_transform.hpp"

namespace panelroots {

namespace {

using Eigen::ArrayXcd;
using Parts = Eigen::Array2d;  // real and imaginary, in one register

Eigen::Map<Parts> parts_of(std::complex<double>& z) {
  return Eigen::Map<Parts>(reinterpret_cast<double*>(&z));
}

Parts times_i(const Parts& z) { return z.reverse() * Parts(-1, 1); }

bool has_small_factors(Index n) {
  for (const Index factor : {2, 3, 5}) {
    while (n % factor == 0) n /= factor;
  }
  return n == 1;
}

/// One pass of Stockham's self-sorting FFT, over `stride` interleaved transforms.
template <int kRadix>
void stockham_pass(ArrayXcd& from, ArrayXcd& to, const ArrayXcd& roots, Index& stride) {
  const Index part = roots.size() / kRadix, s = stride;
  std::complex<double>*const x = from.data(), *y = to.data();
  double cosines[kRadix], sines[kRadix];
  for (int k = 0; k < kRadix; ++k)
    cosines[k] = roots[k * part].real(), sines[k] = roots[k * part].imag();
  for (Index p = 0; p < part; p += s, y += kRadix * s) {
    Parts real[kRadix], imaginary[kRadix], a[kRadix], b[kRadix];
    for (int k = 1; k < kRadix; ++k) {
      real[k].setConstant(roots[k * p].real());
      imaginary[k] = roots[k * p].imag() * Parts(-1, 1);
    }
    for (Index q = 0; q < s; ++q) {
      for (int k = 0; k < kRadix; ++k) a[k] = parts_of(x[p + q + k * part]);
      if constexpr (kRadix == 2) {
        b[0] = a[0] + a[1], b[1] = a[0] - a[1];
      } else if constexpr (kRadix == 4) {
        const Parts even = a[0] - a[2], odd = times_i(a[1] - a[3]);
        b[0] = (a[0] + a[2]) + (a[1] + a[3]), b[2] = (a[0] + a[2]) - (a[1] + a[3]);
        b[1] = even - odd, b[3] = even + odd;
      } else {
        b[0] = a[0];
        for (int k = 1; 2 * k < kRadix; ++k) {
          Parts even = a[0] + cosines[k] * (a[1] + a[kRadix - 1]),
                odd = sines[k] * (a[1] - a[kRadix - 1]);
          if constexpr (kRadix == 5)
            even += cosines[2 * k] * (a[2] + a[3]), odd += sines[2 * k] * (a[2] - a[3]);
          b[0] += a[k] + a[kRadix - k];
          b[k] = even + times_i(odd), b[kRadix - k] = even - times_i(odd);
        }
      }
      parts_of(y[q]) = b[0];
      for (int k = 1; k < kRadix; ++k)
        parts_of(y[q + k * s]) = b[k] * real[k] + b[k].reverse() * imaginary[k];
    }
  }
  from.swap(to);
  stride *= kRadix;
}

}  // namespace

ArrayXcd unit_circle(Index count, double step) {
  ArrayXcd points(count);
  points[0] = 1;
  for (Index known = 1; known < count; known *= 2) {
    const Index more = std::min(known, count - known);
    points.segment(known, more) = points.head(more) * std::polar(1.0, step * known);
  }
  return points;
}

void SineTransform::fourier() {
  for (Index stride = 1; stride < work_.size();) {
    const Index left = work_.size() / stride;
    const auto pass = left % 4 == 0   ? stockham_pass<4>
                      : left % 2 == 0 ? stockham_pass<2>
                      : left % 3 == 0 ? stockham_pass<3>
                                      : stockham_pass<5>;
    pass(work_, spare_, roots_, stride);
  }
}

void SineTransform::prepare(Index length) {
  if (length == twist_.size()) return;
  Index size = has_small_factors(length) ? length : (2 * length + 14) / 16 * 16;
  while (!has_small_factors(size)) size += 16;
  if (size != roots_.size()) roots_ = unit_circle(size, -2 * kPi / size);
  work_.setZero(size), spare_.resize(size);
  twist_ = unit_circle(length, -kPi / 2 / length);
  twist_ *= twist_.imag() * std::sqrt(2.0 / length);
  if (size == length) return;
  const ArrayXcd circle = unit_circle(2 * length, -kPi / length);
  chirp_.resize(length);
  for (Index k = 0, square = 0; k < length; square += 2 * k++ + 1) {
    if (square >= 2 * length) square -= 2 * length;
    chirp_[k] = circle[square];
    work_[k] = work_[k == 0 ? 0 : size - k] = std::conj(chirp_[k]) * (1.0 / size);
  }
  fourier();
  kernel_ = work_;
}

void SineTransform::apply(Eigen::Ref<Matrix> columns) {
  const Index n = columns.rows();
  prepare(n + 1);
  const Index padding = work_.size() - n - 1;
  for (Index a = 0; a < columns.cols(); a += 2) {
    double *const one = &columns(0, a), *const other = &columns(0, a + (a + 1 < columns.cols()));
    Parts sum = parts_of(work_[0]) = Parts::Zero();
    for (Index t = 1; t <= n; ++t)
      parts_of(work_[t % 2 == 0 ? t / 2 : n - t / 2]) = sum += Parts(one[t - 1], other[t - 1]);
    if (padding > 0) work_.head(n + 1) *= chirp_, work_.tail(padding).setZero();
    fourier();
    if (padding > 0) {
      work_ = (work_ * kernel_).conjugate();
      fourier();
      work_.head(n + 1) = work_.head(n + 1).conjugate() * chirp_;
    }
    for (Index k = 1; k <= n; ++k) {
      const Parts own = parts_of(work_[k]), mirrored = parts_of(work_[n + 1 - k]);
      const Parts both =
          twist_[k].real() * (own + mirrored) + twist_[k].imag() * times_i(own - mirrored);
      other[k - 1] = both[1], one[k - 1] = both[0];
    }
  }
}

}  // namespace panelroots
