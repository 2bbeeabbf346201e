#include "index/scan/ignore_rules.h"
