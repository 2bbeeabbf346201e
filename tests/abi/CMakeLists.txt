# 0.1/ holds the C headers as they were released, and is never edited. The program sees no others.
# A sanitized library would need its runtime in every program that loads it.
if(VAULTQ_SANITIZE)
  add_library(abi_test OBJECT released_program.c)
else()
  add_executable(abi_test released_program.c)
  target_link_libraries(abi_test PRIVATE $<TARGET_LINKER_FILE:vaultq_shared> ${CMAKE_DL_LIBS})
  add_dependencies(abi_test vaultq_shared)
  set_target_properties(abi_test PROPERTIES BUILD_RPATH $<TARGET_FILE_DIR:vaultq_shared>)
  add_test(NAME abi COMMAND abi_test ${PROJECT_SOURCE_DIR}/samples/vault)
endif()
target_include_directories(abi_test PRIVATE 0.1)
set_target_properties(abi_test PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
