// The cross-products of a regression, a replication in each lane. Only a column whose shift is
// unknown needs a pass over time against every other; see simd::Shift.
#include "simd/wide.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

/// Sums that fit in registers at once.
constexpr int kDotTile = kParts == 1 ? 12 : kParts == 2 ? 5 : 2;
/// Periods over which the columns stay in the nearest cache. Partial sums also round less.
constexpr Index kDotPeriods = 128;

/// One pass, which adds a . others[k] to *targets[k].
struct Dots {
  const Pack* a;
  const Pack* const* others;
  Pack* const* targets;
  int count;
  Pack *sum, *timed;  ///< if not null, for the products of `a` with 1 and with the trend
};

template <int Count, bool Timed>
void add_dots(const Dots& dots, Index from, Index to, float middle) {
  // Few sums would wait for each other, so odd and even periods get their own.
  constexpr int kWays = Count * kParts <= 5 ? 2 : 1;
  const Pack* const a = dots.a;
  const Pack* others[Count];
  Wide sums[kWays][Count], plain[kWays], timed[kWays], time = static_cast<float>(from) - middle;
  for (int k = 0; k < Count; ++k) others[k] = dots.others[k];
  for (int w = 0; w < kWays; ++w) {
    plain[w] = timed[w] = 0.0f;
    for (int k = 0; k < Count; ++k) sums[w][k] = 0.0f;
  }
  const auto add = [&](int w, Index t) {
    const Wide value = a[t];
    plain[w] = plain[w] + value;
    if (Timed) timed[w] = timed[w] + time * value;
    for (int k = 0; k < Count; ++k) sums[w][k] = sums[w][k] + value * others[k][t];
  };
  Index t = from;
  for (; t + kWays <= to; t += kWays, time = time + static_cast<float>(kWays)) {
    for (int w = 0; w < kWays; ++w) add(w, t + w);
  }
  if constexpr (kWays == 2) {
    if (t < to) add(0, t);
    timed[0] = timed[0] + timed[1] + plain[1];
    plain[0] = plain[0] + plain[1];
    for (int k = 0; k < Count; ++k) sums[0][k] = sums[0][k] + sums[1][k];
  }
  for (int k = 0; k < Count; ++k) put(*dots.targets[k], *dots.targets[k] + sums[0][k]);
  if (dots.sum) put(*dots.sum, *dots.sum + plain[0]);
  if (Timed) put(*dots.timed, *dots.timed + timed[0]);
}

template <int Count = kDotTile>
void add_tile(const Dots& dots, Index from, Index to, float middle) {
  if constexpr (Count > 1) {
    if (dots.count < Count) return add_tile<Count - 1>(dots, from, to, middle);
  }
  dots.timed ? add_dots<Count, true>(dots, from, to, middle)
             : add_dots<Count, false>(dots, from, to, middle);
}

/// Splits a pass into tiles of about equal width.
void add_tiles(Dots dots, Index from, Index to, float middle) {
  for (int left = dots.count; left > 0; left -= dots.count) {
    dots.count = left <= kDotTile ? left : left < 2 * kDotTile ? (left + 1) / 2 : kDotTile;
    add_tile(dots, from, to, middle);
    dots.others += dots.count;
    dots.targets += dots.count;
    dots.sum = dots.timed = nullptr;
  }
}

class ProductSums {
 public:
  ProductSums(const PackDesign& design, Pack* products)
      : design_(design),
        columns_(design.columns),
        terms_(design.terms),
        count_(design.count),
        size_(terms_ + count_),
        products_(products) {}

