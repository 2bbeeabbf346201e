vaultq_layer(vaultq_engine EXCLUDE "^cli/")
target_include_directories(vaultq_engine PUBLIC include)
target_link_libraries(vaultq_engine PUBLIC vaultq_index spdlog::spdlog)
