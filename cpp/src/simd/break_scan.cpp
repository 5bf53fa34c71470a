// Unit-root regressions with breaks, a candidate date in each lane.
//
// A candidate's cross-products come from running sums, but for the few rows whose lags straddle a
// break or a gap. Its columns are the deterministics, the lags, the level and the change.
#include "simd/break_scan.hpp"

#include "simd/vector.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

/// Dummies and trends are whole numbers, so a pivot below this means that one is redundant.
constexpr double kSmallestDummyPivot = 1e-3;
constexpr int kRowsAtOnce = 4;

Vec at_least_one(Vec count) { return where(count > 1, count, splat(1)); }

/// An observation: the same in every lane, or one later in each.
struct Place {
  int at;
  bool moves;

  Place operator+(int steps) const { return {at + steps, moves}; }
  Vec of(const double* values) const { return moves ? load(values + at) : splat(values[at]); }
};

/// In a regime, the LM test's detrended level is scale (level - drift time - offset).
struct RegimeLine {
  Vec drift, offset, scale;
  Vec first;  ///< its first observation
};

int deterministic_count(const BreakScan& job) {
  if (job.lm) return 1 + (job.slope_shift ? job.breaks : 0);
  return 2 + job.breaks * (job.level_shift + job.slope_shift);
}

class DateLanes {
 public:
  DateLanes(const BreakScan& job, Vec* scratch)
      : job_(job), terms_(deterministic_count(job)), lags_(job.lags), width_(terms_ + lags_ + 2) {
    for (int l = 0; l < kLanes; ++l) lane_[l] = l;
    gram_ = scratch;
    work_ = gram_ + width_ * width_;
    block_ = work_ + width_ * width_;
    window_ = block_ + (terms_ + 1) * lags_;
    weights_ = window_ + 2 * lags_;
    rows_ = weights_ + lags_;
    totals_ = rows_ + kRowsAtOnce * width_;
    lines_ = reinterpret_cast<RegimeLine*>(totals_ + lags_ + 1);
  }

  static Index vectors_needed(const BreakScan& job) {
    const Index terms = deterministic_count(job), width = terms + job.lags + 2;
    return (2 * width + kRowsAtOnce) * width + (terms + 5) * job.lags + 1 + 4 * (job.breaks + 1);
  }

  /// Tries `date` and those after it for the last break, and improves `best`.
  void improve(int date, BreakFit& best) {
    date_ = date;
    job_.lm ? sum_lm_products() : sum_adf_products();
    const Vec lags = job_.rule == BreakScan::Rule::fixed ? splat(lags_) : choose_lags();
    const Vec squares = signed_squares(lags);
    for (int l = 0; l < kLanes && date + l <= job_.last_date; ++l) {
      const double square = squares[l];
      if (square < best.t_ratio || square != square) best = {square, date + l, int(lags[l])};
    }
  }

 private:
  Place break_place(int b) const {
    return b + 1 == job_.breaks ? Place{date_, true} : Place{job_.dates[b], false};
  }
  Place first_of(int regime) const { return regime ? break_place(regime - 1) + 1 : Place{}; }
  Place last_of(int regime) const {
    return regime < job_.breaks ? break_place(regime) : Place{job_.length - 1, false};
  }
  Vec number(Place place) const { return place.moves ? lane_ + double(place.at) : splat(place.at); }

  /// The sum of a product of columns over the rows after `from`, up to `to`.
  Vec sum(int a, int b, Place from, Place to) const {
    const double* running = job_.sums[a * (kSumChange + lags_ + 1) + b];
    return to.of(running) - from.of(running);
  }
  /// Where lag j of the change, or with j = 0 the change itself, stands among the columns.
  int column_of_lag(int j) const { return j == 0 ? width_ - 1 : terms_ + j - 1; }
  Vec& cell(int a, int b) { return gram_[lesser(a, b) * width_ + greater(a, b)]; }

  // Zivot and Andrews: only the break terms depend on the dates.

  /// Deterministic `term` is intercept + slope time after `from`, and zero until then.
  struct Ramp {
    Place from;
    Vec intercept, slope;
  };

