// The loops that are compiled once for each instruction set, and chosen at run time.
//
// Code in this folder must call no inline function or template from outside it: the linker could
// keep that copy, with its AVX instructions, for callers on any processor. So the interface is
// plain data.
#pragma once

#include <cstdint>

#include "simd/lanes.hpp"

namespace panelroots::simd {

constexpr int kScanUnits = 8;
constexpr int kNormalsPerStep = 32;

/// Three values lie on a straight line if the second change is within this share of the first.
constexpr double kStraightBend = 0.02;

struct RowSummaryJob {
  const double* data;
  Index period_stride, unit_stride;
  const Index* rows;  ///< each is read with the one before and the one after
  int row_count;
  const double* weights;  ///< two a row
  Index rows_for_ends;    ///< so many from the first on are searched for the extremes too
};

/// One unit, over the rows of a RowSummaryJob.
struct RowSummary {
  double one, other;  ///< its changes, summed with each set of weights
  double straight;    ///< rows that lie on a straight line with their neighbours
  double changes;     ///< rows whose change is known
  double lowest, highest;
};

struct BreakScan;
struct BreakFit;

struct AllSeriesKernels : SeriesKernels<double>, SeriesKernels<Pack>, SeriesKernels<Block> {};

struct Kernels {
  const char* name;

  const AllSeriesKernels& series;
  void (*filter)(const Arma& arma, Pack* out);

  /// For up to kScanUnits units, lists the periods where observed runs begin and end, at
  /// changes[unit * (periods + 1)]. Returns false if a magnitude passes `largest`.
  bool (*find_runs)(const double* data, Index periods, Index period_stride, Index unit_stride,
                    int units, double largest, int* changes, int* counts);
  /// Writes a RowSummary for each of the first `units`.
  void (*summarise_rows)(const RowSummaryJob& job, Index units, RowSummary* out);

  double (*dot)(const double* a, const double* b, Index n);
  /// out = A'B, all column-major. With `upper`, entries below the diagonal may be left out.
  void (*cross)(const double* a, Index a_stride, Index a_cols, const double* b, Index b_stride,
                Index b_cols, Index rows, bool upper, double* out);
  /// Replaces each row of a row-major matrix by the sum of the rows up to it.
  void (*cumulate_rows)(double* values, Index rows, Index cols);

  /// kNormalsPerStep standard normals a step from eight xoshiro256++ states, the same bits on
  /// every instruction set.
  void (*normals)(std::uint64_t* states, Index steps, double* out);

  /// Doubles of 64-byte-aligned scratch that `scan_breaks` needs.
  Index (*break_scratch)(const BreakScan& job);
  /// The best date for the last break, a candidate in each lane.
  BreakFit (*scan_breaks)(const BreakScan& job, double* scratch);
};

const Kernels& kernels();

}  // namespace panelroots::simd
