// What attributes the objects of a source have.
#pragma once

#include "engine/query/exec/session.h"
#include "vaultq/inspect.h"

namespace vaultq::engine {

// In the order that they are first seen.
std::vector<AttributeInfo> SurveyAttributes(Session& session, std::string_view source);

}  // namespace vaultq::engine
