// Runs source text against a small stand-in for a vault.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/dialects/list.h"
#include "engine/language/evaluator.h"

namespace vaultq::engine {

// Sets the time zone for as long as it lives.
class ScopedZone {
 public:
  explicit ScopedZone(const char* zone);
  ScopedZone(const ScopedZone&) = delete;
  ScopedZone& operator=(const ScopedZone&) = delete;
  ~ScopedZone();

 private:
  std::optional<std::string> earlier_;
};

// The clock reads 2025-03-14T12:00:00Z. An error comes back as "LINE:COLUMN MESSAGE; HINT".
class Harness : public Notes {
 public:
  // A source and what it must give. An expectation that starts with `!` is part of an error.
  using Cases = std::initializer_list<std::pair<std::string, std::string>>;

  explicit Harness(Dialect dialect = Dialect::kVaultq) : dialect_(dialect) {}

  std::string Json(std::string_view expression);
  std::string Render(std::string_view text);
  void CheckExpressions(Cases cases);
  void CheckTemplates(Cases cases);

  // Every source is the pages. Only `where` and `render` have an effect.
  Value RunQuery(const std::shared_ptr<const syntax::Query>& query, const Scope& scope) override;
  std::size_t CountQuery(const std::shared_ptr<const syntax::Query>& query,
                         const Scope& scope) override;
  RowPtr LookUpPage(std::string_view reference) override;
  std::string ReadPage(std::string_view reference) override;
  bool PageExists(std::string_view name) override { return pages.Find(name) != nullptr; }
  bool Search(std::string_view phrase, std::string_view page) override;

  // A page has `name`, `tag`, `file` and `status`, and `content` only when that is named.
  Map pages = {{"Garden", "Turn the compost."}, {"Shed", "Oil the hinges."}};
  // The current object. Its `page` can be followed.
  Value object = Map{{"name", "weed"},
                     {"page", "Garden"},
                     {"cost", 4},
                     {"itags", List{"task", "Work/outdoor"}},
                     {"note", {}}};
  Map variables;
  Limits limits;
  FunctionLibrary functions{MeaningOf};
  std::function<void()> check_cancelled;
  bool in_query = false;
  int queries_counted = 0;
  Map globals;

 private:
  std::string Run(std::string_view text, bool is_template);
  void Check(Cases cases, bool is_template);

  Dialect dialect_;
  Evaluator* evaluator_ = nullptr;
};

}  // namespace vaultq::engine
