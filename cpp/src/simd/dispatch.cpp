#include <cstdlib>
#include <cstring>

#include "simd/kernels.hpp"

namespace panelroots {
namespace simd {

namespace baseline {
extern const Kernels table;
}
namespace avx2 {
extern const Kernels table;
}
namespace avx512 {
extern const Kernels table;
}

namespace {

const Kernels& best_kernels() {
#ifdef PANELROOTS_X86_DISPATCH
  const char* limit = std::getenv("PANELROOTS_ISA");
  const auto limited_to = [&](const char* name) { return limit && std::strcmp(limit, name) == 0; };
  if (!limited_to("baseline") && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512vl");
    return wide && !limited_to("avx2") ? avx512::table : avx2::table;
  }
#endif
  return baseline::table;
}

}  // namespace

const Kernels& kernels() {
  static const Kernels& chosen = best_kernels();
  return chosen;
}

}  // namespace simd

}  // namespace panelroots
