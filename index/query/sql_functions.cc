#include "index/query/sql_functions.h"

#include <sqlite3.h>

#include <span>

#include "index/store/codec.h"
#include "parser/value/order.h"

namespace vaultq::index {
namespace {

using Arguments = std::span<sqlite3_value*>;

constexpr const char* kCallbackType = "vaultq::Callback";

std::string_view BytesOf(sqlite3_value* value) {
  const auto* bytes = static_cast<const char*>(sqlite3_value_blob(value));
  if (bytes == nullptr) return "";
  return {bytes, static_cast<std::size_t>(sqlite3_value_bytes(value))};
}

std::optional<Value> ValueOf(sqlite3_value* value) {
  switch (sqlite3_value_type(value)) {
    case SQLITE_NULL:
      return std::nullopt;
    case SQLITE_TEXT:
      return BytesOf(value);
    case SQLITE_BLOB:
      return DecodeValue(BytesOf(value));
    default:
      return sqlite3_value_double(value);
  }
}

const Callback& CallbackOf(sqlite3_value* value) {
  return *static_cast<const Callback*>(sqlite3_value_pointer(value, kCallbackType));
}

void ReturnBlob(sqlite3_context* context, std::string_view bytes) {
  sqlite3_result_blob64(context, bytes.data(), bytes.size(), SQLITE_TRANSIENT);
}

Value CallBack(Arguments arguments) {
  return CallbackOf(arguments[1]).of_value(ValueOf(arguments[0])).value_or(Value());
}

void Own(sqlite3_context* context, Arguments arguments) {
  const auto value = FindAttribute(BytesOf(arguments[0]), BytesOf(arguments[1]));
  if (value) ReturnBlob(context, *value);
}

void HasTag(sqlite3_context* context, Arguments arguments) {
  sqlite3_result_int(context, ContainsTag(BytesOf(arguments[0]), BytesOf(arguments[1])));
}

void Derived(sqlite3_context* context, Arguments arguments) {
  Record record{.id = sqlite3_value_int64(arguments[1])};
  if (arguments.size() == 4) {
    record.text_start = sqlite3_value_int64(arguments[2]);
    record.text_size = sqlite3_value_int64(arguments[3]);
  }
  const std::optional<Value> value = CallbackOf(arguments[0]).of_record(record);
  if (!value) return;
  if (!value->is_text()) return ReturnBlob(context, EncodeValue(*value));
  const std::string& text = value->text();
  sqlite3_result_text64(context, text.data(), text.size(), SQLITE_TRANSIENT, SQLITE_UTF8);
}

void Holds(sqlite3_context* context, Arguments arguments) {
  sqlite3_result_int(context, CallBack(arguments).boolean());
}

void SortKeyOf(sqlite3_context* context, Arguments arguments) {
  ReturnBlob(context, SortKey(CallBack(arguments)));
}

// An exception must not unwind through SQLite, so it is put aside until the step has failed.
template <void (*kFunction)(sqlite3_context*, Arguments)>
void Register(Database& database, const char* name, int arity) {
  const auto call = [](sqlite3_context* context, int count, sqlite3_value** values) {
    try {
      kFunction(context, Arguments(values, count));
    } catch (...) {
      static_cast<Database*>(sqlite3_user_data(context))->KeepException();
      sqlite3_result_error_code(context, SQLITE_ERROR);
    }
  };
  database.Check(sqlite3_create_function(database.handle(), name, arity,
                                         SQLITE_UTF8 | SQLITE_DIRECTONLY, &database, call, nullptr,
                                         nullptr));
}

}  // namespace

void RegisterSqlFunctions(Database& database) {
  Register<Own>(database, "own", 2);
  Register<HasTag>(database, "has_tag", 2);
  Register<Derived>(database, "derived", 2);
  Register<Derived>(database, "derived", 4);
  Register<Holds>(database, "holds", 2);
  Register<SortKeyOf>(database, "sort_key", 2);
}

void BindCallback(Statement& statement, int parameter, const Callback& callback) {
  sqlite3_bind_pointer(statement.handle(), parameter, const_cast<Callback*>(&callback),
                       kCallbackType, nullptr);
}

}  // namespace vaultq::index
