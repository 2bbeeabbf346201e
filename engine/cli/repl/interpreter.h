// Runs what is entered at the prompt: a query, an expression, or a directive such as `.schema`.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/cli/session/session.h"

namespace vaultq::cli {

class Interpreter {
 public:
  Interpreter(Session& session, bool timed)
      : session_(session), format_(session.chosen_format()), timed_(timed) {}

  static std::vector<std::string> DirectiveNames();

  // Whether `entry` is malformed only in that it stops too early.
  bool IsUnfinished(std::string_view entry) const;
  // Prints the result or the error, and tells which it was.
  bool Run(std::string_view entry);
  bool quit() const { return quit_; }

 private:
  struct Directive;
  static std::span<const Directive> Directives();

  void RunDirective(std::string_view entry);
  void RunQueryOrExpression(const std::string& text);
  OutputFormat format() const { return format_.value_or(session_.format()); }
  OutputFormat value_format() const;

  void Eval(const std::string& expression);
  void Template(const std::string& text);
  void Explain(const std::string& query);
  void Schema(const std::string& source);
  void Functions(const std::string& word);
  void SetFormat(const std::string& name);
  void SetDialect(const std::string& name);
  void SetTimer(const std::string& state);
  void Help(const std::string& /*argument*/);
  void Quit(const std::string& /*argument*/) { quit_ = true; }

  Session& session_;
  std::optional<OutputFormat> format_;
  bool timed_;
  bool quit_ = false;
};

}  // namespace vaultq::cli