  Ramp ramp(int term) const {
    if (term < 2) return {{-1, false}, splat(1 - term), splat(term)};
    const int each = job_.level_shift + job_.slope_shift;
    const Place date = break_place((term - 2) / each);
    if (job_.level_shift && (term - 2) % each == 0) return {date, splat(1), Vec{}};
    return {date, -date.of(job_.time), splat(1)};
  }

  void sum_adf_products() {
    const Place start{lags_, false}, end{job_.length - 1, false};
    const int level = width_ - 2;
    for (int a = has_own_products_ ? 2 : 0; a < terms_; ++a) {
      const Ramp own = ramp(a);
      const Place from = own.from.at < lags_ ? start : own.from;
      const auto with = [&](int column) {
        return own.intercept * sum(kSumOne, column, from, end) +
               own.slope *
                   sum(lesser<int>(kSumTime, column), greater<int>(kSumTime, column), from, end);
      };
      const Vec with_one = with(kSumOne), with_time = with(kSumTime);
      for (int b = 0; b <= a; ++b) {  // an earlier ramp has begun wherever this one has
        const Ramp earlier = ramp(b);
        cell(b, a) = earlier.intercept * with_one + earlier.slope * with_time;
      }
      cell(a, level) = with(kSumLevel);
      for (int j = 0; j <= lags_; ++j) cell(a, column_of_lag(j)) = with(kSumChange + j);
    }
    used_ = cell(0, 0);
    if (has_own_products_) return;
    has_own_products_ = true;
    const auto total = [&](int a, int b) {
      return splat(job_.totals[a * (kSumChange + lags_ + 1) + b]);
    };
    cell(level, level) = total(kSumLevel, kSumLevel);
    for (int j = 0; j <= lags_; ++j) {
      cell(level, column_of_lag(j)) = total(kSumLevel, kSumChange + j);
      for (int k = j; k <= lags_; ++k)
        cell(column_of_lag(j), column_of_lag(k)) = total(kSumChange + j, kSumChange + k);
    }
  }

  void load_adf_rows(Place first, int count, int lags) {
    for (int i = -lags; i < count; ++i) window_[lags + i] = (first + i).of(job_.change);
    for (int term = 0; term < terms_; ++term) {
      const Ramp own = ramp(term);
      for (int i = 0; i < count; ++i) {
        const Vec value = own.intercept + own.slope * (first + i).of(job_.time);
        block_[term * lags_ + i] = where(number(first + i) > number(own.from), value, Vec{});
      }
    }
    for (int i = 0; i < count; ++i) block_[terms_ * lags_ + i] = (first + (i - 1)).of(job_.level);
  }

  // Lee and Strazicich: the series is first detrended under the null, which joins each regime's
  // ends. The dummy for the change across a break amounts to leaving out that row.

  void detrend() {
    Vec rises{}, spans{}, carried{};
    for (int g = 0; g <= job_.breaks; ++g) {
      const Vec rise = last_of(g).of(job_.level) - first_of(g).of(job_.level);
      const Vec span = last_of(g).of(job_.time) - first_of(g).of(job_.time);
      if (job_.slope_shift) lines_[g].drift = rise / at_least_one(span);
      rises += rise;
      spans += span;
    }
    const Vec common = rises / at_least_one(spans);
    for (int g = 0; g <= job_.breaks; ++g) {
      RegimeLine& line = lines_[g];
      if (!job_.slope_shift) line.drift = common;
      const Vec origin = first_of(g).of(job_.level) - line.drift * first_of(g).of(job_.time);
      line.offset = origin - line.drift - carried;
      carried += last_of(g).of(job_.level) - line.drift * last_of(g).of(job_.time) - origin;
      line.first = number(first_of(g));
      const Vec size = number(last_of(g)) - line.first + 1;
      line.scale = job_.rescale ? double(job_.length) / at_least_one(size) : splat(1);
    }
  }

