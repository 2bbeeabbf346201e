// The local time zone, as the system or TZ gives it.
#pragma once

#include <chrono>

namespace vaultq::index {

// How far the local clock is ahead of UTC at that moment.
std::chrono::seconds LocalOffsetAt(std::chrono::sys_seconds moment);

}  // namespace vaultq::index
