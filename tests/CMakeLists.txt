find_package(GTest REQUIRED)

# Test code is not worth optimising, and compiles several times faster without.
add_library(vaultq_test_options INTERFACE)
target_compile_options(vaultq_test_options INTERFACE -O0)
target_compile_definitions(vaultq_test_options INTERFACE VAULTQ_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(vaultq_test_options INTERFACE GTest::gtest_main)

add_library(vaultq_test_support STATIC support/random_notes.cc support/scratch_vault.cc)
target_link_libraries(vaultq_test_support PRIVATE vaultq_test_options)
target_include_directories(vaultq_test_support PRIVATE
  $<TARGET_PROPERTY:vaultq_engine,INTERFACE_INCLUDE_DIRECTORIES>)

# A test program from every source in the folder `name`, linked with the remaining arguments.
function(vaultq_test name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cc)
  if(NOT sources)
    return()
  endif()
  add_executable(${name}_test ${sources})
  target_link_libraries(${name}_test PRIVATE vaultq_test_options ${ARGN})
  add_test(NAME ${name} COMMAND ${name}_test --gtest_brief=1)
endfunction()

vaultq_test(parser vaultq_parser)
vaultq_test(index vaultq_index vaultq_parser)
vaultq_test(engine vaultq_test_support vaultq_engine vaultq_index vaultq_parser)
vaultq_test(faults vaultq_test_support vaultq_engine vaultq_index vaultq_parser)

add_subdirectory(fuzz)
add_subdirectory(bench)
