// The sine transform of a series is a multiple of the cosine transform of its running sum. That
// takes one Fourier transform for two series (Makhoul 1980), which is done as a convolution so that
// its length may be prime (Bluestein 1970).
#include "linalg/sine_transform.hpp"

#include <complex>
#include <unsupported/Eigen/FFT>

namespace panelroots {

struct SineTransform::Plan {
  using Complex = std::complex<double>;

  void prepare(Index length) {
    if (length == chirp.size()) return;
    Index size = 2;
    while (size < 2 * length - 1) size *= 2;
    chirp.resize(length), twist.resize(length), kernel.resize(size), spectrum.resize(size);
    work.setZero(size);
    const double step = kPi / static_cast<double>(length);
    for (Index k = 0; k < length; ++k) {
      chirp[k] = std::polar(1.0, -step * static_cast<double>(k * k % (2 * length)));
      work[k] = work[(size - k) % size] = std::conj(chirp[k]) / static_cast<double>(size);
      const Complex half = std::polar(1.0, -step * static_cast<double>(k) / 2);
      twist[k] = half * half.imag() * std::sqrt(2.0 / static_cast<double>(length));
    }
    fft.fwd(kernel.data(), work.data(), size);
  }

  /// The Fourier transform of the head of `work`, in place.
  void fourier() {
    const Index length = chirp.size(), size = work.size();
    work.head(length) *= chirp;
    work.tail(size - length).setZero();
    fft.fwd(spectrum.data(), work.data(), size);
    spectrum = (spectrum * kernel).conjugate();
    fft.fwd(work.data(), spectrum.data(), size);
    work.head(length) = work.head(length).conjugate() * chirp;
  }

  Eigen::FFT<double> fft;
  Eigen::ArrayXcd chirp, twist, kernel, spectrum, work;
};

SineTransform::SineTransform() : plan_(std::make_unique<Plan>()) {}

SineTransform::~SineTransform() = default;

void SineTransform::apply(Eigen::Ref<Matrix> columns) {
  const Index n = columns.rows();
  plan_->prepare(n + 1);
  Eigen::ArrayXcd& z = plan_->work;
  for (Index a = 0; a < columns.cols(); a += 2) {
    const Index b = std::min(a + 1, columns.cols() - 1);
    Plan::Complex sum = z[0] = 0;
    for (Index t = 1; t <= n; ++t) {
      sum += Plan::Complex(columns(t - 1, a), columns(t - 1, b));
      z[t % 2 == 0 ? t / 2 : n - t / 2] = sum;
    }
    plan_->fourier();
    for (Index k = 1; k <= n; ++k) {
      const Plan::Complex mirrored = std::conj(z[n + 1 - k]);
      columns(k - 1, b) = (plan_->twist[k] * (z[k] - mirrored)).imag();
      columns(k - 1, a) = (plan_->twist[k] * (z[k] + mirrored)).real();
    }
  }
}

}  // namespace panelroots
