#include <cstdlib>
#include <cstring>

#include "simd/kernels.hpp"

namespace panelroots {
namespace simd {

namespace baseline {
extern const Kernels table;
}  // namespace baseline
namespace avx2 {
extern const Kernels table;
}  // namespace avx2
namespace avx512 {
extern const Kernels table;
}  // namespace avx512

namespace {

#ifdef PANELROOTS_X86_DISPATCH

enum class Width { baseline, avx2, avx512 };

struct CpuidLeaf {
  std::uint32_t eax, ebx, ecx, edx;
};

CpuidLeaf cpuid_leaf(std::uint32_t leaf) {
  CpuidLeaf r;
  __asm__ volatile("cpuid"
                   : "=a"(r.eax), "=b"(r.ebx), "=c"(r.ecx), "=d"(r.edx)
                   : "a"(leaf), "c"(0));
  return r;
}

/// A bit for each kind of register that the operating system saves when it switches threads.
std::uint32_t saved_registers() {
  std::uint32_t low, high;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
}

/// Asks the processor itself. __builtin_cpu_supports relies on a runtime library, which Clang for
/// Windows may leave out or never initialise.
Width widest_supported() {
  constexpr std::uint32_t kFmaXsaveAvx = 1u << 12 | 1u << 27 | 1u << 28;
  constexpr std::uint32_t kAvx2 = 1u << 5, kAvx512FDqVl = 1u << 16 | 1u << 17 | 1u << 31;
  constexpr std::uint32_t kYmmState = 0x06, kZmmState = 0xe6;
  const auto all = [](std::uint32_t bits, std::uint32_t wanted) {
    return (bits & wanted) == wanted;
  };
  if (cpuid_leaf(0).eax < 7 || !all(cpuid_leaf(1).ecx, kFmaXsaveAvx)) return Width::baseline;
  const std::uint32_t features = cpuid_leaf(7).ebx, saved = saved_registers();
  if (!all(features, kAvx2) || !all(saved, kYmmState)) return Width::baseline;
  return all(features, kAvx512FDqVl) && all(saved, kZmmState) ? Width::avx512 : Width::avx2;
}

#endif

const Kernels& best_kernels() {
#ifdef PANELROOTS_X86_DISPATCH
  const char* limit = std::getenv("PANELROOTS_ISA");
  const auto limited_to = [&](const char* name) { return limit && std::strcmp(limit, name) == 0; };
  const Width widest = widest_supported();
  if (widest != Width::baseline && !limited_to("baseline"))
    return widest == Width::avx512 && !limited_to("avx2") ? avx512::table : avx2::table;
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
