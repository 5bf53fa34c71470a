// Cache keys: the exact bytes of everything that a result depends on.
#pragma once

#include <string>
#include <type_traits>
#include <vector>

namespace panelroots {

template <class T, class = std::enable_if_t<std::is_arithmetic_v<T> || std::is_enum_v<T>>>
void append_key(std::string& key, T value) {
  key.append(reinterpret_cast<const char*>(&value), sizeof value);
}

inline void append_key(std::string& key, const std::string& text) {
  append_key(key, text.size());
  key += text;
}

template <class T>
void append_key(std::string& key, const std::vector<T>& values) {
  append_key(key, values.size());
  if (values.empty()) return;
  key.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T));
}

template <class... Parts>
std::string make_key(const Parts&... parts) {
  std::string key;
  (append_key(key, parts), ...);
  return key;
}

}  // namespace panelroots
