#include "engine/functions/library.h"