  /// Adds the rows of a regime whose lags all lie within it.
  void sum_regime(int g) {
    const Place from = first_of(g) + lags_, to = last_of(g);
    const Vec any = one_if(number(to) > number(from));
    const auto part = [&](int a, int b) { return any * sum(a, b, from, to); };
    const Vec drift = lines_[g].drift, offset = lines_[g].offset, scale = lines_[g].scale;
    const auto with_level = [&](int column) {
      return part(kSumLevel, column) - drift * part(kSumTime, column) -
             offset * part(kSumOne, column);
    };
    const int constant = job_.slope_shift ? g : 0, level = width_ - 2;
    const Vec rows = part(kSumOne, kSumOne), times = part(kSumOne, kSumTime);
    const Vec levels = part(kSumOne, kSumLevel) - drift * times - offset * rows;
    const Vec timed = part(kSumTime, kSumLevel) - drift * part(kSumTime, kSumTime) - offset * times;
    used_ += rows;
    cell(constant, constant) += rows;
    cell(constant, level) += scale * levels;
    cell(level, level) += scale * scale * (with_level(kSumLevel) - drift * timed - offset * levels);
    for (int j = 0; j <= lags_; ++j) {
      const Vec changes = part(kSumOne, kSumChange + j), residuals = changes - drift * rows;
      const int column = column_of_lag(j);
      cell(constant, column) += residuals;
      cell(level, column) += scale * (with_level(kSumChange + j) - drift * levels);
      totals_[j] = drift * (changes + residuals) / 2;
    }
    if (from.moves) return sum_lag_pairs<true, false>(from.at, to.at, any);
    if (to.moves) return sum_lag_pairs<false, true>(from.at, to.at, any);
    sum_lag_pairs<false, false>(from.at, to.at, any);
  }

  /// The products of lags j and k, less the drift's part in them, which is `totals_` j plus k.
  template <bool kFromMoves, bool kToMoves>
  void sum_lag_pairs(int from, int to, Vec any) {
    const int lags = lags_, width = width_;
    const Vec* totals = totals_;
    for (int j = 0; j <= lags; ++j) {
      const double* const* running =
          job_.sums + (kSumChange + j) * (kSumChange + lags + 1) + kSumChange;
      const Vec own = totals[j];
      const auto pair = [&](int k) {
        const Vec products =
            Place{to, kToMoves}.of(running[k]) - Place{from, kFromMoves}.of(running[k]);
        return any * products - own - totals[k];
      };
      // The change itself is the last column, so its products run down that column.
      const int stride = j == 0 ? width : 1;
      Vec* target =
          j == 0 ? gram_ + terms_ * width + width - 1 : &cell(column_of_lag(j), column_of_lag(j));
      if (j == 0) gram_[width * width - 1] += pair(0);
      for (int k = greater(j, 1); k <= lags; ++k, target += stride) *target += pair(k);
    }
  }

  void sum_lm_products() {
    for (int a = 0; a < width_; ++a) {
      for (int b = a; b < width_; ++b) gram_[a * width_ + b] = Vec{};
    }
    detrend();
    used_ = Vec{};
    for (int g = 0; g <= job_.breaks; ++g) {
      sum_regime(g);
      if (g == 0) continue;
      const Place first = first_of(g) + 1;
      for (int i = 0; i < lags_; ++i) {
        const Vec usable = one_if((first + i).of(job_.reach) >= double(lags_));
        weights_[i] = where(number(first + i) <= number(last_of(g)), usable, Vec{});
      }
      add_rows(first, lags_, lags_, gram_);
    }
  }

  void load_lm_rows(Place first, int count, int lags) {
    for (int i = -lags; i < count; ++i) {
      const Place row = first + i;
      RegimeLine line = lines_[0];
      Vec kept = splat(1), regime{};
      for (int g = 1; g <= job_.breaks; ++g) {
        const Vec since = number(row) - lines_[g].first;
        kept = where(since == 0, Vec{}, kept);
        regime = where(since >= 0, splat(g), regime);
        line.drift = where(since >= 0, lines_[g].drift, line.drift);
        line.offset = where(since >= 0, lines_[g].offset, line.offset);
        line.scale = where(since >= 0, lines_[g].scale, line.scale);
      }
      window_[lags + i] = kept * (row.of(job_.change) - line.drift);
      if (i < 0) continue;
      weights_[i] *= kept;
      for (int term = 0; term < terms_; ++term) {
        block_[term * lags_ + i] = terms_ == 1 ? splat(1) : one_if(regime == double(term));
      }
      block_[terms_ * lags_ + i] =
          line.scale * ((row + -1).of(job_.level) - line.drift * row.of(job_.time) - line.offset);
    }
  }

