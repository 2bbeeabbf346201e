// The languages that queries, expressions and templates can be written in.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "vaultq/export.h"

namespace vaultq {

enum class Dialect {
  kVaultq,
  kSilverBullet07,
  kTwig,
  kExpresso,
  kExpressionish,
  kDataview,
  kTasks,
  kBase
};

// "vaultq", "silverbullet-0.7" and so on, in the order of the enumeration.
VAULTQ_API std::span<const std::string_view> DialectNames();
VAULTQ_API std::optional<Dialect> DialectNamed(std::string_view name);

}  // namespace vaultq
