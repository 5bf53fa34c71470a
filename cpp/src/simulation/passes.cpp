#include "simulation/passes.hpp"

#include <algorithm>

namespace panelroots {

namespace {

constexpr Index kBlockCells = 1 << 15, kNarrowestStrip = 64, kWidestStrip = 1024, kLowestTile = 128;
constexpr Index kCellsForThread = 1 << 13, kCellsForTasks = 200;

int threads_for(const Grid& grid, const Execution& execution) {
  return static_cast<int>(
      std::clamp<Index>(grid.rows * grid.cols / kCellsForThread, 1, execution.threads));
}

/// Cuts `count` into at least `fewest` blocks of about equal size, none longer than `most`.
void in_blocks(Index count, Index most, Index fewest, const Execution& team, const Pass& pass) {
  if (count == 0) return;
  const Index blocks = (count + most * fewest - 1) / (most * fewest) * fewest;
  parallel_for(count, (count + blocks - 1) / blocks, team,
               [&](Index first, Index last, int) { pass(first, last); });
}

void in_strips(const Grid& grid, Index widest, const Execution& execution, const Pass& pass) {
  const int threads = threads_for(grid, execution);
  in_blocks(grid.cols, widest, threads, {threads, execution.monitor}, pass);
}

}  // namespace

void by_units(const Grid& grid, const Execution& execution, const Pass& pass) {
  in_strips(grid, kWidestStrip, execution, pass);
}

void by_few_units(const Grid& grid, const Execution& execution, const Pass& pass) {
  in_strips(grid, std::max(kNarrowestStrip, kBlockCells / (grid.rows + 1)), execution, pass);
}

void by_periods(const Grid& grid, const Execution& execution, const Pass& pass) {
  in_blocks(grid.rows, 1 + kBlockCells / (grid.cols + 1), 1,
            {threads_for(grid, execution), execution.monitor}, pass);
}

Grid sums_by_unit(const Grid& grid, Index count, const Execution& execution,
                  const std::function<void(const Tile&, Grid&)>& add) {
  const Index width = std::clamp<Index>(grid.cols, 1, kWidestStrip),
              height = std::max(kLowestTile, kBlockCells / width);
  const Index across = (grid.cols + width - 1) / width, down = (grid.rows + height - 1) / height;
  std::vector<Grid> parts(across * down);
  parallel_for(across * down, 1, {threads_for(grid, execution), execution.monitor},
               [&](Index k, Index, int) {
                 const Index from = k / across * height, first = k % across * width;
                 parts[k] = Grid(count, std::min(width, grid.cols - first));
                 add({from, std::min(from + height, grid.rows), first, parts[k].cols}, parts[k]);
               });
  if (parts.size() == 1) return std::move(parts[0]);
  Grid sums(count, grid.cols);
  for (Index k = 0; k < across * down; ++k) {
    for (Index r = 0; r < count; ++r) {
      double* total = sums.row(r) + k % across * width;
      for (Index u = 0; u < parts[k].cols; ++u) total[u] += parts[k](r, u);
    }
  }
  return sums;
}

void side_by_side(Index cells, const Execution& execution,
                  const std::vector<std::function<void()>>& tasks) {
  parallel_for(static_cast<Index>(tasks.size()), 1,
               cells < kCellsForTasks ? execution.serial() : execution,
               [&](Index task, Index, int) { tasks[task](); });
}

Grid zeros_during(const Grid& like, const Execution& execution, const std::function<void()>& work) {
  Grid zeros;
  side_by_side(like.rows * like.cols, {threads_for(like, execution), execution.monitor},
               {work, [&] { zeros = Grid(like.rows, like.cols); }});
  return zeros;
}

Grid columns_of(const PanelView& values, Index first, Index last) {
  Grid part(values.periods, last - first);
  for (Index t = 0; t < part.rows; ++t) {
    const double* row = values.data + t * values.period_stride + first * values.unit_stride;
    double* __restrict out = part.row(t);
    if (values.unit_stride == 1) {
      std::copy_n(row, part.cols, out);
    } else {
      for (Index u = 0; u < part.cols; ++u) out[u] = row[u * values.unit_stride];
    }
  }
  return part;
}

void put_columns(const Grid& part, Index first, Grid& whole) {
  for (Index t = 0; t < part.rows; ++t) std::copy_n(part.row(t), part.cols, whole.row(t) + first);
}

}  // namespace panelroots
