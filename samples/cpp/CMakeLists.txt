cmake_minimum_required(VERSION 3.25)
project(dashboard LANGUAGES CXX)

find_package(vaultq 0.1 REQUIRED)
add_executable(dashboard dashboard.cc)
target_link_libraries(dashboard PRIVATE vaultq::vaultq)
