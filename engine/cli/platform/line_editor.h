// Line editing and history on the terminal of standard input and standard error.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace vaultq::cli {

// At most one exists at a time.
class LineEditor {
 public:
  // What Tab does to the line.
  struct Change {
    int deleted = 0;  // Characters before the cursor.
    std::string inserted;
    bool has_printed = false;  // So the line has to be drawn again.
  };
  // Is given the line up to the cursor. Nothing rings the bell.
  using OnTab = std::function<std::optional<Change>(std::string_view)>;

  // Null if libedit is not installed. History is kept in the user's state folder, unless that lies
  // in `vault_root`.
  static std::unique_ptr<LineEditor> Create(OnTab on_tab, const std::string& vault_root);

  virtual ~LineEditor() = default;

  // A line without its line break; nothing at the end of the input or after a signal.
  virtual std::optional<std::string> Read(std::string_view prompt) = 0;
  virtual void Remember(const std::string& entry) = 0;
};

}  // namespace vaultq::cli
