cmake_minimum_required(VERSION 3.20)
project(outsider CXX)

find_package(lintex 0.1 REQUIRED)
add_executable(outsider main.cc)
target_link_libraries(outsider PRIVATE lintex::lintex)