  void compute() {
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j <= i; ++j) put(products_[i * size_ + j], 0.0f);
    }
    plan();
    for (int r = 0; r < design_.run_count; ++r) {
      const Index from = design_.runs[2 * r] + design_.back,
                  to = design_.runs[2 * r + 1] - design_.ahead;
      if (from >= to) continue;
      for (Index t = from; t < to; t += kDotPeriods) {
        for (int p = 0; p < pass_count_; ++p)
          add_tiles(passes_[p], t, t + kDotPeriods < to ? t + kDotPeriods : to, design_.middle);
      }
      add_ends(from, to);
    }
    add_shifted();
  }

 private:
  /// Columns are numbered from 0, so the constant is -terms_.
  Pack& at(int a, int b) const {
    return products_[((a < b ? b : a) + terms_) * size_ + (a < b ? a : b) + terms_];
  }
  bool supplied(int a, int b) const { return columns_[a].shared && columns_[b].shared; }

  void plan() {
    int used = 0;
    for (int a = 0; a < count_; ++a) {
      const Shift shift = columns_[a].shift;
      if (shift == Shift::lagged) {
        lagged_[lagged_count_++] = a;
        continue;
      }
      if (shift == Shift::level) levels_[level_count_++] = a;
      const int first = used;
      for (int b = 0; b < count_; ++b) {
        const bool mine = columns_[b].shift == shift ? b >= a : shift == Shift::unknown;
        if (!mine || supplied(a, b)) continue;
        others_[used] = columns_[b].values;
        targets_[used++] = &at(a, b);
      }
      if (used == first) continue;
      const int terms = columns_[a].shared ? 0 : terms_;
      passes_[pass_count_++] = {columns_[a].values,
                                others_ + first,
                                targets_ + first,
                                used - first,
                                terms > 0 ? &at(a, -terms_) : nullptr,
                                terms > 1 ? &at(a, -1) : nullptr};
    }
  }

  /// The sums of the deterministics, and what each sum over [from, to) has that the same sum over
  /// [from + 1, to + 1) has not.
  void add_ends(Index from, Index to) {
    const float rows = static_cast<float>(to - from),
                start = static_cast<float>(from) - design_.middle;
    const float centre = start + 0.5f * (rows - 1);
    const auto add = [](Pack& target, const Wide& value) { put(target, target + value); };
    if (terms_ > 0) add(at(-terms_, -terms_), rows);
    if (terms_ > 1) {
      add(at(-1, -2), rows * centre);
      add(at(-1, -1), rows * (centre * centre + (rows * rows - 1) / 12));
    }
    for (int i = 0; i < lagged_count_; ++i) {
      const int a = lagged_[i];
      const Wide head = columns_[a].values[from], tail = columns_[a].values[to];
      const auto add_pair = [&](int b) {
        if (!supplied(a, b))
          add(at(a, b), head * columns_[b].values[from] - tail * columns_[b].values[to]);
      };
      for (int j = 0; j <= i; ++j) add_pair(lagged_[j]);
      for (int j = 0; j < level_count_; ++j) add_pair(levels_[j]);
      if (columns_[a].shared) continue;
      if (terms_ > 0) add(at(a, -terms_), head - tail);
      if (terms_ > 1) add(at(a, -1), head * start - tail * (start + rows));
    }
  }

  /// Adds the sums over [from + 1, to + 1), which are those of other columns over [from, to).
  void add_shifted() {
    for (int i = 0; i < lagged_count_; ++i) {
      const int a = lagged_[i], next = columns_[a].next;
      for (int j = 0; j <= i; ++j) {
        const int b = lagged_[j];
        if (!supplied(a, b)) put(at(a, b), Wide(at(a, b)) + at(next, columns_[b].next));
      }
    }
    for (int i = 0; i < lagged_count_; ++i) {
      const int a = lagged_[i], next = columns_[a].next;
      const auto add_growing = [&](int b, int growth) {
        put(at(a, b), Wide(at(a, b)) + at(next, growth) + at(next, b));
      };
      for (int j = 0; j < level_count_; ++j) {
        if (!supplied(a, levels_[j])) add_growing(levels_[j], columns_[levels_[j]].next);
      }
      if (columns_[a].shared) continue;
      if (terms_ > 0) put(at(a, -terms_), Wide(at(a, -terms_)) + at(next, -terms_));
      if (terms_ > 1) add_growing(-1, -2);
    }
  }

  static constexpr int kPairs = kMostPackColumns * (kMostPackColumns + 1) / 2;
  const PackDesign& design_;
  const PackColumn* const columns_;
  const int terms_, count_, size_;
  Pack* const products_;
  int pass_count_ = 0, lagged_count_ = 0, level_count_ = 0;
  int lagged_[kMostPackColumns], levels_[kMostPackColumns];
  Dots passes_[kMostPackColumns];
  const Pack* others_[kPairs];
  Pack* targets_[kPairs];
};

}  // namespace

void pack_products(const PackDesign& design, Pack* products) {
  ProductSums sums(design, products);
  sums.compute();
}

void pack_lag_products(const Pack* a, const Pack* b, Index from, Index to, int count, Pack* out) {
  const Pack* others[kDotTile];
  Pack* targets[kDotTile];
  for (int first = 0; first < count; first += kDotTile) {
    const int width = count - first < kDotTile ? count - first : kDotTile;
    for (int k = 0; k < width; ++k) {
      others[k] = b - (first + k);
      put(*(targets[k] = out + first + k), 0.0f);
    }
    add_tile({a, others, targets, width, nullptr, nullptr}, from, to, 0);
  }
}

}  // namespace panelroots::simd::PANELROOTS_ISA
