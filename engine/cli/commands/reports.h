// What `schema` and `explain` print, for the prompt too.
#pragma once

#include <string_view>

#include "engine/cli/session/session.h"

namespace vaultq::cli {

// The attributes of `source`, or all sources if that is empty.
void PrintSchema(Session& session, std::string_view source, OutputFormat format);

void PrintExplanation(Session& session, const Input& input, OutputFormat format);

}  // namespace vaultq::cli
