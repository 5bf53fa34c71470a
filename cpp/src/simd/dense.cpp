// Sums of products along time, and the table of this instruction set's kernels.
#include "simd/vector.hpp"

#define PANELROOTS_QUOTE_TEXT(text) #text
#define PANELROOTS_QUOTE(macro) PANELROOTS_QUOTE_TEXT(macro)

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

double dot(const double* a, const double* b, Index n) {
  Vec sums[4] = {};
  Index t = 0;
  for (; t + 4 * kLanes <= n; t += 4 * kLanes) {
    for (int k = 0; k < 4; ++k) sums[k] += load(a + t + k * kLanes) * load(b + t + k * kLanes);
  }
  for (; t + kLanes <= n; t += kLanes) sums[0] += load(a + t) * load(b + t);
  if (t < n) sums[1] += load_first(a + t, n - t) * load_first(b + t, n - t);
  return total((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

template <int kTileRows, int kTileCols>
void cross_tiles(const double* a, Index a_stride, Index a_cols, const double* b, Index b_stride,
                 Index b_cols, Index rows, bool upper, double* out) {
  for (Index j0 = 0; j0 < b_cols; j0 += kTileCols) {
    const double* right[kTileCols];
    for (int j = 0; j < kTileCols; ++j) right[j] = b + lesser(j0 + j, b_cols - 1) * b_stride;
    for (Index i0 = 0; i0 < (upper ? lesser(a_cols, j0 + kTileCols) : a_cols); i0 += kTileRows) {
      const double* left[kTileRows];
      for (int i = 0; i < kTileRows; ++i) left[i] = a + lesser(i0 + i, a_cols - 1) * a_stride;
      Vec sums[kTileRows][kTileCols] = {};
      const auto add = [&](auto read) {
        Vec across[kTileCols];
        for (int j = 0; j < kTileCols; ++j) across[j] = read(right[j]);
        for (int i = 0; i < kTileRows; ++i) {
          const Vec own = read(left[i]);
          for (int j = 0; j < kTileCols; ++j) sums[i][j] += own * across[j];
        }
      };
      Index t = 0;
      for (; t + kLanes <= rows; t += kLanes) add([&](const double* p) { return load(p + t); });
      if (t < rows) add([&](const double* p) { return load_first(p + t, rows - t); });
      for (int j = 0; j < kTileCols; ++j) {
        for (int i = 0; i < kTileRows; ++i) {
          if (i0 + i < a_cols && j0 + j < b_cols)
            out[(j0 + j) * a_cols + i0 + i] = total(sums[i][j]);
        }
      }
    }
  }
}

/// The tile of sums, one row of it and one more value just fill the registers.
void cross(const double* a, Index a_stride, Index a_cols, const double* b, Index b_stride,
           Index b_cols, Index rows, bool upper, double* out) {
  const auto tiles = b_cols == 1   ? cross_tiles<8, 1>
                     : b_cols == 2 ? cross_tiles<4, 2>
                                   : cross_tiles < 4,
             kLanes == 8 ? 4 : 3 > ;
  tiles(a, a_stride, a_cols, b, b_stride, b_cols, rows, upper, out);
}

/// Running sums stay in registers down a strip of columns.
template <int Count>
void cumulate_strip(double* values, Index rows, Index cols) {
  Vec sums[Count] = {};
  for (Index t = 0; t < rows; ++t, values += cols) {
    for (int k = 0; k < Count; ++k)
      store(values + k * kLanes, sums[k] += load(values + k * kLanes));
  }
}

void cumulate_rows(double* values, Index rows, Index cols) {
  if (cols > 256) {  // too wide for a strip to stay in cache
    for (double* row = values + cols; row < values + rows * cols; row += cols) {
      Index i = 0;
      for (; i + kLanes <= cols; i += kLanes) store(row + i, load(row + i) + load(row + i - cols));
      for (; i < cols; ++i) row[i] += row[i - cols];
    }
    return;
  }
  Index i = 0;
  for (; i + 4 * kLanes <= cols; i += 4 * kLanes) cumulate_strip<4>(values + i, rows, cols);
  for (; i + kLanes <= cols; i += kLanes) cumulate_strip<1>(values + i, rows, cols);
  for (; i < cols; ++i) {
    double sum = 0;
    for (Index t = 0; t < rows; ++t) values[t * cols + i] = sum += values[t * cols + i];
  }
}

bool find_runs(const double* data, Index periods, Index period_stride, Index unit_stride, int units,
               double largest, int* changes, int* counts) {
  Vec peak{};
  for (int first = 0; first < units; first += kLanes) {
    const UnitLanes lanes(data + first * unit_stride, unit_stride, units - first);
    for (int l = 0; l < lanes.width; ++l) counts[first + l] = 0;
    unsigned before = 0;
    for (Index t = 0; t <= periods; ++t) {
      unsigned now = 0;
      if (t < periods) {
        const Index offset = t * period_stride;
        if (lanes.adjacent) prefetch(lanes.starts[0] + offset + 16);
        const Vec v = lanes.at(offset);
        const Vec square = v * v;
        peak = where(square > peak, square, peak);
        now = observed_bits(v) & ((1u << lanes.width) - 1);
      }
      for (unsigned changed = now ^ before; changed != 0; changed &= changed - 1) {
        const int unit = first + lowest_bit(changed);
        changes[unit * (periods + 1) + counts[unit]++] = static_cast<int>(t);
      }
      before = now;
    }
  }
  for (int l = 0; l < kLanes; ++l) {
    if (peak[l] > largest * largest) return false;
  }
  return true;
}

}  // namespace

extern const Kernels table;
const Kernels table = {PANELROOTS_QUOTE(PANELROOTS_ISA),
                       series_table,
                       filter,
                       find_runs,
                       summarise_rows,
                       dot,
                       cross,

                       cumulate_rows,
                       normals,
                       break_scratch,
                       scan_breaks};

}  // namespace panelroots::simd::PANELROOTS_ISA
