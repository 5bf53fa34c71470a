#include "simulation/signs.hpp"

namespace panelroots {

SignLaw::SignLaw(Index length, double mean_run, std::vector<SignScore> scores)
    : length_(length), mean_run_(mean_run), scores_(std::move(scores)) {}

void SignLaw::draw(Random& random, double* signs) const {
  std::uint64_t bits = 0;
  for (Index t = 0; t < length_; ++t, bits >>= 1) {
    if (t % 64 == 0) bits = random.bits();
    const bool continues = t > 0 && mean_run_ > 1 && random.uniform() * mean_run_ >= 1;
    signs[t] = continues ? signs[t - 1] : bits & 1 ? 1.0 : -1.0;
  }
}

}  // namespace panelroots