  // What both regressions share.

  /// Adds `count` rows, each times its entry of `weights_`, to a matrix with `lags` lags.
  void add_rows(Place first, int count, int lags, Vec* matrix) {
    job_.lm ? load_lm_rows(first, count, lags) : load_adf_rows(first, count, lags);
    const int width = terms_ + lags + 2;
    for (int start = 0; start < count; start += kRowsAtOnce) {
      Vec weights[kRowsAtOnce];
      for (int r = 0; r < kRowsAtOnce; ++r) {
        const int i = lesser(start + r, count - 1);
        used_ += weights[r] = start + r < count ? weights_[i] : Vec{};
        Vec* row = rows_ + r;
        for (int c = 0; c < terms_; ++c, row += kRowsAtOnce) *row = block_[c * lags_ + i];
        for (int j = 1; j <= lags; ++j, row += kRowsAtOnce) *row = window_[lags + i - j];
        row[0] = block_[terms_ * lags_ + i];
        row[kRowsAtOnce] = window_[lags + i];
      }
      for (int a = 0; a < width; ++a) {
        const Vec* z = rows_ + a * kRowsAtOnce;
        const Vec w0 = weights[0] * z[0], w1 = weights[1] * z[1], w2 = weights[2] * z[2],
                  w3 = weights[3] * z[3];
        for (Vec *target = matrix + a * width + a, *end = matrix + (a + 1) * width; target < end;
             ++target, z += kRowsAtOnce)
          *target = *target + w0 * z[0] + w1 * z[1] + w2 * z[2] + w3 * z[3];
      }
    }
  }

  /// Purges the later columns of `work_` of column c, in the lanes where `wanted` is 1 and the
  /// column is not redundant. Returns 1 in those lanes. Columns come in order, and most of an even
  /// one's work waits for the next, which halves the passes over the matrix.
  Vec eliminate(int c, int width, Vec wanted) {
    const Vec* row = work_ + c * width;
    const Vec taken =
        where(row[c] > (c < terms_ ? kSmallestDummyPivot : job_.change_floor), wanted, Vec{});
    const Vec inverse = taken / where(taken > 0, row[c], splat(1));
    const auto purge = [&](int a) {
      const Vec factor = row[a] * inverse;
      Vec* target = work_ + a * width;
      for (int b = a; b < width; ++b) target[b] -= factor * row[b];
    };
    const int level = width - 2;
    purge(level), purge(level + 1);
    if (c % 2 == 0) {
      if (c + 1 < level) purge(c + 1);
      waiting_ = inverse;
      return taken;
    }
    const Vec *before = row - width, waiting = waiting_;
    for (int a = c + 1; a < level; ++a) {
      const Vec earlier = before[a] * waiting, factor = row[a] * inverse;
      Vec* target = work_ + a * width;
      for (int b = a; b < width; ++b) target[b] = target[b] - earlier * before[b] - factor * row[b];
    }
    return taken;
  }

  /// The regression of the change on the level, once the other columns are eliminated.
  struct Remainder {
    Vec level_ss, slope, rss;
  };

  Remainder remainder(int width) const {
    const Vec* row = work_ + (width - 2) * width + width - 2;
    const Vec slope = row[1] / row[0];
    return {row[0], slope, row[width + 1] - slope * row[1]};
  }

  /// Sets `work_` to the products of all columns but the lags beyond `lags`.
  void copy_products(int lags) {
    const int width = terms_ + lags + 2, level = width - 2, skipped = lags_ - lags;
    for (int a = 0; a < width; ++a) {
      const Vec* source = gram_ + (a < level ? a : a + skipped) * width_;
      Vec* target = work_ + a * width;
      for (int b = a; b < level; ++b) target[b] = source[b];
      if (a <= level) target[level] = source[level + skipped];
      target[level + 1] = source[level + 1 + skipped];
    }
  }

