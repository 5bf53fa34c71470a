// Room for large arrays.
#pragma once

#include <vector>

namespace panelroots {

/// On Linux a large array asks for huge pages, since taking and returning small ones costs more
/// than a pass over the array.
void ask_for_huge_pages(void* start, std::size_t bytes);

/// Lets this thread's pool fetch a large array's pages side by side, ahead of their first use.
void fetch_pages(void* start, std::size_t bytes);

/// For an array that may stay partly unused.
template <class T>
void reserve_large(std::vector<T>& values, std::size_t size) {
  if (size <= values.capacity()) return;
  values.reserve(size);
  ask_for_huge_pages(values.data(), size * sizeof(T));
}

template <class T>
std::vector<T> large_array(std::size_t size, T fill = {}) {
  std::vector<T> values;
  reserve_large(values, size);
  fetch_pages(values.data(), size * sizeof(T));
  values.assign(size, fill);
  return values;
}

}  // namespace panelroots
