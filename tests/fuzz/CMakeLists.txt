option(VAULTQ_FUZZ "Build the libFuzzer programs; needs Clang" OFF)

# The ordinary build only compiles the entry points, which keeps them from going stale.
if(NOT VAULTQ_FUZZ)
  add_library(fuzz_entry_points OBJECT language_fuzzer.cc page_fuzzer.cc vault_fuzzer.cc)
  target_link_libraries(fuzz_entry_points PRIVATE vaultq_test_options vaultq_engine)
  return()
endif()

set(instrumented -O2 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link
  -fsanitize-ignorelist=${CMAKE_CURRENT_SOURCE_DIR}/ignored.txt)
foreach(layer vaultq_parser vaultq_index vaultq_engine)
  target_compile_options(${layer} PRIVATE ${instrumented})
endforeach()

# The program of NAME.cc, linked with the layers that the remaining arguments name.
function(vaultq_fuzzer name)
  add_executable(${name} ${name}.cc)
  target_compile_options(${name} PRIVATE ${instrumented})
  target_compile_definitions(${name} PRIVATE VAULTQ_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE ${ARGN} -fsanitize=fuzzer)
endfunction()

vaultq_fuzzer(page_fuzzer vaultq_index vaultq_parser)
vaultq_fuzzer(language_fuzzer vaultq_engine vaultq_index vaultq_parser)
vaultq_fuzzer(vault_fuzzer vaultq_engine vaultq_index vaultq_parser)
