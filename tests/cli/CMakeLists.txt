find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)

file(GLOB files CONFIGURE_DEPENDS *_test.py)
foreach(file IN LISTS files)
  cmake_path(GET file STEM name)
  string(REGEX REPLACE "_test$" "" topic ${name})
  add_test(NAME cli_${topic} COMMAND Python3::Interpreter -B -m unittest cli.${name}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tests)
  set_tests_properties(cli_${topic} PROPERTIES ENVIRONMENT VAULTQ_BINARY=$<TARGET_FILE:vaultq_cli>)
endforeach()
