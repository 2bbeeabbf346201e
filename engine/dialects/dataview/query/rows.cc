#include "engine/dialects/dataview/query/rows.h"

#include <algorithm>
#include <iterator>

#include "engine/dialects/dataview/pages/csv.h"
#include "engine/dialects/dataview/pages/fields.h"
#include "engine/dialects/dataview/pages/pages.h"
#include "engine/dialects/dataview/pages/records.h"
#include "engine/dialects/dataview/pages/view.h"
#include "engine/dialects/dataview/query/lookups.h"
#include "engine/query/exec/session.h"

namespace vaultq::engine::dataview {
namespace {

using syntax::dataview::kId;

// Pages, or for a TASK query their tasks.
class SourceRows final : public RowSource {
 public:
  SourceRows(const Shape& shape, const Context& context)
      : shape_(shape), scope_(context.scope), context_{context.run, scope_} {}

  std::optional<Rows> Listed() override {
    if (shape_.csv_files.empty()) return std::nullopt;
    Rows rows;
    for (const std::string& path : shape_.csv_files) {
      Rows records = ReadCsv(path, context_);
      if (!of_tasks()) std::ranges::move(records, std::back_inserter(rows));
    }
    if (!shape_.reads_pages) return rows;
    const index::Lookup all = {.kind = index::Lookup::Kind::kFiles,
                               .key = std::string(kPathKey),
                               .bounds = index::Bounds::Everything()};
    for (auto& record : LinksOf(context_).view().Find(kind(), all)) {
      rows.push_back(RowOf(std::move(record)));
    }
    return rows;
  }

  const index::View& view() const override { return PageView(); }
  int kind() const override { return of_tasks() ? kTaskRecord : kPageRecord; }

  RowPtr RowOf(index::StoredRecord record) override {
    if (of_tasks()) return TaskRow(PagesOf(context_), std::move(record));
    const index::Id id = index::FileOf(record.id);
    return std::make_shared<Page>(PagesOf(context_), id, std::move(record));
  }

  bool MayHave(std::string_view name) const override {
    const index::ViewReader& view = LinksOf(context_).view();
    return name == "file" || name == kId || view.HasKey(FieldKey(name)) ||
           (of_tasks() && (IsBuiltIntoItems(name) || view.HasKey(TaskFieldKey(name))));
  }

  std::optional<index::Lookup> Narrow(const syntax::Expr& test) override {
    return LookupFor(test, of_tasks(), context_);
  }

 private:
  bool of_tasks() const { return shape_.type == Shape::Type::kTask; }

  const Shape& shape_;
  Scope scope_;
  Context context_;
};

class Group final : public Row {
 public:
  Group(std::string_view name, const Value& key, List members) : key_(key) {
    Map fields = {{"key", key}, {"rows", std::move(members)}};
    fields.Set(name, key);
    fields_ = std::move(fields);
  }

  std::optional<Value> Find(std::string_view name) const override {
    return name == kId ? key_ : FindEntry(fields_, name);
  }
  Value ToValue() const override { return fields_; }

 private:
  Value key_;
  Value fields_;
};

}  // namespace

const Shape& ShapeOf(const syntax::Query& query) {
  return std::any_cast<const Shape&>(query.details);
}

std::unique_ptr<RowSource> OpenRows(const syntax::Query& query, const Context& context) {
  return std::make_unique<SourceRows>(ShapeOf(query), context);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): QueryRules gives the signature.
RowPtr GroupRow(Map keys, Rows members, const Context& /*context*/) {
  List rows;
  rows.reserve(members.size());
  for (RowPtr& member : members) rows.emplace_back(std::move(member));
  return std::make_shared<Group>(keys.begin()->first, keys.begin()->second, std::move(rows));
}

RowPtr ObjectRow(Session& session) {
  const std::optional<Value>& object = session.state().object;
  return object ? std::make_shared<ValueRow>(FromFrontmatter(*object)) : nullptr;
}

}  // namespace vaultq::engine::dataview
