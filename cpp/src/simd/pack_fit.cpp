// Least squares from cross-products, a replication in each lane.
//
// The products are bordered by a row that is 1 under the level and 0 elsewhere. Once k regressors
// are eliminated, that row holds minus the level's slope and minus its entry of the inverse
// matrix, and the response's diagonal entry is the RSS: one elimination fits every nested model.
#include "simd/wide.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

class Elimination {
 public:
  Elimination(const PackDesign& design, const PackModel& model, Pack* work, PackFit& fit)
      : design_(design), model_(model), last_(model.count), work_(work), fit_(fit) {}

  void copy(const Pack* products) {
    const int size = design_.terms + design_.count;
    for (int i = 0; i <= last_; ++i) {
      const int diagonal = i < last_ ? i : size - 1;
      const Pack* source = products + diagonal * size;
      Pack* target = row(i);
      for (int j = 0; j < i; ++j) put(target[j], source[j]);
      put(target[i], source[diagonal]);
    }
    put(fit_.added_rows, 0.0f);
    // A lagged column's products carry the rounding errors of those that they were derived from.
    const int terms = design_.terms;
    for (int i = 0; i < last_; ++i) {
      Wide largest = products[i * size + i];
      if (i >= terms && design_.columns[i - terms].shift == Shift::lagged) {
        const int next = design_.columns[i - terms].next + terms;
        const Wide source = next < i ? inherited_[next] : products[next * size + next];
        largest = if_above(source, largest, source, largest);
      }
      put(inherited_[i], largest);
    }
  }

  void widen() {
    for (int r = 0; r < design_.run_count; ++r) {
      const int begin = design_.runs[2 * r], end = design_.runs[2 * r + 1];
      for (int t = begin; t < end; ++t) {
        if (t == begin + design_.back && t < end - design_.ahead) t = end - design_.ahead;
        if (t < end) add_row(t, t - begin, end - 1 - t);
      }
    }
  }

  void eliminate() {
    const int last = last_, level = model_.level, rows = last + (level >= 0 ? 2 : 1);
    Pack* const border = row(last + 1);
    Pack floors[kMostPackColumns], column[kMostPackColumns + 1];
    for (int k = 0; k <= last; ++k) {
      const Wide own = row(k)[k], other = k < last ? Wide(inherited_[k]) : own;
      put(floors[k], Wide(model_.share) * if_above(other, own, other, own));
    }
    for (int k = 0; k <= last + 1; ++k) put(border[k], k == level ? 1.0f : 0.0f);
    Wide sound = 1.0f;
    for (int k = 0;; ++k) {
      put(fit_.rss[k], row(last)[last]);
      put(fit_.slope[k], Wide(0.0f) - border[last]);
      if (k == last) break;
      const Wide pivot = row(k)[k];
      Wide inverse = Wide(1.0f) / pivot, held = if_above(pivot, floors[k], sound, 0.0f);
      if (k >= model_.always) {
        inverse = if_above(model_.used[k], 0.0f, inverse, 0.0f);
        held = if_above(model_.used[k], 0.0f, held, sound);
      }
      sound = held;
      if (k == level) put(fit_.level_pivot, pivot);
      for (int i = k + 1, end = k < level ? last + 1 : rows; i < end; ++i) {
        Pack* const target = row(i);
        const Wide entry = target[k], factor = entry * inverse;
        put(column[i], entry);
        put(target[k], factor);
        for (int j = k + 1; j <= i; ++j) put(target[j], target[j] - factor * column[j]);
      }
    }
    sound = if_above(row(last)[last], floors[last], sound, 0.0f);
    put(fit_.level_ss, 0.0f);
    if (level >= 0) {
      const Wide level_ss = Wide(-1.0f) / border[last + 1];
      put(fit_.level_ss, level_ss);
      sound = if_above(level_ss, floors[level], sound, 0.0f);
    }
    put(fit_.sound, sound);
    fit_.count = last;
  }

  void back_substitute() {
    Pack* const b = fit_.coefficients;
    for (int k = 0; k < last_; ++k) put(b[k], row(last_)[k]);
    for (int i = last_ - 1; i > 0; --i) {
      const Wide known = b[i];
      const Pack* const factors = row(i);
      for (int k = 0; k < i; ++k) put(b[k], b[k] - known * factors[k]);
    }
  }

 private:
  Pack* row(int i) const { return work_ + i * (last_ + 2); }

  /// Adds period t, with this many observed periods around it, in the lanes that need no more.
  void add_row(int t, int before, int after) {
    Pack values[kMostPackColumns];
    Wide weight = 1.0f;
    for (int k = last_; k >= 0; --k) {
      const int c = k < last_ ? k - design_.terms : design_.count - 1;
      if (c < 0) {
        put(values[k], c == -design_.terms ? 1.0f : static_cast<float>(t) - design_.middle);
      } else if (design_.columns[c].back <= before && design_.columns[c].ahead <= after) {
        put(values[k], design_.columns[c].values[t]);
      } else if (k < model_.always || k == last_) {
        return;
      } else {
        put(values[k], 0.0f);
        weight = weight - weight * model_.used[k];
      }
    }
    put(fit_.added_rows, fit_.added_rows + weight);
    for (int i = 0, last = last_; i <= last; ++i) {
      const Wide value = weight * values[i];
      Pack* const target = row(i);
      for (int j = 0; j <= i; ++j) put(target[j], target[j] + value * values[j]);
    }
  }

  const PackDesign& design_;
  const PackModel& model_;
  const int last_;
  Pack* const work_;
  PackFit& fit_;
  Pack inherited_[kMostPackColumns];
};

}  // namespace

void pack_fit(const PackDesign& design, const Pack* products, const PackModel& model, Pack* work,
              PackFit& fit) {
  Elimination elimination(design, model, work, fit);
  elimination.copy(products);
  if (model.widen) elimination.widen();
  elimination.eliminate();
  if (model.coefficients) elimination.back_substitute();
}

}  // namespace panelroots::simd::PANELROOTS_ISA
