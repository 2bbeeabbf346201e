# Defines vaultq::vaultq, the shared library, and vaultq::static.
include("${CMAKE_CURRENT_LIST_DIR}/vaultq-targets.cmake")
