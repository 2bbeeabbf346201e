// Runs the `query` and `template` fences of a page.
#pragma once

#include "engine/query/exec/session.h"
#include "vaultq/inspect.h"

namespace vaultq::engine {

// Makes `page` the session's @page.
RenderedPage RenderLiveBlocks(Session& session, const ObjectPtr& page,
                              bool reports_searches = true);

}  // namespace vaultq::engine
