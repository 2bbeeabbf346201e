cmake_minimum_required(VERSION 3.25)
project(query LANGUAGES C)

find_package(vaultq 0.1 REQUIRED)
add_executable(query query.c)
target_link_libraries(query PRIVATE vaultq::vaultq)
