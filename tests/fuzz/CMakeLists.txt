option(VAULTQ_FUZZ "Build the libFuzzer programs; needs Clang" OFF)

# The ordinary build only compiles the entry points, which keeps them from going stale.
if(NOT VAULTQ_FUZZ)
  add_library(fuzz_entry_points OBJECT language_fuzzer.cc page_fuzzer.cc)
  target_link_libraries(fuzz_entry_points PRIVATE vaultq_test_options vaultq_engine)
  return()
endif()

add_compile_options(-O2 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link)

# A library of the sources that the given patterns match, instrumented for coverage.
function(fuzz_library name)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${name} STATIC ${sources})
endfunction()

fuzz_library(fuzz_parser parser/*.cc)
target_include_directories(fuzz_parser PUBLIC
  ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/parser/include ${PROJECT_SOURCE_DIR}/engine/include)
target_link_libraries(fuzz_parser PUBLIC fmt::fmt PkgConfig::re2 PkgConfig::utf8proc)

fuzz_library(fuzz_extraction
  index/extract/*.cc index/markdown/*.cc index/text/*.cc index/yaml/*.cc index/scan/ignore_rules.cc)
target_link_libraries(fuzz_extraction PUBLIC fuzz_parser PkgConfig::cmark PkgConfig::yaml)

add_executable(page_fuzzer page_fuzzer.cc)
target_link_libraries(page_fuzzer PRIVATE fuzz_extraction -fsanitize=fuzzer)

fuzz_library(fuzz_evaluation engine/language/*.cc engine/language/functions/*.cc engine/templates/*.cc)
target_link_libraries(fuzz_evaluation PUBLIC fuzz_extraction)

add_executable(language_fuzzer language_fuzzer.cc)
target_link_libraries(language_fuzzer PRIVATE fuzz_evaluation -fsanitize=fuzzer)
