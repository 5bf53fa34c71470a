// A test's statistic, and what it finds in the data.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "panelroots/options.hpp"

namespace panelroots {

/// A test with its options. A function such as `ips` makes one, and `run_test` runs it.
class Statistic;
using StatisticPtr = std::shared_ptr<Statistic>;

/// Which values speak against the null.
enum class Tail { lower, upper, both };

struct Row {
  std::string name;
  Tail tail = Tail::lower;
  bool additive = true;  ///< false where an additive statistic's `combine` cannot give this row
};

template <class T>
using Named = std::vector<std::pair<std::string, T>>;

/// The value stored under `name`; throws std::out_of_range if there is none.
template <class T>
const T& lookup(const Named<T>& entries, const std::string& name) {
  for (const auto& entry : entries) {
    if (entry.first == name) return entry.second;
  }
  throw std::out_of_range("no entry named " + name);
}

/// A remark on the data or on how they were tested.
struct Note {
  Note(std::string words, Cause kind = Cause::other) : text(std::move(words)), cause(kind) {}
  Note(const char* words, Cause kind = Cause::other) : text(words), cause(kind) {}

  std::string text;
  Cause cause;
};

/// What a test found, apart from its p-values.
struct Findings {
  std::vector<double> values;        ///< one a row
  Named<std::vector<double>> units;  ///< the columns of the table of units
  Named<double> details;
  Named<Grid> tables;
  std::vector<Note> notes;
  std::vector<Index> capped;  ///< units whose largest lag was cut to what they allow
};

}  // namespace panelroots
