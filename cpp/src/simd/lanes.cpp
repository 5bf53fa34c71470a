// ADF-type regressions with one unit in each SIMD lane.
//
// Columns are ordered [deterministics, common regressors, y(-1), dy(-1) .. dy(-P), dy], so one
// LDL' factorisation of their cross-products holds the fit for every number of lags. Over rows
// a..b, sum dy(-j-1) dy(-k-1) differs from sum dy(-j) dy(-k) by one product at each end, and so
// for the other columns. Only the first row of products needs a pass over time, whatever the gaps.
#include "simd/vector.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

/// A pivot below this share of its column's sum of squares sends the unit to QR.
constexpr double kPivotShare = 1e-5;

/// out[j] = sum over t of a[t] b[t - j], for j below Count.
template <int Count>
void lag_sums(const Vec* a, const Vec* b, Index first, Index last, Vec* out) {
  Vec sums[Count] = {};
  for (Index t = first; t < last; ++t) {
    for (int j = 0; j < Count; ++j) sums[j] += a[t] * b[t - j];
  }
  for (int j = 0; j < Count; ++j) out[j] = sums[j];
}

void lag_sums(const Vec* a, const Vec* b, Index first, Index last, int count, Vec* out) {
  using Sums = void (*)(const Vec*, const Vec*, Index, Index, Vec*);
  constexpr Sums kByCount[] = {lag_sums<2>, lag_sums<4>,  lag_sums<6>,
                               lag_sums<8>, lag_sums<10>, lag_sums<12>};
  for (int j = 0; j < count; j += 12)
    kByCount[(lesser(count - j, 12) - 1) / 2](a, b - j, first, last, out + j);
}

/// Beyond this many periods, rows fetched for a later block leave the cache before its turn.
constexpr Index kLongSeries = 800;
constexpr int kLagSlack = 2;  // lag_sums rounds its count up to a multiple of this
constexpr int kTileCommon = 4, kTileOwn = kLanes == 8 ? 6 : 3;

/// Hands out scratch in order; with a null base it only counts.
struct Arena {
  Vec* base;
  Index used = 0;

  Vec* take(Index count) {
    used += count;
    return base ? base + used - count : nullptr;
  }
};

class Block {
 public:
  Block(const LaneJob& job, Arena& arena) : job_(job) {
    const Index most = job.max_lags + job.serial_lags, size = most + job.common_count + 4;
    padding_ = most + kLagSlack + 1;
    y_ = arena.take(job.periods);
    padded_ = arena.take(padding_ + job.periods);
    masked_ = arena.take(job.periods);
    usable_ = arena.take(job.common_count > 0 ? job.periods : 0);
    g_ = arena.take(size * size);
    Vec** vectors[] = {&head_, &tail_,  &pivot_, &inverse_, &work_,
                       &rss_,  &slope_, &sound_, &spread_};
    for (Vec** vector : vectors) *vector = arena.take(size + kLagSlack);
  }

  void fit(Index first, int width, void* state) {
    for (int l = 0; l < kLanes; ++l) {
      specs_[l] = job_.specs + first + lesser(l, width - 1);
      lags_[l] = specs_[l]->lags;
      sample_lags_[l] = specs_[l]->sample_lags;
      failed_[l] = false;
    }
    read();
    if (job_.choose) {
      solve(0);
      for (int l = 0; l < width; ++l) select(l, state);
      for (int l = width; l < kLanes; ++l) lags_[l] = sample_lags_[l] = lags_[width - 1];
    }
    solve(job_.serial_lags);
    for (int l = 0; l < width; ++l) report(l, job_.fits[first + l]);
    if (job_.residuals || job_.coefficients || job_.partial_sums) {
      back_substitute();
      for (int l = 0; job_.coefficients && l < width; ++l) {
        double* out = job_.coefficients + specs_[l]->unit * job_.max_lags;
        for (int j = 1; j <= lags_[l]; ++j) out[j - 1] = work_[column(j)][l];
      }
      if (job_.residuals || job_.partial_sums) write_residuals(first, width);
    }
  }

