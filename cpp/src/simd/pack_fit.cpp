// Least squares from cross-products, a replication in each lane.
//
// The products are bordered by a row that is 1 under the level and 0 elsewhere, and factorised as
// U inverse(D) U', column by column. Each column's entries in the response's row and in the border
// give its share of the RSS, of the level's slope and of its variance, so one factorisation fits
// every nested model.
#include "simd/wide.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

class Elimination {
 public:
  Elimination(const PackDesign& design, const PackModel& model, Pack* work, PackFit& fit)
      : design_(design),
        last_(model.count),
        always_(model.used ? model.always : model.count),
        level_(model.level),
        used_(model.used ? Wide(*model.used) : Wide(0.0f)),
        work_(work),
        fit_(fit) {}

  void copy(const Pack* products) {
    const int last = last_, response = design_.terms + design_.count - 1;
    Pack *const work = work_, *const target = row(last), *const border = row(last + 1);
    const Pack* const source = products + triangle(response);
    for (int k = 0; k < triangle(last); ++k) put(work[k], products[k]);
    for (int k = 0; k < last; ++k) put(target[k], source[k]), put(border[k], 0.0f);
    put(target[last], source[response]);
    if (level_ >= 0) put(border[level_], 1.0f);
    put(fit_.added_rows, 0.0f);
  }

  /// Adds the rows that only lanes with fewer regressors have.
  void widen() {
    Pack rows[kRowsAtOnce][kMostPackColumns];
    int count = 0;
    for (int r = 0; r < design_.run_count; ++r) {
      const int begin = design_.runs[2 * r], end = design_.runs[2 * r + 1];
      for (int t = begin; t < end; ++t) {
        if (t == begin + design_.back && t < end - design_.ahead) t = end - design_.ahead;
        if (t < end) count += read_row(t, t - begin, end - 1 - t, rows[count]);
        if (count == kRowsAtOnce) add_rows<kRowsAtOnce>(rows), count = 0;
      }
    }
    if (count >= 2) add_rows<2>(rows);
    if (count % 2 == 1) add_rows<1>(rows + count - 1);
  }

  /// A lagged column's products carry the rounding errors of those that they were derived from.
  void set_floors(const Pack* products, float share) {
    const int terms = design_.terms;
    const PackColumn* const columns = design_.columns;
    for (int k = 0, last = last_; k <= last; ++k) {
      Wide floor = Wide(share) * row(k)[k];
      if (k >= terms && k < last && columns[k - terms].shift == Shift::lagged) {
        const int next = columns[k - terms].next + terms;
        const Wide other = next < k ? floors_[next] : Wide(share) * products[triangle(next) + next];
        floor = if_above(other, floor, other, floor);
      }
      floors_[k] = floor;
    }
  }

  void eliminate() {
    Running running{row(last_)[last_], 0.0f, 0.0f, 1.0f};
    columns_from<0>(running);
    put(fit_.rss[last_], running.rss);
    put(fit_.slope[last_], running.slope);
    Wide sound = if_above(running.rss, floors_[last_], running.sound, 0.0f), level_ss = 0.0f;
    if (level_ >= 0) {
      level_ss = Wide(1.0f) / running.spread;
      sound = if_above(level_ss, floors_[level_], sound, 0.0f);
      put(fit_.level_pivot, row(level_)[level_]);
    }
    put(fit_.level_ss, level_ss);
    put(fit_.sound, sound);
    fit_.count = last_;
  }

  void back_substitute() {
    Pack* const b = fit_.coefficients;
    for (int k = 0, last = last_; k < last; ++k) put(b[k], row(last)[k]);
    for (int i = last_ - 1; i >= 0; --i) {
      const Wide known = b[i] * inverses_[i];
      const Pack* const factors = row(i);
      put(b[i], known);
      for (int k = 0; k < i; ++k) put(b[k], b[k] - known * factors[k]);
    }
  }

 private:
  static constexpr int kRowsAtOnce = 4, kUnrolledColumns = kParts == 1 ? 14 : 6;
  struct Running {
    Wide rss, slope, spread, sound;
  };

  Pack* row(int i) const { return work_ + triangle(i); }

