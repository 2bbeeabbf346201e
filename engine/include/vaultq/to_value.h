// The API's reports as values, and so, through ToJson, as the JSON that the C API gives.
#pragma once

#include <vector>

#include "vaultq/vault.h"

namespace vaultq {

VAULTQ_API Value ToValue(const AttributeInfo& attribute);
VAULTQ_API Value ToValue(const Diagnostic& diagnostic);
VAULTQ_API Value ToValue(const Explanation& explanation);
VAULTQ_API Value ToValue(const FunctionInfo& function);
VAULTQ_API Value ToValue(const RefreshReport& report);
VAULTQ_API Value ToValue(const RenderedPage& page);
VAULTQ_API Value ToValue(const SourceInfo& source);
inline Value ToValue(const Value& value) { return value; }

template <typename T>
Value ToValue(const std::vector<T>& items) {
  List list;
  list.reserve(items.size());
  for (const T& item : items) list.push_back(ToValue(item));
  return list;
}

}  // namespace vaultq