 private:
  Vec& g(int i, int j) { return i >= j ? g_[i * size_ + j] : g_[j * size_ + i]; }
  /// The column of dy lagged j times.
  int column(int j) const { return j == 0 ? size_ - 1 : base_ + j - 1; }

  /// Loads levels, less the line that the deterministics absorb anyway, and their differences.
  /// Missing levels stay NaN; missing differences are 0.
  void read() {
    const double* lanes[kLanes];
    Vec origin{}, drift{};
    begin_ = job_.periods;
    end_ = 0;
    terms_ = 0;
    same_span_ = true;
    bool adjacent = job_.unit_stride == 1;
    for (int l = 0; l < kLanes; ++l) {
      const UnitSpec& spec = *specs_[l];
      const Index a = spec.runs[0], b = spec.runs[2 * spec.run_count - 1];
      lanes[l] = job_.data + spec.unit * job_.unit_stride;
      adjacent = adjacent && spec.unit == specs_[0]->unit + l;
      same_span_ = same_span_ && spec.run_count == 1 && (l == 0 || (a == begin_ && b == end_));
      begin_ = lesser(begin_, a);
      end_ = greater(end_, b);
      terms_ = greater(terms_, spec.terms);
      middle_[l] = 0.5 * static_cast<double>(a + b);
      const double start = lanes[l][a * job_.period_stride];
      if (spec.terms == 2 || (spec.terms == 1 && !job_.level)) {
        drift[l] =
            (lanes[l][(b - 1) * job_.period_stride] - start) / static_cast<double>(b - 1 - a);
      }
      if (spec.terms > 0) origin[l] = start;
      elapsed_[l] = static_cast<double>(-a);
    }
    d_ = padded_ + padding_;
    for (Index t = begin_ - padding_; t < begin_; ++t) d_[t] = Vec{};
    const Index stride = job_.period_stride;
    if (adjacent && end_ - begin_ > kLongSeries) {
      read_rows(origin, drift, [&, last = end_ - 1](Index t) {
        prefetch(lanes[0] + lesser(t + 24, last) * stride + kLanes - 1);
        return load(lanes[0] + t * stride);
      });
    } else if (adjacent) {
      read_rows(origin, drift, [&](Index t) {
        prefetch(lanes[0] + t * stride + 16);
        return load(lanes[0] + t * stride);
      });
    } else {
      read_rows(origin, drift, [&](Index t) { return gather(lanes, t * stride); });
    }
  }

  template <class Read>
  void read_rows(Vec origin, Vec drift, Read row) {
    Vec before = splat(kNotANumber), elapsed = elapsed_ + static_cast<double>(begin_);
    Vec *const y = y_, *const d = d_;
    for (Index t = begin_, end = end_; t < end; ++t, elapsed += 1.0) {
      const Vec now = row(t), change = (now - before) - drift;
      y[t] = (now - origin) - drift * elapsed;
      d[t] = where(change == change, change, Vec{});
      before = now;
    }
  }

  /// Calls body(t, keep) on each row, where keep(v) zeroes the lanes that cannot use the row.
  template <class Body>
  void for_rows(Body body) const {
    const Index end = end_;
    if (uniform_) {
      for (Index t = first_row_; t < end; ++t) body(t, [](Vec v) { return v; });
      return;
    }
    const Vec* const y = y_;
    Vec needed{};
    for (int l = 0; l < kLanes; ++l) needed[l] = sample_lags_[l] + 1;
    Vec now = splat(static_cast<double>(begin_)), from = now + needed;
    for (Index t = begin_; t < end; ++t) {
      const Vec next = now + 1.0;
      from = where(y[t] == y[t], from, next + needed);
      if (t >= first_row_) body(t, [&](Vec v) { return where(now >= from, v, Vec{}); });
      now = next;
    }
  }

