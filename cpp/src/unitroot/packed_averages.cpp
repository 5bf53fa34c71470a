// Units are drawn twice: once for the averages, and once for their own regressions.
#include "unitroot/packed_averages.hpp"

#include <algorithm>
#include <map>

#include "packed/adf.hpp"
#include "packed/long_run.hpp"

namespace panelroots {

namespace {

/// The most entries that the running products of the averages may have, at 128 bytes each.
constexpr double kMostRunningProducts = 1 << 19;

/// The averages of one variable, over the units that have it in a period and the `lags` + 1 before.
/// In a balanced panel those are all units, so that each lag is the same series, shifted.
class PackedMeans {
 public:
  PackedMeans(const Sample& design, std::size_t v, Vector weights, int lags, bool level)
      : coverage_(*design.variable(v).coverage),
        variable_(v),
        weights_(std::move(weights)),
        periods_(coverage_.periods()),
        lags_(lags),
        distinct_(coverage_.balanced() ? 0 : lags),
        level_(level),
        shares_(periods_),
        values_((distinct_ + 2) * stride(),
                std::max(simd::kMostPackColumns, simd::kPackLookAhead)) {
    for_members([&](Index i, Index t) { shares_[t] += weights_[i]; });
    for (double& share : shares_) share = share > 0 ? 1 / share : 0.0;
  }

  /// Whether some unit is averaged in this period.
  bool has(Index t) const { return shares_[t] > 0; }

  /// With `centred`, the mean level is left near zero.
  void draw(PackedDraws& draws, bool centred) {
    const PackedVariable& variable = draws.null.variables[variable_];
    if (origins_.empty()) prepare(variable, centred);
    // Sum 0 is of the lagged levels, and sum 1 + j of the changes at lag j. That is sum j of the
    // period before, but for the units that join and leave, which is all that is added here.
    const auto add = simd::pack_kernels().add_series;
    Pack* sums =
        draws.sum_units(variable_, (distinct_ + 2) * stride(), [&](UnitDraw& unit, Pack* out) {
          const Index i = unit.index();
          const PackedSeries series = unit.series(variable_, false);
          const float weight = static_cast<float>(weights_[i] * series.scale / scale_);
          Rows{coverage_.runs(i), distinct_ + 1}.for_each([&](int from, int to) {
            if (level_) add(series.levels - 1, weight, from, to, out);
            add(series.changes, weight, from, to, out + stride());
            for (int j = 1; j <= distinct_; ++j) {
              add(series.changes - j, weight, from, from + 1, out + (j + 1) * stride());
              add(series.changes - j, -weight, to, to + 1, out + (j + 1) * stride());
            }
          });
        });
    for (int c = 2; c < distinct_ + 2; ++c)
      add(sums + (c - 1) * stride() - 1, 1, 1, periods_, sums + c * stride());
    for (int c = level_ ? 0 : 1; c < distinct_ + 2; ++c) {
      for (Index t = 0; t < periods_; ++t) column(c)[t] = shares_[t] * sums[c * stride() + t];
    }
    if (!level_) return;
    Pack total{};
    for (Index t = 0; centred && t < periods_; ++t) total = total + column(0)[t];
    const Pack mean = 1.0 / used_periods_ * total;
    for (Index t = 0; t < periods_; ++t)
      column(0)[t] = column(0)[t] - mean + same_pack(origins_[t]);
    // Regressions read one level beyond their rows, to shift their sums.
    column(0)[periods_] = column(0)[periods_ - 1] + column(1)[periods_ - 1];
  }

  void add_to(PackedRegression& regression, bool shared) {
    if (coverage_.balanced()) {
      const PackedSeries series{column(0) + 1, column(1), 1};
      if (level_) regression.add_level(series, shared);
      for (int j = 0; j <= lags_; ++j) regression.add_change(series, j, shared);
      return;
    }
    for (int c = level_ ? 0 : 1; c < lags_ + 2; ++c) regression.add(column(c), shared);
  }

 private:
  Index stride() const { return periods_ + 2; }
  Pack* column(int c) { return values_.data() + c * stride(); }

  template <class Body>
  void for_members(Body body) const {
    for (Index i = 0; i < coverage_.units(); ++i) {
      Rows{coverage_.runs(i), distinct_ + 1}.for_each([&](int from, int to) {
        for (Index t = from; t < to; ++t) body(i, t);
      });
    }
  }

