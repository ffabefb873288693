cmake_minimum_required(VERSION 3.21)
project(lintex VERSION 0.2.0 DESCRIPTION "Conditions textures for game and render pipelines" LANGUAGES C CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(LINTEX_TESTS "Build the tests, where GoogleMock and libpng are installed" ${PROJECT_IS_TOP_LEVEL})
option(LINTEX_BENCH "Build the programs of scripts/bench.sh (needs Google Benchmark)" OFF)
option(LINTEX_OPENIMAGEIO "Read the rarer formats and take --ocio, where OpenImageIO is installed" ON)
option(LINTEX_STATIC_CODECS "Link the program to static codec libraries where they exist; it starts faster" ON)
set(LINTEX_UNITY FOLDER CACHE STRING "Compile many files as one: ON for groups of folders, FOLDER for each folder, or OFF")
option(LINTEX_OPTIMIZE_ONLY_CORE "Optimize only the code that works on texels, for a quicker build" OFF)
option(LINTEX_WERROR "Treat warnings as errors" OFF)
option(LINTEX_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(LINTEX_FUZZ "Build the fuzz targets (needs clang; implies LINTEX_SANITIZE)" OFF)
unset(LINTEX_ASTCENC CACHE) # Scripts for older releases may set it. ASTC needs no library.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF) # Scanning would turn off compiling by folder.
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
include(GNUInstallDirs)

if(MSVC)
  add_compile_options(/utf-8 /bigobj /permissive- /Zc:preprocessor /fp:precise)
else()
  # Fused multiply-add exists on only some targets, and the output must not depend on the target.
  add_compile_options(-ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                      -Wno-missing-field-initializers -Wnon-virtual-dtor -Wimplicit-fallthrough)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-subobject-linkage>) # Takes an included .cc for a header.
    # GCC 12 keeps one copy of two constant lists that have the same numbers and different types, such as ints and
    # enumerators. Under strict aliasing it then drops the stores that fill the second, which is read uninitialized.
    add_compile_options(-fno-strict-aliasing)
  endif()
  if(LINTEX_WERROR)
    add_compile_options(-Werror)
  endif()
  if(LINTEX_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
  endif()
  if(LINTEX_SANITIZE OR LINTEX_FUZZ)
    add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                        -fno-omit-frame-pointer)
    add_link_options(-fsanitize=address,undefined)
  endif()
endif()

include(cmake/unity.cmake)
include(cmake/embed_page.cmake)
include(cmake/dependencies.cmake)
add_subdirectory(src)
include(cmake/lintex-textures.cmake)
include(cmake/install.cmake)

if(LINTEX_TESTS OR LINTEX_FUZZ)
  enable_testing()
  add_subdirectory(tests/fuzz)
endif()

if(LINTEX_BENCH)
  add_subdirectory(tests/bench)
endif()

if(LINTEX_TESTS)
  find_package(GTest)
  find_package(PNG)
  if(TARGET GTest::gmock AND PNG_FOUND)
    add_subdirectory(tests)
  endif()
endif()
