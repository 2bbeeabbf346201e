// The dialect `dataview`, as docs/dataview.md describes it. Each folder uses those before it:
//
//   time/       dates and durations
//   pages/      what Dataview sees of a page, stored as a view; links; the sources of FROM
//   values/     types, truth, order, text and operators
//   functions/  the library
//   query/      rows, look-ups and results
#pragma once

#include "engine/language/meaning.h"

namespace vaultq::engine {

const Meaning& DataviewMeaning();

}  // namespace vaultq::engine
