// The functions that planned SQL calls. An attribute can hold a value of any type, which SQL sees
// as SqlType::kAny; what the language makes of it is asked of the evaluator, through a Callback.
//
//   own(attributes, name)               the attribute that a note defines, or NULL
//   has_tag(tags, name)                 0 or 1
//   derived(callback, id[, start, size])  a built-in attribute that has no column
//   holds(value, callback)              0 or 1
//   sort_key(value, callback)           a blob that sorts as the callback's result does
#pragma once

#include "index/query/sql.h"

namespace vaultq::index {

void RegisterSqlFunctions(Database& database);
void BindCallback(Statement& statement, int parameter, const Callback& callback);

}  // namespace vaultq::index
