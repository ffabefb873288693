include(GoogleTest)

if(WIN32)
  set(system windows)
else()
  set(system posix)
endif()
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cc support/${system}/*.cc)
add_library(test_support STATIC ${support_sources})
lintex_compile_by_folder(test_support)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC lintex_core GTest::gtest_main GTest::gmock)
set_source_files_properties(support/paths.cc PROPERTIES COMPILE_DEFINITIONS
  "LINTEX_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";LINTEX_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")

# Each folder that holds *_test.cc files is one program, FOLDER_tests. It links further libraries through
# a link.cmake of its own.
file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cc)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
if(NOT WIN32)
  list(REMOVE_ITEM folders windows)
endif()
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  add_executable(${folder}_tests ${sources})
  lintex_compile_by_folder(${folder}_tests)
  target_link_libraries(${folder}_tests PRIVATE test_support)
  add_dependencies(${folder}_tests lintex_cli)
  lintex_add_manifest(${folder}_tests)
  if(NOT MSVC)
    target_compile_options(${folder}_tests PRIVATE -O0) # GoogleTest's macros are slow to optimize.
  endif()
  include(${folder}/link.cmake OPTIONAL)
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES LABELS ${folder} TIMEOUT 600)
endforeach()
