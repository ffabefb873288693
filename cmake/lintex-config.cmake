# What find_package(lintex) reads: the targets lintex::lintex and lintex::cli, and lintex_add_textures().
include(${CMAKE_CURRENT_LIST_DIR}/lintex-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/lintex-textures.cmake)
