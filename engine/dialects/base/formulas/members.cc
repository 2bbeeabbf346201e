// The fields of each type, and indexing.
#include <fmt/core.h>

#include <cmath>

#include "engine/dialects/base/files/files.h"
#include "engine/dialects/base/files/records.h"
#include "engine/dialects/base/formulas/operators.h"
#include "engine/dialects/base/values/durations.h"
#include "engine/dialects/base/values/properties.h"
#include "engine/language/calendar/fields.h"
#include "index/scan/file_names.h"
#include "parser/diagnostics.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::base {
namespace {

std::optional<Value> FieldOfFile(const Value& value, std::string_view name,
                                 const Context& context) {
  const File& file = *AsFile(value);
  const std::string_view path = file.path();
  if (name == "path") return path;
  if (name == "name") return FileNameOf(path);
  if (name == "basename") return file.basename();
  if (name == "fullname") return index::LastSegment(path);
  if (name == "ext") return ExtensionOf(path);
  if (name == "folder") return index::FolderOf(path).empty() ? "/" : index::FolderOf(path);
  if (name == "file") return value;
  if (name == "properties") return file.properties();
  if (name == "tags") return file.tags();
  if (name == "links") return file.links();
  if (name == "embeds") return file.embeds();
  Files& files = Files::Of(context);
  if (name == "backlinks") return files.Backlinks(file);
  if (name == "size") return files.Status(file).number;
  if (name == "ctime") return Value(calendar::LocalDate(files.Status(file).created));
  if (name == "mtime") return Value(calendar::LocalDate(files.Status(file).modified));
  return std::nullopt;
}

Value MemberOf(const Value& object, std::string_view name) {
  const Value* member = FindMember(object.map(), name);
  return member ? *member : Value();
}

std::optional<Value> Field(const Value& value, std::string_view name, const Context& context) {
  if (const auto* self = dynamic_cast<const ThisFile*>(value.row())) {
    return name == "file" ? FileValue(self->file()) : MemberOf(self->file()->properties(), name);
  }
  if (IsString(value) && name == "length") return CountCodePoints(StringOf(value));
  switch (TypeOf(value)) {
    case Type::kNull:
      return Value();
    case Type::kObject:
      return MemberOf(value, name);
    case Type::kList:
      return name == "length" ? std::optional<Value>(value.list().size()) : std::nullopt;
    case Type::kDate:
      return calendar::FieldNamed(name, calendar::WallTimeOf(value.date()));
    case Type::kDuration:
      return LengthIn(name, Duration::Of(value), context);
    case Type::kFile:
      return FieldOfFile(value, name, context);
    default:
      return std::nullopt;
  }
}

Value ItemAt(const List& items, double position) {
  const auto size = static_cast<double>(items.size());
  if (position < 0) position += size;
  return position >= 0 && position < size ? items[static_cast<std::size_t>(position)] : Value();
}

Value CharacterAt(std::string_view text, double position) {
  if (!(position >= 0 && position < static_cast<double>(text.size()))) return "";
  text.remove_prefix(OffsetOfCodePoint(text, static_cast<std::size_t>(position)));
  return text.substr(0, OffsetOfCodePoint(text, 1));
}

}  // namespace

std::optional<Value> Member(const Value& object, std::string_view name, const Context& context) {
  if (std::optional<Value> field = Field(object, name, context)) return field;
  const Type type = TypeOf(object);
  throw Failure(Code::kEvaluation, fmt::format("{} has no field '{}'", Described(object), name),
                type == Type::kLink   ? "asFile() gives the file that it reaches"
                : type == Type::kFile ? "a property is read by its bare name, or from .properties"
                                      : "");
}

std::optional<Value> Index(const Value& object, const Value& key, const Context& context) {
  if (object.is_null()) return Value();
  if (IsString(key)) return Member(object, StringOf(key), context);
  if (key.is_number() && object.is_list()) return ItemAt(object.list(), std::trunc(key.number()));
  if (key.is_number() && IsString(object)) {
    return CharacterAt(StringOf(object), std::trunc(key.number()));
  }
  throw Failure(Code::kEvaluation,
                fmt::format("{} cannot be indexed by {}", Described(object), Described(key)));
}

}  // namespace vaultq::engine::base