  void solve(int further_lags) {
    int fewest = sample_lags_[0];
    most_ = 0;
    uniform_ = same_span_;
    for (int l = 0; l < kLanes; ++l) {
      most_ = greater(most_, lags_[l] + further_lags);
      fewest = lesser(fewest, sample_lags_[l]);
      uniform_ = uniform_ && sample_lags_[l] == sample_lags_[0];
    }
    first_row_ = begin_ + fewest + 1;
    level_ = terms_ + job_.common_count;
    base_ = level_ + (job_.level ? 1 : 0);
    size_ = base_ + most_ + 1;
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j <= i; ++j) g_[i * size_ + j] = Vec{};
    }
    add_ends();
    add_first_row();
    if (job_.common_count > 0) add_common();
    for (int l = 0; l < kLanes; ++l) {
      for (int k = specs_[l]->terms; k < terms_; ++k) {
        for (int i = 0; i < size_; ++i) g(i, k)[l] = i == k ? 1.0 : 0.0;
      }
    }
    factorise();
  }

  /// Everything that depends on where runs begin and end: the corrections that turn one lag's
  /// sums into the next one's, and the sums of the deterministics.
  void add_ends() {
    int segments = 0;
    for (int l = 0; l < kLanes; ++l) segments = greater(segments, specs_[l]->run_count);
    rows_ = Vec{};
    for (int s = 0; s < segments; ++s) {
      Vec count{}, from{}, y_head{}, y_tail{};
      for (int j = 0; j < most_; ++j) head_[j] = tail_[j] = Vec{};
      if (uniform_) {
        count = splat(static_cast<double>(end_ - first_row_));
        from = static_cast<double>(first_row_) - middle_;
        y_head = y_[first_row_ - 1];
        y_tail = y_[end_ - 1];
        for (int j = 0; j < most_; ++j)
          head_[j] = d_[first_row_ - 1 - j], tail_[j] = d_[end_ - 1 - j];
      }
      for (int l = 0; !uniform_ && l < kLanes; ++l) {
        if (s >= specs_[l]->run_count) continue;
        const int a = specs_[l]->runs[2 * s] + sample_lags_[l] + 1, b = specs_[l]->runs[2 * s + 1];
        if (a >= b) continue;
        count[l] = b - a;
        from[l] = a - middle_[l];
        y_head[l] = y_[a - 1][l];
        y_tail[l] = y_[b - 1][l];
        for (int j = 0; j < most_; ++j)
          head_[j][l] = d_[a - 1 - j][l], tail_[j][l] = d_[b - 1 - j][l];
      }
      rows_ += count;
      const Vec centre = from + 0.5 * (count - 1.0);
      if (terms_ > 0) g(0, 0) += count;
      if (terms_ > 1) {
        g(1, 0) += count * centre;
        g(1, 1) += count * (centre * centre + (count * count - 1.0) * (1.0 / 12));
      }
      for (int j = 0; j < most_; ++j) {
        Vec* row = g_ + column(j + 1) * size_;
        const Vec head = head_[j], tail = tail_[j];
        if (terms_ > 0) row[0] += head - tail;
        if (terms_ > 1) row[1] += from * head - (from + count) * tail;
        if (job_.level) row[level_] += y_head * head - y_tail * tail;
        for (int k = 0; k <= j; ++k) row[base_ + k] += head * head_[k] - tail * tail_[k];
      }
    }
  }

  /// The passes over time, and the recurrences that fill in the other lags.
  void add_first_row() {
    Vec yy{}, y1{}, yt{}, yd{}, d1{}, dt{};
    Vec time = static_cast<double>(first_row_) - middle_;
    const Vec *const y = y_, *const d = d_;
    Vec* const masked = masked_;
    const bool uniform = uniform_;
    const auto add = [&](Index t, auto keep) {
      const Vec level = keep(y[t - 1]), change = keep(d[t]);
      if (!uniform) masked[t] = change;
      yy += level * level;
      y1 += level;
      yd += level * change;
      d1 += change;
    };
    if (terms_ < 2) {
      for_rows(add);
    } else {
      for_rows([&](Index t, auto keep) {
        add(t, keep);
        yt += keep(y[t - 1]) * time;
        dt += keep(d[t]) * time;
        time += 1.0;
      });
    }
    lag_sums(uniform ? d : masked, d, first_row_, end_, most_ + 1, work_);
    const int last = column(0);
    for (int j = 0; j <= most_; ++j) g(last, column(j)) = work_[j];
    if (terms_ > 0) g(last, 0) = d1;
    if (terms_ > 1) g(last, 1) = dt;
    if (job_.level) {
      g(level_, level_) = yy;
      g(last, level_) = yd;
      if (terms_ > 0) g(level_, 0) = y1;
      if (terms_ > 1) g(level_, 1) = yt;
    }
    for (int j = 0; j < most_; ++j) {
      const int now = column(j), next = column(j + 1);
      if (terms_ > 0) g(next, 0) += g(now, 0);
      if (terms_ > 1) g(next, 1) += g(now, 1) + g(now, 0);
      if (job_.level) g(next, level_) += g(now, level_) + work_[j];
      for (int k = 0; k <= j; ++k) g(next, column(k + 1)) += g(now, column(k));
    }
  }

  void add_common() {
    const int own = size_ - level_;
    // Own column c is column level_ + c of the regression.
    const auto source = [&](int c) -> const Vec* {
      if (job_.level && c == 0) return y_ - 1;
      return d_ - (level_ + c == column(0) ? 0 : level_ + c - base_ + 1);
    };
    if (!uniform_) for_rows([&](Index t, auto keep) { usable_[t] = keep(splat(1.0)); });
    for (int c0 = 0; c0 < own;) {
      // Tiles of equal width waste the fewest products on padding.
      const int tiles = (own - c0 + kTileOwn - 1) / kTileOwn,
                width = (own - c0 + tiles - 1) / tiles;
      const Vec* columns[kTileOwn];
      for (int c = 0; c < kTileOwn; ++c) columns[c] = source(lesser(c0 + c, own - 1));
      constexpr int kNarrow = kTileOwn * 2 / 3;
      width <= kNarrow ? common_tiles<kNarrow>(columns, c0) : common_tiles<kTileOwn>(columns, c0);
      c0 += width <= kNarrow ? kNarrow : kTileOwn;
    }
    add_common_products();
  }

  template <int Width>
  void common_tiles(const Vec* const* columns, int c0) {
    for (int k0 = 0; k0 < job_.common_count; k0 += kTileCommon) {
      const int left = job_.common_count - k0;
      if (left >= 4) common_tile<4, Width>(columns, c0, k0);
      if (left == 3) common_tile<3, Width>(columns, c0, k0);
      if (left == 2) common_tile<2, Width>(columns, c0, k0);
      if (left == 1) common_tile<1, Width>(columns, c0, k0);
    }
  }

  template <int Count, int Width>
  PANELROOTS_NOINLINE void common_tile(const Vec* const* columns, int c0, int k0) {
    Vec sums[Count][Width] = {};
    const Index count = job_.common_count;
    const auto add = [&](auto read) {
      const double* z = job_.common + first_row_ * count + k0;
      for (Index t = first_row_, end = end_; t < end; ++t, z += count) {
        for (int c = 0; c < Width; ++c) {
          const Vec own = read(columns[c], t);
          for (int k = 0; k < Count; ++k) sums[k][c] += z[k] * own;
        }
      }
    };
    const Vec* const usable = usable_;
    if (uniform_) {
      add([](const Vec* column, Index t) { return column[t]; });
    } else {
      add([&](const Vec* column, Index t) { return where(usable[t] > 0, column[t], Vec{}); });
    }
    for (int k = 0; k < Count; ++k) {
      for (int c = 0; c < Width; ++c) {
        if (level_ + c0 + c < size_) g(level_ + c0 + c, terms_ + k0 + k) = sums[k][c];
      }
    }
  }

  void add_common_products() {
    const int count = job_.common_count;
    const Index size = 2 * count + count * (count + 1) / 2;
    const auto add = [&](auto entry) {
      Index at = 0;
      for (int k = 0; k < count; ++k) {
        Vec* row = g_ + (terms_ + k) * size_;
        const Vec sum = entry(at++), timed = entry(at++);
        if (terms_ > 0) row[0] += sum;
        if (terms_ > 1) row[1] += timed - middle_ * sum;
        for (int m = 0; m <= k; ++m) row[terms_ + m] += entry(at++);
      }
    };
    if (!job_.common_cumulated)
      return add([&](Index at) { return splat(job_.common_products[at]); });
    for (int s = 0;; ++s) {
      const double *from[kLanes], *to[kLanes];
      bool any = false;
      for (int l = 0; l < kLanes; ++l) {
        from[l] = to[l] = job_.common_products;
        if (s >= specs_[l]->run_count) continue;
        any = true;
        const int a = specs_[l]->runs[2 * s] + sample_lags_[l] + 1, b = specs_[l]->runs[2 * s + 1];
        if (a < b) from[l] += a * size, to[l] += b * size;
      }
      if (!any) return;
      add([&](Index at) { return gather(to, at) - gather(from, at); });
    }
  }

  /// Column j of L for `Count` rows at once, so that their sums stay in registers.
  template <int Count>
  void eliminate(int first, int j) {
    const Index size = size_;
    Vec* const rows = g_ + first * size;
    Vec sums[Count];
    for (int i = 0; i < Count; ++i) sums[i] = rows[i * size + j];
    for (int k = 0; k < j; ++k) {
      for (int i = 0; i < Count; ++i) sums[i] -= rows[i * size + k] * work_[k];
    }
    for (int i = 0; i < Count; ++i) rows[i * size + j] = sums[i] * inverse_[j];
  }

  /// LDL' in place, then for each number of lags p: the RSS, the level's coefficient and its
  /// entry of the inverse cross-product matrix, and whether precision has held so far.
  void factorise() {
    const int last = size_ - 1;
    const Vec total_ss = g(last, last), level_ss = job_.level ? g(level_, level_) : Vec{};
    Vec sound = splat(1.0), rss = total_ss, slope{}, spread{};
    for (int j = 0; j < last; ++j) {
      Vec* row = g_ + j * size_;
      Vec pivot = row[j];
      for (int k = 0; k < j; ++k) {
        work_[k] = row[k] * pivot_[k];
        pivot -= work_[k] * row[k];
      }
      pivot_[j] = pivot;
      inverse_[j] = 1.0 / pivot;
      int i = j + 1;
      for (; i + 6 <= size_; i += 6) eliminate<6>(i, j);
      for (; i + 3 <= size_; i += 3) eliminate<3>(i, j);
      if (size_ - i == 2) eliminate<2>(i, j);
      if (size_ - i == 1) eliminate<1>(i, j);
    }
    for (int k = 0; k <= last; ++k) {
      if (k >= base_) {
        const int p = k - base_;
        rss_[p] = rss;
        slope_[p] = slope;
        spread_[p] = spread;
        // A comparison with NaN is false, so a broken lane is unsound from here on.
        sound = where(rss > kPivotShare * total_ss, sound, Vec{});
        sound = where(spread * level_ss < 1 / kPivotShare, sound, Vec{});
        sound_[p] = sound;
      }
      if (k == last) break;
      sound = where(pivot_[k] > kPivotShare * g(k, k), sound, Vec{});
      const Vec z = g(last, k);
      rss -= z * z * pivot_[k];
      if (job_.level && k >= level_) {
        Vec w = splat(k == level_ ? 1.0 : 0.0);  // column `level_` of the inverse of L
        for (int j = level_; j < k; ++j) w -= g(k, j) * work_[j];
        work_[k] = w;
        slope += w * z;
        spread += w * w * inverse_[k];
      }
    }
  }

  static const double* lane(const Vec* vectors, int l) {
    return reinterpret_cast<const double*>(vectors) + l;
  }
  int coefficients(int l) const { return base_ - terms_ + specs_[l]->terms; }

  void select(int l, void* state) {
    failed_[l] = !(sound_[lags_[l]][l] > 0);
    const Candidates candidates{lane(rss_, l),
                                lane(slope_, l),
                                kLanes,
                                lags_[l],
                                static_cast<int>(rows_[l]),
                                coefficients(l),
                                job_.level ? pivot_[level_][l] : 0.0};
    lags_[l] = sample_lags_[l] = failed_[l] ? 0 : job_.choose(state, candidates);
  }

  void report(int l, UnitFit& fit) const {
    const int p = lags_[l], rows = static_cast<int>(rows_[l]), count = coefficients(l) + p;
    const int further = greater(0, lesser(job_.serial_lags, rows - count - 1));
    const double rss = rss_[p][l];
    fit = {slope_[p][l],
           job_.level ? 1 / spread_[p][l] : 0.0,
           rss,
           further > 0 ? rows * (1 - rss_[p + further][l] / rss) : 0.0,
           0.0,
           failed_[l] || !(sound_[p + further][l] > 0) ? 0 : rows,
           p,
           count,
           further};
  }

  /// Leaves the coefficients in work_, with zeros for lags that a lane does not use.
  void back_substitute() {
    Vec used{};
    for (int l = 0; l < kLanes; ++l) used[l] = base_ + lags_[l];
    for (int k = size_ - 2; k >= 0; --k) {
      Vec sum = g(size_ - 1, k);
      for (int i = k + 1; i < size_ - 1; ++i) {
        sum -= where(used > static_cast<double>(i), g(i, k) * work_[i], Vec{});
      }
      work_[k] = where(used > static_cast<double>(k), sum, Vec{});
    }
  }

  void write_residuals(Index first, int width) {
    int lags = 0;
    for (int l = 0; l < kLanes; ++l) lags = greater(lags, lags_[l]);
    const int count = job_.common_count;
    const Vec constant = terms_ > 0 ? work_[0] : Vec{}, trend = terms_ > 1 ? work_[1] : Vec{};
    Vec partial{}, squares{};
    for_rows([&](Index t, auto keep) {
      Vec e = d_[t] - constant - trend * (static_cast<double>(t) - middle_), shared{};
      if (job_.level) e -= work_[level_] * y_[t - 1];
      for (int j = 1; j <= lags; ++j) e -= work_[base_ + j - 1] * d_[t - j];
      for (int k = 0; k < count; ++k) shared += work_[terms_ + k] * job_.common[t * count + k];
      masked_[t] = keep(e - shared);
      partial += masked_[t];
      squares += keep(partial * partial);
    });
    for (int l = 0; l < width; ++l) {
      job_.fits[first + l].partial_sum_ss = squares[l];
      if (!job_.residuals) continue;
      const UnitSpec& spec = *specs_[l];
      double* out = job_.residuals + spec.unit * job_.periods;
      for (Index t = 0; t < job_.periods; ++t) out[t] = kNotANumber;
      for (int s = 0; s < spec.run_count; ++s) {
        for (Index t = spec.runs[2 * s] + sample_lags_[l] + 1; t < spec.runs[2 * s + 1]; ++t) {
          out[t] = masked_[t][l];
        }
      }
    }
  }

  const LaneJob& job_;
  const UnitSpec* specs_[kLanes];
  int lags_[kLanes], sample_lags_[kLanes];
  bool failed_[kLanes];
  Vec middle_, elapsed_, rows_;
  Index padding_, begin_, end_, first_row_;
  int terms_, level_, base_, size_, most_;
  bool same_span_, uniform_;
  Vec *y_, *padded_, *d_, *masked_, *usable_, *g_;
  Vec *head_, *tail_, *pivot_, *inverse_, *work_, *rss_, *slope_, *sound_, *spread_;
};

}  // namespace

Index lane_scratch(const LaneJob& job) {
  Arena counter{nullptr};
  const Block block(job, counter);
  return counter.used * kLanes;
}

void fit_lanes(const LaneJob& job, Index first, Index last, double* scratch, void* state) {
  Arena arena{reinterpret_cast<Vec*>(scratch)};
  Block block(job, arena);
  for (; first < last; first += kLanes) {
    block.fit(first, static_cast<int>(lesser<Index>(kLanes, last - first)), state);
  }
}

}  // namespace panelroots::simd::PANELROOTS_ISA