  /// The part of the mean level that is the same in every replication, in double precision.
  void prepare(const PackedVariable& variable, bool centred) {
    for (Index i = 0; i < weights_.size(); ++i)
      scale_ = std::max(scale_, weights_[i] * variable.scales[i]);
    origins_.resize(periods_);
    const double shift = centred ? variable.origins[0] : 0.0;
    for_members([&](Index i, Index t) {
      origins_[t] += weights_[i] * (variable.origins[i] - shift) * shares_[t];
    });
    double total = 0;
    for (Index t = 0; t < periods_; ++t) total += origins_[t], used_periods_ += has(t);
    for (double& origin : origins_)
      origin = (origin - (centred ? total / used_periods_ : 0)) / scale_;
  }

  const Coverage& coverage_;
  std::size_t variable_;
  Vector weights_;
  Index periods_;
  int lags_, distinct_;  ///< lags, and those of them that need a series of their own
  bool level_;
  double scale_ = 0, used_periods_ = 0;
  std::vector<double> shares_, origins_;
  PackBuffer values_;
};

/// The averages that units with one number of lags share, and their products with 1, the trend and
/// each other, summed up to each period at which some unit's rows begin or end.
class SharedColumns {
 public:
  SharedColumns(const Sample& design, const Averaging& averaging, int lags, bool level)
      : count_(static_cast<int>(design.size()) * (lags + (level ? 2 : 1))),
        entries_(2 * count_ + count_ * (count_ + 1) / 2),
        place_(design.y.periods() + 1, -1) {
    for (std::size_t v = 0; v < design.size(); ++v)
      means_.emplace_back(design, v, averaging_weights(design, averaging, v), lags, level);
  }

  int count() const { return count_; }
  double running_products() const { return static_cast<double>(entries_) * cut_count_; }

  /// False if some average is missing in one of the unit's rows.
  bool include(const UnitSpec& spec) {
    centred_ = centred_ && spec.terms > 0;
    bool complete = true;
    rows_of(spec).for_each([&](int from, int to) {
      for (int cut : {from, to}) cut_count_ += place_[cut] < 0, place_[cut] = 0;
      for (std::size_t v = 1; v < means_.size(); ++v) {
        for (Index t = from; t < to; ++t) complete = complete && means_[v].has(t);
      }
    });
    return complete;
  }

  void draw(PackedDraws& draws) {
    for (PackedMeans& means : means_) means.draw(draws, centred_);
    running_.resize(static_cast<std::size_t>(running_products()));
    int cuts = 0;
    for (int t = 0, before = -1; t < static_cast<int>(place_.size()); ++t) {
      if (place_[t] < 0) continue;
      place_[t] = cuts++;
      if (before >= 0) add_stretch({before, t});
      before = t;
    }
  }

  void add_to(PackedRegression& regression, bool shared = true) {
    for (PackedMeans& means : means_) means.add_to(regression, shared);
  }

  /// Into a regression whose first columns after the deterministics are these.
  void write_products(PackedRegression& regression, const UnitSpec& spec) const {
    const double middle = regression.middle();
    const int terms = spec.terms;
    rows_of(spec).for_each([&](int from, int to) {
      const Doubles *a = &running_[place_[from] * entries_], *b = &running_[place_[to] * entries_];
      const auto add = [&](int i, int j, auto value) {
        regression.product(i, j) = regression.product(i, j) + make_pack(value);
      };
      const auto between = [&](int l) { return (*b)[l] - (*a)[l]; };
      for (int k = terms; k < terms + count_; ++k) {
        if (terms > 0) add(k, 0, between);
        if (terms > 1) add(k, 1, [&](int l) { return b[1][l] - a[1][l] - middle * between(l); });
        a += 2, b += 2;
        for (int m = terms; m <= k; ++m, ++a, ++b) add(k, m, between);
      }
    });
  }

 private:
  using Doubles = std::array<double, kPack>;

  void add_stretch(const Run& stretch) {
    stretch_.start(2, {{&stretch, &stretch + 1}});
    add_to(stretch_, false);
    stretch_.accumulate();
    const double middle = stretch_.middle();
    const Doubles* before = &running_[place_[stretch.begin] * entries_];
    Doubles* after = &running_[place_[stretch.end] * entries_];
    for (int k = 2; k < 2 + count_; ++k) {
      for (int m = 0; m <= k; ++m, ++before, ++after) {
        const Pack product = stretch_.product(k, m), plain = stretch_.product(k, 0);
        Doubles sum = *before;
        for (int l = 0; l < kPack; ++l) sum[l] += product.lane[l];
        for (int l = 0; m == 1 && l < kPack; ++l) sum[l] += middle * plain.lane[l];
        *after = sum;
      }
    }
  }

