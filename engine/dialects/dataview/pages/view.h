// Reads a page as Dataview does, into the records of records.h.
#pragma once

#include "index/views/view.h"

namespace vaultq::engine::dataview {

const index::View& PageView();

}  // namespace vaultq::engine::dataview
