add_executable(in_process in_process.cc)
target_link_libraries(in_process PRIVATE vaultq_static)