  int count_, entries_, cut_count_ = 0;
  bool centred_ = true;
  std::vector<PackedMeans> means_;
  std::vector<int> place_;  ///< by period: its position among the cuts, or -1
  std::vector<Doubles> running_;
  PackedRegression stretch_;
};

class PackedAugmented final : public PackedStatistic {
 public:
  PackedAugmented(const Sample& design, const Options& options, const Averaging& averaging,
                  bool level, std::function<Outcome(const std::vector<UnitFit>&)> finish)
      : options_(options), level_(level), finish_(std::move(finish)), fits_(design.y.units()) {
    std::vector<Index> capped;
    specs_ = plan_with_averages(design, options, level, capped);
    for (const UnitSpec& spec : specs_) {
      SharedColumns& shared =
          shared_.try_emplace(spec.lags, design, averaging, spec.lags, level).first->second;
      usable_ = usable_ && shared.include(spec) &&
                shared.count() + spec.lags + 4 <= simd::kMostPackColumns;
    }
    double products = 0;
    for (const auto& entry : shared_) products += entry.second.running_products();
    usable_ = usable_ && products <= kMostRunningProducts;
  }

  bool usable() const { return usable_; }

  void fit(PackedDraws& draws) override {
    for (auto& entry : shared_) entry.second.draw(draws);
    draws.for_each_unit([&](UnitDraw& unit) { fit_unit(unit); });
  }

  Outcome finish(int lane, int) override { return finish_(fits_[lane]); }

 private:
  void fit_unit(UnitDraw& unit) {
    const Index i = unit.index();
    const UnitSpec& spec = specs_[i];
    SharedColumns& shared = shared_.at(spec.lags);
    const PackedSeries y = unit.series(0, level_ && spec.terms == 0);
    PackedRegression& regression = unit.regression;
    regression.start(spec.terms, rows_of(spec));
    shared.add_to(regression);
    const int level = level_ ? regression.size() : -1;
    if (level_) regression.add_level(y);
    const int base = regression.size();
    for (int lag = 1; lag <= spec.lags; ++lag) regression.add_change(y, lag);
    regression.add_change(y, 0);
    regression.accumulate();
    shared.write_products(regression, spec);
    const PackFit& fit = regression.fit(level, !level_);
    store_fits(regression, fit, base, same_pack(spec.lags), y.scale, i, fits_);
    if (!level_) {
      regression.residuals(unit.spare(0));
      const Pack squares = partial_sum_squares(unit.spare(0), rows_of(spec));
      for (int l = 0; l < kPack; ++l)
        fits_[l][i].partial_sum_ss = y.scale * y.scale * squares.lane[l];
    }
    const LaneSet unsound = not_positive(fit.sound) & ~unit.draws().lost();
    for (int l = 0; unsound != 0 && l < kPack; ++l) {
      if ((unsound >> l & 1) == 0) continue;
      Matrix common = Matrix::Zero(unit.draws().null.periods, shared.count());
      rows_of(spec).for_each([&](int from, int to) {
        for (int c = 0; c < shared.count(); ++c) {
          for (Index t = from; t < to; ++t) common(t, c) = regression.column(c)[t].lane[l];
        }
      });
      AdfRequest request;
      request.level = level_;
      request.partial_sums = !level_;
      request.common = &common;
      redo_fit(unit, l, y, spec, false, options_, request, fits_[l][i]);
    }
  }

  const Options& options_;
  bool level_, usable_ = true;
  std::function<Outcome(const std::vector<UnitFit>&)> finish_;
  std::vector<UnitSpec> specs_;
  std::map<int, SharedColumns> shared_;
  ByLane<UnitFit> fits_;
};

}  // namespace

std::unique_ptr<PackedStatistic> packed_with_averages(
    const Sample& design, const Options& options, const Averaging& averaging, bool level,
    std::function<Outcome(const std::vector<UnitFit>&)> finish) {
  if (options.selects_lags() || (averaging.detrend_x && !design.x.empty())) return nullptr;
  const std::vector<char> lacking = periods_without_x(design);
  for (Index i = 0; i < design.y.units(); ++i) {
    for (const Run& run : design.y.coverage->runs(i)) {
      if (!design.x.empty() && std::count(&lacking[0] + run.begin, &lacking[0] + run.end, 1) > 0)
        return nullptr;
    }
  }
  auto panel =
      std::make_unique<PackedAugmented>(design, options, averaging, level, std::move(finish));
  return panel->usable() ? std::move(panel) : nullptr;
}

}  // namespace panelroots
