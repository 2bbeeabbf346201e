// The value of /pattern/flags.
#pragma once

#include <memory>
#include <string>
#include <utility>

#include "engine/dialects/base/values/types.h"
#include "parser/value/regex.h"

namespace vaultq::engine::base {

class Regexp final : public Opaque {
 public:
  Regexp(std::string written, Value compiled)
      : written_(std::move(written)), compiled_(std::move(compiled)) {}

  Type type() const override { return Type::kRegexp; }
  std::string text() const override { return written_; }

  const Regex& compiled() const { return compiled_.regex(); }
  bool is_global() const { return written_.find('g', written_.rfind('/')) != std::string::npos; }

 private:
  std::string written_;
  Value compiled_;
};

inline const Regexp* AsRegexp(const Value& value) {
  return dynamic_cast<const Regexp*>(value.row());
}

}  // namespace vaultq::engine::base
