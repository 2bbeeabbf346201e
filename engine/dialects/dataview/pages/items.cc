// The rows of list items and tasks.
#include <algorithm>

#include "engine/dialects/dataview/pages/pages.h"
#include "engine/dialects/dataview/pages/records.h"

namespace vaultq::engine::dataview {
namespace {

// It holds no Page, which may hold it.
class Item final : public Row {
 public:
  Item(Pages& pages, index::StoredRecord record) : pages_(pages), record_(std::move(record)) {}

  std::optional<Value> Find(std::string_view name) const override;
  Value ToValue() const override;
  std::optional<Origin> origin() const override {
    return Origin{.kind = is_task() ? "task" : "item",
                  .file = index::FileOf(record_.id),
                  .line = static_cast<int>(Held("line").number()) + 1};
  }

  Value Held(std::string_view key) const { return Attribute(record_, key); }
  Value HeldList(std::string_view key) const {
    const Value list = Held(key);
    return list.is_null() ? List() : list;
  }
  bool is_task() const { return !Held("status").is_null(); }
  const std::string& path() const { return pages_.links().FileOf(record_.id).path; }

  Value Section() const { return FileLink(path(), ToText(Held("section"))); }
  Value Link() const {
    const Value id = Held("blockId");
    return id.is_null() ? Section() : FileLink(path(), '^' + id.text());
  }
  // Null for an item that is no task.
  Value StatusIs(bool (*fits)(const std::string&)) const {
    const Value status = Held("status");
    return status.is_null() ? Value() : Value(fits(status.text()));
  }

  Value Children() const {
    List children;
    const Value places = HeldList("children");
    for (const Value& place : places.list()) {
      if (!siblings_) siblings_ = pages_.ItemsOf(record_.id);
      children.emplace_back(
          ItemRow(pages_, siblings_->at(static_cast<std::size_t>(place.number()))));
    }
    return children;
  }

 private:
  Pages& pages_;
  index::StoredRecord record_;
  mutable ItemRecordsPtr siblings_;
};

struct BuiltIn {
  std::string_view name;
  Value (*read)(const Item& item) = nullptr;  // Without this, as the record has it. Null if absent.
};

constexpr BuiltIn kBuiltIns[] = {
    {"symbol"},
    {"link", [](const Item& item) { return item.Link(); }},
    {"section", [](const Item& item) { return item.Section(); }},
    {"text"},
    {"tags", [](const Item& item) { return item.HeldList("tags"); }},
    {"line"},
    {"lineCount"},
    {"list"},
    {"outlinks", [](const Item& item) { return item.HeldList("outlinks"); }},
    {"path", [](const Item& item) { return Value(item.path()); }},
    {"children", [](const Item& item) { return item.Children(); }},
    {"task", [](const Item& item) { return Value(item.is_task()); }},
    {"annotated", [](const Item& item) { return Value(!item.Held("annotated").is_null()); }},
    {"subtasks", [](const Item& item) { return item.Children(); }},
    {"real", [](const Item& item) { return Value(item.is_task()); }},
    {"header", [](const Item& item) { return item.Section(); }},
    {"parent"},
    {"blockId"},
    {"status"},
    {"checked",
     [](const Item& item) { return item.StatusIs([](const std::string& s) { return s != " "; }); }},
    {"completed",
     [](const Item& item) {
       return item.StatusIs([](const std::string& s) { return s == "x" || s == "X"; });
     }},
    {"fullyCompleted"},
};

const BuiltIn* FindBuiltIn(std::string_view name) {
  const BuiltIn* found = std::ranges::find(kBuiltIns, name, &BuiltIn::name);
  return found == std::end(kBuiltIns) ? nullptr : found;
}

std::optional<Value> Item::Find(std::string_view name) const {
  if (const BuiltIn* field = FindBuiltIn(name)) {
    if (Value value = field->read ? field->read(*this) : Held(name); !value.is_null()) return value;
  }
  const std::optional<Value> stored = StoredField(record_, name);
  return stored ? pages_.links().Loaded(*stored, path()) : stored;
}

Value Item::ToValue() const {
  Map fields;
  for (const BuiltIn& field : kBuiltIns) {
    // With the children under two names, an item would double in size at each level.
    if (field.name == "subtasks") continue;
    if (std::optional<Value> value = Find(field.name)) fields.Set(field.name, *std::move(value));
  }
  for (const auto& [name, stored] : StoredFields(record_)) {
    if (!fields.Find(name)) fields.Set(name, pages_.links().Loaded(stored, path()));
  }
  return fields;
}

class Task final : public Row {
 public:
  Task(Pages& pages, index::StoredRecord record)
      : page_(pages.PageOf(record.id)), item_(pages, std::move(record)) {}

  std::optional<Value> Find(std::string_view name) const override {
    std::optional<Value> own = item_.Find(name);
    return own ? own : page_->Find(name);
  }
  Value ToValue() const override {
    Map fields = item_.ToValue().map();
    for (const auto& [name, value] : page_->Whole().map()) {
      if (!fields.Find(name)) fields.Set(name, value);
    }
    return fields;
  }
  std::optional<Origin> origin() const override { return item_.origin(); }

  const Page& page() const { return *page_; }

 private:
  PagePtr page_;
  Item item_;
};

}  // namespace

RowPtr ItemRow(Pages& pages, index::StoredRecord record) {
  return std::make_shared<Item>(pages, std::move(record));
}

RowPtr TaskRow(Pages& pages, index::StoredRecord record) {
  return std::make_shared<Task>(pages, std::move(record));
}

bool IsBuiltIntoItems(std::string_view name) { return FindBuiltIn(name) != nullptr; }

const Page* PageOfRow(const Row& row) {
  if (const auto* task = dynamic_cast<const Task*>(&row)) return &task->page();
  return dynamic_cast<const Page*>(&row);
}

}  // namespace vaultq::engine::dataview