  /// Period t, with this many observed periods around it, or zeros in the lanes that need more.
  /// False if all do.
  bool read_row(int t, int before, int after, Pack* out) {
    const int terms = design_.terms, last = last_;
    const PackColumn *const columns = design_.columns, &response = columns[design_.count - 1];
    const auto has = [&](const PackColumn& c) { return c.back <= before && c.ahead <= after; };
    int known = terms;
    while (known < last && has(columns[known - terms])) ++known;
    if (known < always_ || !has(response)) return false;
    const Wide weight = if_above(used_, static_cast<float>(known), 0.0f, 1.0f);
    put(out[0], weight);
    put(out[1], weight * (static_cast<float>(t) - design_.middle));
    for (int k = terms; k < last; ++k)
      put(out[k], k < known ? weight * columns[k - terms].values[t] : Wide(0.0f));
    put(out[last], weight * response.values[t]);
    put(fit_.added_rows, fit_.added_rows + weight);
    return true;
  }

  template <int Count>
  void add_rows(const Pack (*rows)[kMostPackColumns]) {
    Pack* target = work_;
    for (int i = 0, last = last_; i <= last; ++i) {
      Wide own[Count];
      for (int r = 0; r < Count; ++r) own[r] = rows[r][i];
      for (int j = 0; j <= i; ++j, ++target) {
        Wide sum = *target;
        for (int r = 0; r < Count; ++r) sum = sum + own[r] * rows[r][j];
        put(*target, sum);
      }
    }
  }

  /// Takes from column k what `Count` earlier columns explain.
  template <int Count>
  void purge(int k, int first) {
    Pack* entries = row(k);
    Wide weights[Count];
    for (int j = 0; j < Count; ++j) weights[j] = entries[first + j] * inverses_[first + j];
    for (int i = k, end = last_ + (level_ >= 0 ? 2 : 1); i < end; entries += ++i) {
      Wide sum = entries[k];
      for (int j = 0; j < Count; ++j) sum = sum - weights[j] * entries[first + j];
      put(entries[k], sum);
    }
  }

  /// A column that a lane does not use gets an inverse pivot of 0, and so changes nothing.
  void close_column(int k, Running& running) {
    put(fit_.rss[k], running.rss);
    put(fit_.slope[k], running.slope);
    const Wide pivot = row(k)[k], response = row(last_)[k], border = row(last_ + 1)[k];
    Wide inverse = Wide(1.0f) / pivot, sound = if_above(pivot, floors_[k], running.sound, 0.0f);
    if (k >= always_) {
      inverse = if_above(used_, static_cast<float>(k), inverse, 0.0f);
      sound = if_above(used_, static_cast<float>(k), sound, running.sound);
    }
    inverses_[k] = inverse;
    running = {running.rss - response * inverse * response,
               running.slope + response * inverse * border,
               running.spread + border * inverse * border, sound};
  }

  template <int K>
  void columns_from(Running& running) {
    if constexpr (K < kUnrolledColumns) {
      if (K == last_) return;
      if constexpr (K > 0) purge<K>(K, 0);
      close_column(K, running);
      columns_from<K + 1>(running);
    } else {
      for (int k = K; k < last_; ++k) {
        int first = 0;
        for (; first + K / 2 <= k; first += K / 2) purge<K / 2>(k, first);
        for (; first + 2 <= k; first += 2) purge<2>(k, first);
        if (first < k) purge<1>(k, first);
        close_column(k, running);
      }
    }
  }

  const PackDesign& design_;
  const int last_, always_, level_;
  const Wide used_;
  Pack* const work_;
  PackFit& fit_;
  Wide floors_[kMostPackColumns], inverses_[kMostPackColumns];
};

}  // namespace

void pack_fit(const PackDesign& design, const Pack* products, const PackModel& model, Pack* work,
              PackFit& fit) {
  Elimination elimination(design, model, work, fit);
  elimination.copy(products);
  if (model.used) elimination.widen();
  elimination.set_floors(products, model.share);
  elimination.eliminate();
  if (model.coefficients) elimination.back_substitute();
}

void pack_least_penalised(const Pack* rss, int stride, int most, float growth, Pack& chosen) {
  Wide best = 0.0f, lowest = rss[0];
  float weight = 1;
  for (int p = 1; p <= most; ++p) {
    const Wide value = Wide(weight *= growth) * rss[p * stride];
    best = if_above(lowest, value, static_cast<float>(p), best);
    lowest = if_above(lowest, value, value, lowest);
  }
  put(chosen, best);
}

}  // namespace panelroots::simd::PANELROOTS_ISA
