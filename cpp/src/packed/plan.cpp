#include "packed/plan.hpp"

#include <algorithm>

namespace panelroots {

using simd::PackColumn;

ProductPlan::ProductPlan(const simd::PackDesign& design)
    : terms_(design.terms), columns_(design.columns, design.columns + design.count) {
  add_passes();
  add_steps();
}

bool ProductPlan::serves(const simd::PackDesign& design) const {
  return design.terms == terms_ &&
         std::equal(columns_.begin(), columns_.end(), design.columns, design.columns + design.count,
                    [](const PackColumn& a, const PackColumn& b) {
                      return a.next == b.next && a.shift == b.shift && a.shared == b.shared;
                    });
}

simd::PackPlan ProductPlan::view() const {
  return {passes_.data(), partners_.data(), steps_.data(), static_cast<int>(passes_.size()),
          static_cast<int>(steps_.size())};
}

void ProductPlan::add_passes() {
  const int count = static_cast<int>(columns_.size());
  for (int a = 0; a < count; ++a) {
    const PackColumn& own = columns_[a];
    const int first = static_cast<int>(partners_.size());
    for (int b = 0; own.shift != simd::Shift::lagged && b < count; ++b) {
      const bool mine = columns_[b].shift == own.shift ? b >= a : own.shift == simd::Shift::unknown;
      if (mine && !(own.shared && columns_[b].shared))
        partners_.push_back({b, entry(terms_ + a, terms_ + b)});
    }
    const int last = static_cast<int>(partners_.size());
    if (last > first) passes_.push_back({a, first, last});
  }
}

void ProductPlan::add_steps() {
  // Here columns are numbered from the deterministics on. The constant stays as it is, and the
  // trend grows by it. Pairs of lagged columns come first, since levels need them.
  const int size = terms_ + static_cast<int>(columns_.size()), zero = triangle(size);
  for (const bool lagged_pairs : {true, false}) {
    for (int a = terms_; a < size; ++a) {
      const PackColumn& own = columns_[a - terms_];
      const int next = terms_ + own.next;
      for (int b = 0; own.shift == simd::Shift::lagged && b < size; ++b) {
        const PackColumn other = b < terms_
                                     ? PackColumn{nullptr, 0, 0, -terms_, simd::Shift::level, true}
                                     : columns_[b - terms_];
        if (own.shared && other.shared) continue;
        const int other_next = entry(next, terms_ + other.next);
        if (lagged_pairs && other.shift == simd::Shift::lagged && b <= a)
          steps_.push_back({entry(a, b), a, b, other_next, zero});
        if (lagged_pairs || other.shift != simd::Shift::level) continue;
        const bool constant = b == 0 && terms_ > 0;
        steps_.push_back({entry(a, b), a, b, entry(next, b), constant ? zero : other_next});
      }
    }
  }
}

}  // namespace panelroots
