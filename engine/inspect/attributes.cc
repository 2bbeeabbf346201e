#include "engine/inspect/attributes.h"

#include <algorithm>
#include <array>

#include "parser/text/unicode.h"
#include "parser/value/order.h"

namespace vaultq::engine {
namespace {

class Tally {
 public:
  void Add(const Value& value) {
    if (value.is_null()) return;
    ++count_;
    ++types_.at(static_cast<std::size_t>(value.type()));
    if (!value.is_list()) return Count(value);
    for (const Value& item : value.list()) Count(item);
  }

  AttributeInfo Summarise(std::string name) {
    constexpr std::size_t kCommonValues = 5;
    AttributeInfo info{.name = std::move(name), .count = count_};
    for (std::size_t type = 0; type < types_.size(); ++type) {
      if (types_.at(type) > 0) info.types.push_back(static_cast<Value::Type>(type));
    }
    std::ranges::stable_sort(info.types, std::greater(), [this](Value::Type type) {
      return types_.at(static_cast<std::size_t>(type));
    });
    info.common = std::move(values_);
    std::ranges::stable_sort(info.common, std::greater(), &std::pair<Value, std::size_t>::second);
    info.common.resize(std::min(info.common.size(), kCommonValues));
    return info;
  }

 private:
  // A value that first turns up after this many others is hardly a common one.
  static constexpr std::size_t kMostValues = 4096;

  void Count(const Value& value) {
    std::string key = SortKey(value);
    if (const auto known = numbers_.find(key); known != numbers_.end()) {
      ++values_[known->second].second;
    } else if (values_.size() < kMostValues) {
      numbers_.emplace(std::move(key), values_.size());
      values_.emplace_back(value, 1);
    }
  }

  std::size_t count_ = 0;
  std::array<std::size_t, static_cast<std::size_t>(Value::Type::kFunction) + 1> types_{};
  std::unordered_map<std::string, std::size_t> numbers_;
  std::vector<std::pair<Value, std::size_t>> values_;
};

}  // namespace

std::vector<AttributeInfo> SurveyAttributes(Session& session, std::string_view source) {
  auto query = std::make_shared<syntax::Query>();
  query->from = ToNfc(source);
  query->from_span = {0, query->from.size()};
  query->source = std::make_shared<const syntax::Source>(syntax::Source{.text = query->from});

  std::vector<std::string> names;
  std::unordered_map<std::string, Tally> tallies;
  session.Execute(*Bind(query, session.state().functions), nullptr, [&](Execution& execution) {
    execution.Run([&](const ResultRow& row) {
      for (const auto& [name, value] : row.value().map()) {
        const auto [tally, is_new] = tallies.try_emplace(name);
        if (is_new) names.push_back(name);
        tally->second.Add(value);
      }
      return true;
    });
  });
  std::vector<AttributeInfo> attributes;
  attributes.reserve(names.size());
  for (const std::string& name : names) attributes.push_back(tallies[name].Summarise(name));
  return attributes;
}

}  // namespace vaultq::engine
