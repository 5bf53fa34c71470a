// Passes over a grid, shared among threads so that no result depends on their number.
#pragma once

#include <functional>

#include "panelroots/execution.hpp"

namespace panelroots {

using Pass = std::function<void(Index first, Index last)>;

/// Runs `pass` on wide strips of the grid's columns, for work that reads each value once.
void by_units(const Grid& grid, const Execution& execution, const Pass& pass);

/// The same on strips that are small enough to stay in the cache, for work that reads them again.
void by_few_units(const Grid& grid, const Execution& execution, const Pass& pass);

/// Runs `pass` on blocks of the grid's rows.
void by_periods(const Grid& grid, const Execution& execution, const Pass& pass);

/// Periods `from` to `to` - 1 of the `units` columns from `first` on.
struct Tile {
  Index from, to, first, units;
};

/// `count` sums over time, a row for each and a column for each unit. `add` gets a tile and zeros
/// for its units' sums. Threads read whole rows where they can, which memory delivers faster.
Grid sums_by_unit(const Grid& grid, Index count, const Execution& execution,
                  const std::function<void(const Tile&, Grid& sums)>& add);

/// Runs each task once, side by side if a panel of `cells` values repays the threads. A thread
/// that has no task left joins the passes of the others.
void side_by_side(Index cells, const Execution& execution,
                  const std::vector<std::function<void()>>& tasks);

/// A grid of zeros in the shape of `like`. Only one thread can clear it, so the others get on with
/// `work` meanwhile.
Grid zeros_during(const Grid& like, const Execution& execution, const std::function<void()>& work);

/// A copy of columns `first` to `last` - 1.
Grid columns_of(const PanelView& values, Index first, Index last);
inline Grid columns_of(const Grid& values, Index first, Index last) {
  return columns_of(values.view(), first, last);
}

/// Copies `part` into `whole`, from column `first` on.
void put_columns(const Grid& part, Index first, Grid& whole);

}  // namespace panelroots
