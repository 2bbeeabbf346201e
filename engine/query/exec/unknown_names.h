// Keeps a typo from passing for an empty result.
#pragma once

#include <vector>

#include "engine/query/bind/bound_query.h"
#include "engine/query/objects/catalog.h"

namespace vaultq::engine {

// A warning for the source, and for each attribute, that occurs nowhere in the vault.
std::vector<Diagnostic> FindUnknownNames(const BoundQuery& query, const Map& variables,
                                         Catalog& catalog);

}  // namespace vaultq::engine
