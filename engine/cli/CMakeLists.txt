find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_executable(vaultq_cli ${sources})
set_target_properties(vaultq_cli PROPERTIES
  OUTPUT_NAME vaultq RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(vaultq_cli PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(vaultq_cli PRIVATE vaultq_static CLI11::CLI11 fmt::fmt PkgConfig::utf8proc)