  /// The rules of LagChooser, in every lane at once.
  Vec choose_lags() {
    copy_products(lags_);
    Vec degrees = used_ - 1, chosen{}, lowest = splat(kInfinity), before{};
    for (int c = 0; c < terms_; ++c) degrees -= eliminate(c, width_, splat(1));
    const Vec level_ss = remainder(width_).level_ss;
    double weight = 1;
    for (int p = 0; p <= lags_; ++p, weight *= job_.growth) {
      if (p > 0) degrees -= eliminate(terms_ + p - 1, width_, splat(1));
      const Remainder fit = remainder(width_);
      if (job_.rule == BreakScan::Rule::t_stat) {
        chosen = where((before - fit.rss) * degrees >= 1.96 * 1.96 * fit.rss, splat(p), chosen);
        before = fit.rss;
        continue;
      }
      Vec score = fit.rss * weight;
      if (job_.rule == BreakScan::Rule::maic) {
        const Vec extra = 2 * fit.slope * fit.slope * level_ss / fit.rss;
        for (int l = 0; l < kLanes; ++l) score[l] = logarithm(score[l]) + extra[l];
      }
      chosen = where(score < lowest, splat(p), chosen);
      lowest = where(score < lowest, score, lowest);
    }
    return chosen;
  }

  /// t |t| of the level, with each lane's own lags and on all the rows that those allow.
  Vec signed_squares(Vec lags) {
    int most = 0;
    for (int l = 0; l < kLanes && date_ + l <= job_.last_date; ++l)
      most = greater(most, int(lags[l]));
    const int width = terms_ + most + 2;
    copy_products(most);
    for (int run = 0; job_.rule != BreakScan::Rule::fixed && run < job_.run_count; ++run) {
      const int first = job_.run_starts[run] + 1;
      int count = 0;
      for (; count < lags_ && job_.reach[first + count] == count; ++count) {
        weights_[count] = one_if(lags <= double(count));
      }
      add_rows({first, false}, count, most, work_);
    }
    Vec degrees = used_ - 1;
    for (int c = 0; c < width - 2; ++c) {
      degrees -= eliminate(c, width, one_if(lags > double(c - terms_)));
    }
    const Remainder fit = remainder(width);
    const Vec size = magnitude(fit.slope), none = splat(kNotANumber);
    const Vec square = fit.slope * size * fit.level_ss * degrees / fit.rss;
    return where(fit.level_ss > job_.level_floor, where(fit.rss > job_.change_floor, square, none),
                 none);
  }

  const BreakScan& job_;
  const int terms_, lags_, width_;
  int date_ = 0;
  bool has_own_products_ = false;  ///< those of the ADF regression that no date changes
  Vec lane_{};                     ///< 0, 1, 2, ...
  Vec used_{};                     ///< rows summed so far
  Vec waiting_{};                  ///< the inverse pivot of the last even column
  Vec *gram_, *work_;
  /// The rows being added: their deterministics and level, and the changes with their lags.
  Vec *block_, *window_;
  Vec* rows_;  ///< kRowsAtOnce of them, by column
  Vec *weights_, *totals_;
  RegimeLine* lines_;
};

}  // namespace

Index break_scratch(const BreakScan& job) { return DateLanes::vectors_needed(job) * kLanes; }

BreakFit scan_breaks(const BreakScan& job, double* scratch) {
  DateLanes lanes(job, reinterpret_cast<Vec*>(scratch));
  BreakFit best{kInfinity, 0, 0};
  const int first = job.breaks > 0 ? job.dates[job.breaks - 1] : job.last_date;
  for (int date = first; date <= job.last_date; date += kLanes) lanes.improve(date, best);
  best.t_ratio = best.t_ratio < 0 ? -square_root(-best.t_ratio) : square_root(best.t_ratio);
  return best;
}

}  // namespace panelroots::simd::PANELROOTS_ISA
