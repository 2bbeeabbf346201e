vaultq_layer(vaultq_engine EXCLUDE "^cli/")
target_include_directories(vaultq_engine PUBLIC include)
target_link_libraries(vaultq_engine PUBLIC vaultq_index)
set_source_files_properties(api/vault.cc PROPERTIES
  COMPILE_DEFINITIONS VAULTQ_VERSION="${PROJECT_VERSION}")

add_library(vaultq_static STATIC)
target_link_libraries(vaultq_static PRIVATE vaultq_engine vaultq_index vaultq_parser)
target_include_directories(vaultq_static PUBLIC
  include ${PROJECT_SOURCE_DIR}/index/include ${PROJECT_SOURCE_DIR}/parser/include)
set_target_properties(vaultq_static PROPERTIES OUTPUT_NAME vaultq)

add_subdirectory(cli)
