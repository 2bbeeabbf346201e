// A plan as a unified diff.
#pragma once

#include <string>

#include "vaultq/edit.h"

namespace vaultq::edit {

std::string UnifiedDiff(const EditPlan& plan, DiffStyle style);

}  // namespace vaultq::edit
