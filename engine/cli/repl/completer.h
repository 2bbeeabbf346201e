// What Tab offers at the prompt: sources, attributes, functions, clause words and page names.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "engine/cli/repl/line_reader.h"
#include "vaultq/vault.h"

namespace vaultq::cli {

// Remembers what it read from the index, so make a new one when that may have changed.
class Completer {
 public:
  using Words = std::vector<std::string>;

  // `directives` are the prompt's own commands, with their dots.
  Completer(Vault vault, Words directives)
      : vault_(std::move(vault)), directives_(std::move(directives)) {}

  // `text` is the entry up to the cursor.
  Completions Complete(std::string_view text);

 private:
  Words Sources() const;
  Words PageNames(std::string_view closer) const;
  const Words& AttributesOf(std::string_view source);
  Words WordsOfExpression(std::string_view source);

  Vault vault_;
  Words directives_;
  std::map<std::string, Words, std::less<>> attributes_;
};

}  // namespace vaultq::cli
