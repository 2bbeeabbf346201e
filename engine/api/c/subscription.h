// The handle that several kinds of subscription share.
#pragma once

#include "vaultq/live.h"

struct vaultq_subscription {
  vaultq::Subscription subscription;
};
